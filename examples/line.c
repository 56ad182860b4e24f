/* A production line for a host to drive. Orders enter by the root's port `order`, pass through three
 * stations, and leave by `done`. An order is its number, an int32_t; a station's state is its dohs_fifo. */
#include <dohs/model.h>

static double service_time(dohs_ctx *ctx)
{
    return dohs_exponential(ctx, 1);
}

static double take(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    dohs_fifo *orders = state;
    for (size_t i = 0; i < count; i++)
        dohs_fifo_push(ctx, orders, DOHS_PAYLOAD(ctx, &bag[i], int32_t), sizeof(int32_t));
    return orders->count == count ? service_time(ctx) : DOHS_KEEP;
}

static void pass_on(dohs_ctx *ctx, const void *state)
{
    dohs_send(ctx, 0, dohs_fifo_peek(ctx, state, 0), sizeof(int32_t));
}

static double start_next(dohs_ctx *ctx, void *state)
{
    dohs_fifo *orders = state;
    dohs_fifo_pop(ctx, orders, NULL, sizeof(int32_t));
    return orders->count ? service_time(ctx) : DOHS_NEVER;
}

static const dohs_atomic station = {
    .inputs = "in",
    .outputs = "out",
    .state_size = sizeof(dohs_fifo),
    .external = take,
    .output = pass_on,
    .internal = start_next,
};

static void build(dohs_component *root)
{
    dohs_set_root_ports(root, "order", "done");
    dohs_component *cut = dohs_add_atomic(root, &station, NULL, "cut");
    dohs_component *weld = dohs_add_atomic(root, &station, NULL, "weld");
    dohs_component *paint = dohs_add_atomic(root, &station, NULL, "paint");
    dohs_couple(root, "order", cut, "in");
    dohs_couple(cut, "out", weld, "in");
    dohs_couple(weld, "out", paint, "in");
    dohs_couple(paint, "out", root, "done");
}

DOHS_MODEL("line", build);
