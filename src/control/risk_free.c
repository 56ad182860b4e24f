/* Nutaro and Sarjoughian's risk-free controller, after Dickens and Reynolds: run ahead as Time Warp does, but
 * hold each message to another node until the earliest input time has passed its event. Rollbacks stay on the
 * node. */
#include "control/optimist.h"

/* Only a round can let a held message go, so the node looks up from its speculation often. */
enum { ATTENTIVE_BURST = 16 };

DEFINE_SPECULATION(speculation, optimist_hold);

static size_t advance(struct controller *controller, stamp limit, size_t most)
{
    struct optimist *optimist = (struct optimist *)controller;
    bool is_holding = hold_next(&optimist->hold) != STAMP_NEVER;
    if (is_holding && shard_next(&controller->shard) >= controller->grant.safe && most > ATTENTIVE_BURST)
        most = ATTENTIVE_BURST;
    size_t events = optimist_advance(optimist, &speculation, limit, most);
    optimist_release(optimist);
    controller->is_blocked =
        !events || (is_holding && shard_next(&controller->shard) >= controller->grant.safe);
    return events;
}

const struct controller_type risk_free_controller = {
    .name = "risk-free",
    .summary = "runs ahead, but holds each message to another node until it is certain",
    .size = sizeof(struct optimist),
    .speculates = true,
    .works_in_cycles = true,
    .start = optimist_start,
    .advance = advance,
    .survey = optimist_survey,
    .commit = optimist_commit,
    .halt = optimist_halt,
};
