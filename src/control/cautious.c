#include "control/cautious.h"

/* Further ahead, a node gains nothing, and each commit walks all the lines that it holds. */
enum { MOST_AHEAD = 16 << 20, BYTES_PER_EVENT = 128 };

static bool is_too_far_ahead(struct cautious *cautious)
{
    const struct controller *controller = &cautious->controller;
    size_t allowance = controller->memory < MOST_AHEAD ? controller->memory : MOST_AHEAD;
    if (cautious->spent <= allowance / 2)
        return false;
    if (cautious->mark >= controller->grant.gvt && cautious->mark < controller->reached)
        return true;
    cautious->mark = controller->shard.ctx.now;
    cautious->spent = 0;
    return false;
}

size_t cautious_advance(struct cautious *cautious, stamp limit, size_t most)
{
    struct controller *controller = &cautious->controller;
    struct shard *shard = &controller->shard;
    sweep_queue(&controller->rollbacks);
    if (is_too_far_ahead(cautious))
        limit = stamp_min(limit, stamp_after(controller->grant.gvt));
    controller->is_blocked = shard_next(shard) >= limit;
    if (controller->is_blocked)
        return 0;
    size_t outlay = controller_outlay(controller);
    size_t events = controller_run_certain(controller, limit, most);
    cautious->spent += events * BYTES_PER_EVENT + controller_outlay(controller) - outlay;
    controller->is_blocked = shard_next(shard) >= shard->ctx.limit;
    return events;
}
