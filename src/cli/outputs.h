/* The files that a run will write, looked at before it starts. */
#ifndef DOHS_CLI_OUTPUTS_H
#define DOHS_CLI_OUTPUTS_H

#include "cli/options.h"

/* A slip such as "--report model.c model.c" must not cost the source, nor a bad path the run. */
bool check_outputs(const struct options *options, struct error *error);

#endif
