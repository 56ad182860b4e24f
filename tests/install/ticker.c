/* Counts to the parameter `ticks`, once in each unit of time. It is also valid C++20. */
#include <dohs/model.h>

static double start(dohs_ctx *ctx, void *state)
{
    (void)ctx;
    (void)state;
    return 1;
}

static double tick(dohs_ctx *ctx, void *state)
{
    int64_t *count = (int64_t *)state;
    ++*count;
    /* The root makes the model depend on libm, which pkg-config must therefore name. */
    dohs_log(ctx, "tick %g", cbrt((double)(*count * *count * *count)));
    dohs_observe(ctx, "count", (double)*count);
    return *count < *(const int64_t *)dohs_config(ctx) ? 1 : DOHS_NEVER;
}

static const dohs_atomic ticker = {
    .name = "ticker",
    .state_size = sizeof(int64_t),
    .config_size = sizeof(int64_t),
    .init = start,
    .internal = tick,
};

static void build(dohs_component *root)
{
    int64_t ticks = dohs_param_int(root, "ticks", 2, "how far to count");
    dohs_add_array(root, &ticker, &ticks, 2, "ticker");
}

DOHS_MODEL("ticker", build);
