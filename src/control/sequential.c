/* One node runs every phase in order, so nothing is ever saved. */
#include "control/controller.h"
#include "devs/phases.h"

static const struct hooks no_hooks = {0};

static void loop(struct shard *shard)
{
    run_phases(shard, (struct mode){.hooks = &no_hooks});
}

static void metered_loop(struct shard *shard)
{
    run_phases(shard, (struct mode){.hooks = &no_hooks, .is_metered = true});
}

static size_t advance(struct controller *controller, stamp limit, size_t most)
{
    struct shard *shard = &controller->shard;
    return shard_run(shard, &no_hooks, shard->meter ? metered_loop : loop, limit, most);
}

const struct controller_type sequential_controller = {
    .name = "sequential",
    .summary = "runs every event in order on one node, and saves nothing",
    .size = sizeof(struct controller),
    .runs_alone = true,
    .advance = advance,
};
