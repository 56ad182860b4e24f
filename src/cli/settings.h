/* The options that the library acts on. */
#ifndef DOHS_CLI_SETTINGS_H
#define DOHS_CLI_SETTINGS_H

#include "cli/options.h"

/* Passes the settings and the parameters on to a simulation that has no model yet. */
bool settings_apply(const struct options *options, dohs_sim *sim, struct error *error);

#endif
