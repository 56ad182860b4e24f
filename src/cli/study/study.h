/* --replications and --sweep: many runs, dealt out over the nodes, and the estimates from them. */
#ifndef DOHS_CLI_STUDY_STUDY_H
#define DOHS_CLI_STUDY_STUDY_H

#include "cli/job.h"

/* Collective. Sets has_finished, stopped_by or the error, as a single run does. */
void study_run(struct job *job);

/* --csv and --csv-runs for a run that has finished, as if it were a study of one. */
void study_tabulate_single_run(struct job *job);

#endif
