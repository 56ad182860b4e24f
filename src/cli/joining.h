/* Runs that a bridge leads. */
#ifndef DOHS_CLI_JOINING_H
#define DOHS_CLI_JOINING_H

#include "cli/job.h"

/* Collective. True if only the finish functions remain; otherwise it sets stopped_by or the error. */
bool joining_run(struct job *job);

#endif
