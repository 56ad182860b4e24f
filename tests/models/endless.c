/* Four atomic models that talk to each other, and print, until something ends the run. */
#include <dohs/model.h>

static double start(dohs_ctx *ctx, void *state)
{
    (void)ctx, (void)state;
    return 1;
}

static double tick(dohs_ctx *ctx, void *state)
{
    (void)state;
    dohs_send_after(ctx, 0, 50, NULL, 0);
    dohs_log(ctx, "tick");
    return 1;
}

static void build(dohs_component *root)
{
    dohs_atomic type = {.inputs = "in", .outputs = "out", .init = start, .internal = tick};
    dohs_component *all = dohs_add_array(root, &type, NULL, 4, "clock");
    dohs_couple(all, "out", all, "in");
}

DOHS_MODEL("endless", build);
