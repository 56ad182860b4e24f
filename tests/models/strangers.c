/* Two clocks that nothing couples. One is slow, so only a limit on running ahead keeps the other near it. */
#include <dohs/model.h>
#include <unistd.h>

static double tick(dohs_ctx *ctx, void *state)
{
    (void)ctx, (void)state;
    return 1;
}

static double tick_slowly(dohs_ctx *ctx, void *state)
{
    usleep(1000);
    dohs_log(ctx, "tick");
    return tick(ctx, state);
}

static void build(dohs_component *root)
{
    dohs_atomic type = {.init = tick, .internal = tick, .traits = DOHS_NEVER_STOPS};
    dohs_add_atomic(root, &type, NULL, "quick");
    type.internal = tick_slowly;
    dohs_add_atomic(root, &type, NULL, "slow");
}

DOHS_MODEL("strangers", build);
