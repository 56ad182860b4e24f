/* One seed: a random model, run sequentially and then on a random layout over the pretend network. */
#ifndef DOHS_TESTS_TRIAL_H
#define DOHS_TESTS_TRIAL_H

#include <stdint.h>

/* What the trials have covered between them. */
struct coverage {
    uint64_t transitions, rolled_back, anti_messages, interruptions;
    uint64_t null_messages, risk_free_rollbacks, unsaved; /* the last: transitions under Time Warp */
    uint64_t saves, resumes, resumes_within_instants;
    uint64_t failed, starved, capped, paced; /* runs */
};

/* Returns what went wrong, or NULL. */
const char *trial_run(uint64_t seed, const char *checkpoint, struct coverage *coverage);

#endif
