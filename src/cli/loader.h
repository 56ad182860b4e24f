/* Loads MODEL: a bundled name, a shared object, or a .c file. */
#ifndef DOHS_CLI_LOADER_H
#define DOHS_CLI_LOADER_H

#include "cli/ranks.h"

/* Collective; fails on every rank or on none. */
bool load_model(dohs_sim *sim, const char *model, const struct ranks *ranks, struct error *error);

#endif
