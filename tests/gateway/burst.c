/* At times 1, 2, ... up to `ticks`, sends `size` numbers out. Logs the count and a hash of what comes in. */
#include <dohs/model.h>

struct burst {
    int64_t ticks, size, stops;
};

struct state {
    int64_t ticks;
    uint64_t count, hash;
};

static double start(dohs_ctx *ctx, void *state)
{
    return ((struct state *)state)->ticks < ((const struct burst *)dohs_config(ctx))->ticks ? 1 : DOHS_NEVER;
}

static void send_numbers(dohs_ctx *ctx, const void *state)
{
    (void)state;
    for (int64_t i = 0; i < ((const struct burst *)dohs_config(ctx))->size; i++)
        dohs_send(ctx, 0, &i, sizeof i);
}

static double tick(dohs_ctx *ctx, void *state)
{
    if (++((struct state *)state)->ticks == ((const struct burst *)dohs_config(ctx))->stops)
        dohs_stop(ctx);
    return start(ctx, state);
}

static double take(dohs_ctx *ctx, void *bytes, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    struct state *state = bytes;
    for (size_t i = 0; i < count; i++, state->count++)
        state->hash = state->hash * 31 + *DOHS_PAYLOAD(ctx, &bag[i], uint64_t);
    return DOHS_KEEP;
}

static void report(dohs_ctx *ctx, const void *bytes)
{
    const struct state *state = bytes;
    dohs_log(ctx, "%ju %ju", (uintmax_t)state->count, (uintmax_t)state->hash);
}

static void build(dohs_component *root)
{
    static const dohs_atomic type = {.inputs = "in",
                                     .outputs = "out",
                                     .state_size = sizeof(struct state),
                                     .config_size = sizeof(struct burst),
                                     .init = start,
                                     .output = send_numbers,
                                     .internal = tick,
                                     .external = take,
                                     .finish = report};
    struct burst burst = {dohs_param_int(root, "ticks", 3, NULL), dohs_param_int(root, "size", 1, NULL),
                          dohs_param_int(root, "stops", 0, "at this tick")};
    dohs_set_root_ports(root, "in", "out");
    dohs_component *one = dohs_add_atomic(root, &type, &burst, "burst");
    dohs_couple(root, "in", one, "in");
    dohs_couple(one, "out", root, "out");
}

DOHS_MODEL("burst", build);
