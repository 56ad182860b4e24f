#include <dohs/model.h>

static double next_customer(dohs_ctx *ctx, void *state)
{
    (void)state;
    const double *rate = dohs_config(ctx);
    return dohs_exponential(ctx, 1 / *rate);
}

static void enter(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_send(ctx, 0, NULL, 0);
}

typedef struct {
    bool is_busy;
    dohs_fifo queue; /* the times at which those who wait came */
} Teller;

static double call_next(dohs_ctx *ctx, void *state)
{
    Teller *teller = state;
    double came;
    teller->is_busy = dohs_fifo_pop(ctx, &teller->queue, &came, sizeof came);
    dohs_level(ctx, "busy", teller->is_busy);
    dohs_level(ctx, "queue", teller->queue.count);
    if (!teller->is_busy)
        return DOHS_NEVER;
    dohs_histogram(ctx, "wait", dohs_now(ctx) - came);
    return dohs_exponential(ctx, 1);
}

static double join(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed, (void)bag;
    Teller *teller = state;
    double now = dohs_now(ctx);
    for (size_t i = 0; i < count; i++)
        dohs_fifo_push(ctx, &teller->queue, &now, sizeof now);
    dohs_count(ctx, "customers", (double)count);
    dohs_level(ctx, "queue", teller->queue.count);
    return teller->is_busy ? DOHS_KEEP : call_next(ctx, teller);
}

static void build(dohs_component *root)
{
    double rate = dohs_param_real_within(root, "rate", 0.8, 0, 100, "customers a minute");
    dohs_atomic door = {.outputs = "customer",
                        .config_size = sizeof rate,
                        .init = next_customer,
                        .output = enter,
                        .internal = next_customer};
    dohs_atomic teller = {.inputs = "customer",
                          .state_size = sizeof(Teller),
                          .init = call_next,
                          .internal = call_next,
                          .external = join};
    dohs_component *from = dohs_add_atomic(root, &door, &rate, "door");
    dohs_couple(from, "customer", dohs_add_atomic(root, &teller, NULL, "teller"), "customer");
}

DOHS_MODEL("bank", build);
