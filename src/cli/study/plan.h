/* What every rank knows of a study. */
#ifndef DOHS_CLI_STUDY_PLAN_H
#define DOHS_CLI_STUDY_PLAN_H

#include "cli/job.h"
#include "cli/study/cores.h"
#include "cli/study/grid.h"

#include <sys/stat.h>

struct study_plan {
    struct job *job;
    struct grid grid;
    struct cores cores;
    bool is_sequential;     /* --controller keeps each run to one node */
    struct stat model_file; /* as it was at the start */
};

#endif
