/* This rank's runs, each in a process of its own. So a model's static variables start afresh as they do when
 * the run is repeated alone, and one that crashes, exits or runs out of memory takes no other run with it. */
#ifndef DOHS_CLI_STUDY_WORKERS_H
#define DOHS_CLI_STUDY_WORKERS_H

#include "cli/study/attempt.h"

#include <signal.h>

struct workers {
    const struct study_plan *plan;
    struct worker *slots; /* they share out the rank's threads */
    uint32_t slot_count, busy;
    uint64_t ending_since; /* or 0 */
    sigset_t usual_mask;
};

/* workers_close is due if this succeeds, once none is busy. */
bool workers_open(struct workers *workers, const struct study_plan *plan, uint32_t slots,
                  struct error *error);
void workers_close(struct workers *workers);

/* Needs a free slot. A run that cannot be started comes back as a failure. */
void workers_start(struct workers *workers, uint64_t run, bool only_builds);
/* Whether a run has ended. Its record is in a block to free; NULL without memory. */
bool workers_collect(struct workers *workers, uint64_t *run, char **record);
/* Until a run ends, a signal comes or the time is up. */
void workers_wait(long nanoseconds);
/* Asks the runs to stop. Call it again and again: those that do not are killed after a while. */
void workers_end(struct workers *workers);

#endif
