/* What a single run accepts, and a study cannot honour. */
#ifndef DOHS_CLI_STUDY_REFUSALS_H
#define DOHS_CLI_STUDY_REFUSALS_H

#include "cli/study/grid.h"

bool check_study_options(const struct options *options, struct error *error);
/* Refuses a pipe as a parameter's value or as --load, since only one run could read it. */
bool check_no_pipes(const struct options *options, const struct grid *grid, struct error *error);

#endif
