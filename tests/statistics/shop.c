/* The model of the sample checkpoint of version 2, which every later release must resume: do not change what
 * it does. Tills pass customers around, and keep a statistic of each kind. */
#include <dohs/model.h>

typedef struct {
    uint64_t customers;
} Till;

static double open_till(dohs_ctx *ctx, void *state)
{
    ((Till *)state)->customers = 2;
    dohs_level(ctx, "queue", 2);
    return dohs_between(ctx, 0, 2);
}

static void pass_on(dohs_ctx *ctx, const void *state)
{
    dohs_count(ctx, "served", 1);
    dohs_send_to(ctx, 0, (uint64_t)(1024 * dohs_now(ctx)) % dohs_fanout(ctx, 0), 0, state, sizeof(Till));
}

static double serve(dohs_ctx *ctx, void *state)
{
    Till *till = state;
    dohs_level(ctx, "queue", (double)--till->customers);
    dohs_histogram(ctx, "change", dohs_bernoulli(ctx, 0.2) ? 0 : dohs_between(ctx, -5, 20));
    return till->customers ? dohs_between(ctx, 0, 2) : DOHS_NEVER;
}

static double join(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    Till *till = state;
    (void)bag;
    till->customers += count;
    dohs_level(ctx, "queue", (double)till->customers);
    dohs_observe(ctx, "gap", elapsed);
    return till->customers == count ? dohs_between(ctx, 0, 2) : DOHS_KEEP;
}

static void close_till(dohs_ctx *ctx, const void *state)
{
    dohs_histogram(ctx, "left", (double)((const Till *)state)->customers);
}

static void build(dohs_component *root)
{
    dohs_atomic till = {.inputs = "in",
                        .outputs = "out",
                        .state_size = sizeof(Till),
                        .init = open_till,
                        .output = pass_on,
                        .internal = serve,
                        .external = join,
                        .finish = close_till};
    dohs_component *floor = dohs_add_coupled(root, "in", "out", "floor");
    dohs_component *tills = dohs_add_array(floor, &till, NULL, 3, "till");
    dohs_couple(floor, "in", tills, "in");
    dohs_couple(tills, "out", floor, "out");
    dohs_couple(tills, "out", tills, "in");
    dohs_component *kiosk = dohs_add_atomic(root, &till, NULL, "kiosk");
    dohs_couple(floor, "out", kiosk, "in");
    dohs_couple(kiosk, "out", floor, "in");
}

DOHS_MODEL("shop", build);
