/* Running what is certain, which every controller of several nodes does in the same way. */
#include "control/controller.h"
#include "devs/phases.h"

static ALWAYS_INLINE bool intercept(struct shard *shard, struct message *message)
{
    return courier_takes(&((struct controller *)shard)->courier, message);
}

static bool settle(struct shard *shard, struct p_simulator *simulator)
{
    return settle_inbox(&((struct controller *)shard)->rollbacks, simulator);
}

static const struct hooks hooks = {.intercept = intercept, .settle = settle};

static void loop(struct shard *shard)
{
    run_phases(shard, (struct mode){.hooks = &hooks});
}

static void metered_loop(struct shard *shard)
{
    run_phases(shard, (struct mode){.hooks = &hooks, .is_metered = true});
}

size_t controller_run_certain(struct controller *controller, stamp limit, size_t most)
{
    struct shard *shard = &controller->shard;
    struct journal *journal = shard->ctx.journal;
    shard->ctx.journal = NULL;
    size_t events = shard_run(shard, &hooks, shard->meter ? metered_loop : loop, limit, most);
    shard->ctx.journal = journal;
    if (events)
        controller->reached = stamp_max(controller->reached, stamp_after(shard->ctx.now));
    return events;
}
