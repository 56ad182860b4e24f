/* All that one rank of dohs-run holds. */
#ifndef DOHS_CLI_JOB_H
#define DOHS_CLI_JOB_H

#include "cli/console.h"
#include "cli/input/operator.h"
#include "cli/options.h"
#include "cli/params.h"
#include "cli/ranks.h"
#include "cli/watchdog.h"

#include <limits.h>

struct job {
    uint64_t started; /* by clock_nanoseconds */
    struct ranks ranks;
    struct options options;
    struct params params;
    char model_path[PATH_MAX]; /* of the shared object; empty until it is located */
    struct console console;
    struct watchdog watchdog;
    struct operator_desk desk;
    struct error error;
    dohs_sim *sim;
    dohs_progress origin;       /* where a resumed run took over */
    int stopped_by;             /* the cause of stop.h that cut the run short; the same on every rank */
    bool needs_controller_list; /* the error is an unknown one */
    bool has_finished, has_warned_of_lateness;
};

/* Creates, configures and loads job->sim, for a single run or for one of a study. Collective. */
bool job_load(struct job *job);
/* Due after job_load, before the simulation is destroyed. */
void job_unwatch(struct job *job);

static inline bool job_speaks(const struct job *job)
{
    return job->ranks.rank == 0;
}

/* Takes the status of a call on job->sim. */
static inline bool job_succeeded(struct job *job, dohs_status status)
{
    return status == DOHS_OK || error_set(&job->error, status, "%s", dohs_sim_error(job->sim));
}

#endif
