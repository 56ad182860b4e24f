/* Each run of a study reads the model's files anew, and a pipe can be read only once. */
#ifndef DOHS_CLI_STUDY_PIPES_H
#define DOHS_CLI_STUDY_PIPES_H

#include "cli/study/grid.h"

/* Refuses a parameter, a swept value or a load file that names a pipe. */
bool check_no_pipes(const struct options *options, const struct grid *grid, struct error *error);

#endif
