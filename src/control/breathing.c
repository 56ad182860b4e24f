/* Steinman's Breathing Time Buckets. In each cycle a node runs ahead to its event horizon, the earliest
 * arrival of the messages that it has made for other nodes, and holds those. The reduction finds the global
 * event horizon; the events before it are certain, and their messages leave. What ran past it is undone only
 * if one of those turns out to need that. The cycles need no declared lookahead: they find what the run
 * happens to have. */
#include "control/optimist.h"

static ALWAYS_INLINE bool intercept(struct shard *shard, struct message *message)
{
    if (!optimist_hold(shard, message))
        return false;
    shard->ctx.limit = stamp_min(shard->ctx.limit, message->at);
    return true;
}

DEFINE_SPECULATION(speculation, intercept);

static size_t advance(struct controller *controller, stamp limit, size_t most)
{
    struct optimist *optimist = (struct optimist *)controller;
    optimist_release(optimist);
    size_t events = optimist_advance(optimist, &speculation, hold_horizon(&optimist->hold, limit), most);
    controller->is_blocked =
        !events || shard_next(&controller->shard) >= hold_horizon(&optimist->hold, limit);
    return events;
}

const struct controller_type breathing_controller = {
    .name = "breathing",
    .summary = "Breathing Time Buckets: risk-free, in cycles that end at the global event horizon",
    .size = sizeof(struct optimist),
    .speculates = true,
    .works_in_cycles = true,
    .start = optimist_start,
    .advance = advance,
    .survey = optimist_survey,
    .commit = optimist_commit,
    .halt = optimist_halt,
};
