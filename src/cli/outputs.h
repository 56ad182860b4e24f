/* The files that a run will write, looked at before it starts. */
#ifndef DOHS_CLI_OUTPUTS_H
#define DOHS_CLI_OUTPUTS_H

#include "cli/study/grid.h"

/* A slip such as "--report model.c model.c" must not cost the source, nor a bad path the run.
 * grid is NULL unless this is a study. */
bool check_outputs(const struct options *options, const struct grid *grid, struct error *error);

#endif
