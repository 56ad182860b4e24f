/* --report, for a study. */
#ifndef DOHS_CLI_STUDY_JSON_H
#define DOHS_CLI_STUDY_JSON_H

#include "cli/study/grid.h"

#include <jansson.h>

/* NULL without memory. */
json_t *study_report(const struct options *options, const struct study_results *results,
                     const struct grid *grid);

#endif
