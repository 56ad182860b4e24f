/* --csv and --csv-runs. */
#ifndef DOHS_CLI_STUDY_CSV_H
#define DOHS_CLI_STUDY_CSV_H

#include "cli/study/grid.h"

/* Writes those that the options ask for. */
void csv_write(const struct options *options, const struct study_results *results, const struct grid *grid,
               struct error *error);

#endif
