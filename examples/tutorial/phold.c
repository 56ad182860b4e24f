#include <dohs/model.h>

/* After a random wait, a job comes back here or, with the chance in the config, goes to any process. */
static void hop(dohs_ctx *ctx)
{
    const double *remote = dohs_config(ctx);
    size_t to = dohs_bernoulli(ctx, *remote) ? dohs_below(ctx, dohs_fanout(ctx, 0)) : dohs_index(ctx);
    dohs_send_to(ctx, 0, to, 0.1 + dohs_exponential(ctx, 0.9), NULL, 0);
}

static double launch(dohs_ctx *ctx, void *state)
{
    (void)state;
    hop(ctx);
    return DOHS_NEVER;
}

static double land(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)state, (void)elapsed, (void)bag;
    dohs_count(ctx, "hops", (double)count);
    for (size_t i = 0; i < count; i++)
        hop(ctx);
    return DOHS_NEVER;
}

static void build(dohs_component *root)
{
    int64_t processes = dohs_param_int_within(root, "processes", 1024, 1, 100000000, "number of processes");
    double remote =
        dohs_param_real_within(root, "remote", 0.1, 0, 1, "chance that a job goes to any process");
    dohs_atomic process = {
        .inputs = "in", .outputs = "out", .config_size = sizeof remote, .init = launch, .external = land};
    dohs_component *all = dohs_add_array(root, &process, &remote, (size_t)processes, "process");
    dohs_couple(all, "out", all, "in");
}

DOHS_MODEL("phold", build);
