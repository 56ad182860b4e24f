/* What a study prints and writes at its end. */
#ifndef DOHS_CLI_STUDY_PRESENT_H
#define DOHS_CLI_STUDY_PRESENT_H

#include "cli/job.h"
#include "cli/study/grid.h"

/* Each result is written even if another cannot be. A study that was stopped gives only its report. */
void present_study(struct job *job, const struct study_results *results, const struct grid *grid);

void print_failure(FILE *out, const struct study_results *results, const struct study_failure *failure);

#endif
