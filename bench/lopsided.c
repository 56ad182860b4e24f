/* A ring of stations that pass jobs on. The first few take far longer over a job than the rest, which nothing
 * in the structure shows, so only a partition by measured load keeps every node busy. */
#include "../models/support.h"

typedef struct {
    size_t heavy;
    double work;
} Config;

/* Every station sees the same rate of jobs. */
static double pass_job(dohs_ctx *ctx, void *state)
{
    (void)state;
    dohs_send_to(ctx, 0, (dohs_index(ctx) + 1) % dohs_fanout(ctx, 0), 0.5 + dohs_uniform(ctx), NULL, 0);
    return DOHS_NEVER;
}

static double serve(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)bag;
    const Config *config = dohs_config(ctx);
    dohs_observe(ctx, "idle", elapsed);
    for (size_t i = 0; i < count; i++) {
        busy_work(dohs_index(ctx) < config->heavy ? config->work : 0);
        pass_job(ctx, state);
    }
    return DOHS_KEEP;
}

static const dohs_atomic station_type = {
    .name = "station",
    .inputs = "in",
    .outputs = "out",
    .config_size = sizeof(Config),
    .init = pass_job,
    .external = serve,
};

static void build(dohs_component *root)
{
    int64_t stations =
        dohs_param_int_within(root, "stations", 1024, 1, MAX_MODEL_SIZE, "stations in the ring");
    int64_t heavy =
        dohs_param_int_within(root, "heavy", 256, 0, stations, "how many of them, from the first, are slow");
    double work = dohs_param_real_within(root, "work", 2, 0, MAX_WORK,
                                         "microseconds of busy work per job at a slow one");
    Config config = {(size_t)heavy, work};
    dohs_component *ring = dohs_add_array(root, &station_type, &config, (size_t)stations, "station");
    dohs_couple(ring, "out", ring, "in");
}

DOHS_MODEL("lopsided", build);
