/* Jefferson's Time Warp, as Kim, Seong, Kim and Park fit it to hierarchical DEVS: run ahead, send at once,
 * keep the histories, and roll a p-simulator back when a message turns up in its past. */
#include "control/optimist.h"

static ALWAYS_INLINE bool intercept(struct shard *shard, struct message *message)
{
    struct optimist *optimist = (struct optimist *)shard;
    history_save_output(&optimist->history, shard->ctx.simulator, message);
    return courier_takes(&optimist->controller.courier, message);
}

DEFINE_SPECULATION(speculation, intercept);

static size_t advance(struct controller *controller, stamp limit, size_t most)
{
    return optimist_advance((struct optimist *)controller, &speculation, limit, most);
}

const struct controller_type time_warp_controller = {
    .name = "time-warp",
    .summary = "runs ahead, and rolls back when a message arrives in the past",
    .size = sizeof(struct optimist),
    .speculates = true,
    .start = optimist_start,
    .advance = advance,
    .survey = optimist_survey,
    .commit = optimist_commit,
    .halt = optimist_halt,
};
