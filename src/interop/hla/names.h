/* The names of federates and classes, and lists of them: "wheels,frames". */
#ifndef DOHS_INTEROP_HLA_NAMES_H
#define DOHS_INTEROP_HLA_NAMES_H

#include "base/error.h"

enum { HLA_MAX_NAME = 63, HLA_NAME_SIZE = HLA_MAX_NAME + 1, HLA_ITEM_SIZE = 512 };

/* Copies the first item, without the spaces around it and cut short if need be, and moves *list past it.
 * False if there is none. *list may be NULL. */
bool names_next(const char **list, char item[HLA_ITEM_SIZE]);
bool names_have(const char *list, const char *name);
/* Adds a name that is not there yet to a list from malloc, or NULL. False without memory. */
bool names_add(char **list, const char *name);

/* of completes "the name of ...". */
bool check_federate_name(const char *name, const char *of, struct error *error);
bool is_class_name(const char *name);

#endif
