/* Loads MODEL: a bundled name, a shared object, or a .c file. */
#ifndef DOHS_CLI_LOADER_H
#define DOHS_CLI_LOADER_H

#include "cli/ranks.h"

#include <limits.h>

/* Finds or compiles the shared object. Collective; fails on every rank or on none. */
bool locate_model(const char *model, const struct ranks *ranks, char path[PATH_MAX], struct error *error);

/* Messages name the model as the user did, not by the path that stood in for it. */
bool load_model(dohs_sim *sim, const char *path, const char *name, struct error *error);

#endif
