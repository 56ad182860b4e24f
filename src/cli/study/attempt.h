/* One run of a study, in this process, by the steps of a single run. */
#ifndef DOHS_CLI_STUDY_ATTEMPT_H
#define DOHS_CLI_STUDY_ATTEMPT_H

#include "cli/study/plan.h"

struct attempt {
    const struct study_plan *plan;
    uint64_t run;
    struct ranks ranks;
    uint32_t first_thread, threads; /* of this rank's */
    bool only_builds;               /* for the model's name and parameters */
    void (*attend)(void *user);     /* called now and then, unless NULL */
    void *user;
};

/* Collective. The record is whole on the first of its ranks, in a block to free; NULL without memory. */
char *attempt_run(const struct attempt *attempt);

#endif
