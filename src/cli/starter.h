/* --new: a small model to start from. */
#ifndef DOHS_CLI_STARTER_H
#define DOHS_CLI_STARTER_H

#include "base/error.h"

#include <stdio.h>

/* given is [FOLDER/]NAME[.c]. Never replaces a file, and leaves none if it fails. Says on out what it did. */
bool starter_write(const char *given, FILE *out, struct error *error);

#endif
