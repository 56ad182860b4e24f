/* The FOM module of one federate. Modules say the same of each class, so an RTI can merge them. */
#ifndef DOHS_INTEROP_HLA_FOM_H
#define DOHS_INTEROP_HLA_FOM_H

#include "base/error.h"

/* published and subscribed are lists of classes, as in names.h. */
bool fom_save(const char *path, const char *published, const char *subscribed, struct error *error);

#endif
