#include "devs/promise.h"

#include "devs/builder.h"
#include "devs/context.h"

void promise_least_delays(dohs_component *leaf)
{
    struct model *model = leaf->model;
    size_t size = (leaf->outputs->count + 1) * sizeof(double);
    double *delays = pool_take_zeroed(&model->pool, size);
    for (uint32_t port = 0; leaf->declared->least_delay && port < leaf->outputs->count; port++) {
        delays[port] = leaf->declared->least_delay(leaf->config, (int)port) + 0.0; /* never -0 */
        if (!(delays[port] >= 0))
            component_mistake(leaf, "the least delay of port '%s' is negative or NaN (%g)",
                              leaf->outputs->name_of[port], delays[port]);
    }
    /* Equal lists are shared, so that a send finds its own in the cache. */
    struct table_entry *entry = table_enter(&model->names, &model->pool, &model->atomic_size, delays, size);
    if (entry->value)
        pool_give(&model->pool, delays, size);
    else
        entry->value = delays;
    leaf->least_delays = entry->value;
}

static void hold_to_promises(dohs_ctx *ctx, const char *deed)
{
    const struct promises *promises = promises_of(ctx->simulator);
    double now = stamp_time(ctx->now);
    if (now >= promises->unless_input)
        return;
    bool is_lookahead = now < promises->whatever_arrives;
    dohs_fail(ctx, "it %s, but its %s function promised that it would not before time %.10g", deed,
              is_lookahead ? "lookahead" : "silence",
              is_lookahead ? promises->whatever_arrives : promises->unless_input);
}

void promise_allow_stop(dohs_ctx *ctx)
{
    const dohs_atomic *declared = ctx->simulator->leaf->declared;
    if (declared->traits & DOHS_NEVER_STOPS)
        dohs_fail(ctx, "it called dohs_stop, but its type has the trait DOHS_NEVER_STOPS");
    if (type_has_promises(declared))
        hold_to_promises(ctx, "called dohs_stop");
}

/* The context as a function of the model found it. */
struct before {
    const dohs_atomic *declared;
    const struct message *outbox, *effects;
};

static struct before enter(const dohs_ctx *ctx)
{
    return (struct before){ctx->simulator->leaf->declared, ctx->outbox, ctx->effects};
}

static struct before enter_with_input(const dohs_ctx *ctx)
{
    struct promises *promises = promises_of(ctx->simulator);
    promises->unless_input = promises->whatever_arrives;
    return enter(ctx);
}

static void review_sends(dohs_ctx *ctx, struct before before)
{
    bool has_sent = ctx->outbox != before.outbox;
    for (const struct message *effect = ctx->effects; effect != before.effects; effect = effect->next)
        has_sent |= effect->kind == MESSAGE_OUTPUT;
    if (has_sent)
        hold_to_promises(ctx, "sent a message");
}

/* An earlier promise still binds, so a bound never falls. */
static void extend(dohs_ctx *ctx, double *bound, double length, const char *function)
{
    if (isnan(length))
        dohs_fail(ctx, "%s returned NaN", function);
    double time = (stamp_time(ctx->now) + length) * (1 - FORGIVEN_ROUNDING);
    *bound = time > *bound ? time : *bound;
}

static double leave(dohs_ctx *ctx, struct before before, const void *state, double advance)
{
    struct promises *promises = promises_of(ctx->simulator);
    review_sends(ctx, before);
    if (before.declared->lookahead)
        extend(ctx, &promises->whatever_arrives, before.declared->lookahead(ctx, state), "lookahead");
    if (before.declared->silence)
        extend(ctx, &promises->unless_input, before.declared->silence(ctx, state), "silence");
    if (promises->unless_input < promises->whatever_arrives)
        promises->unless_input = promises->whatever_arrives;
    return advance;
}

static double init(dohs_ctx *ctx, void *state)
{
    struct before before = enter(ctx);
    return leave(ctx, before, state, before.declared->init ? before.declared->init(ctx, state) : DOHS_NEVER);
}

static void output(dohs_ctx *ctx, const void *state)
{
    struct before before = enter(ctx);
    before.declared->output(ctx, state);
    review_sends(ctx, before);
}

static double internal(dohs_ctx *ctx, void *state)
{
    struct before before = enter(ctx);
    return leave(ctx, before, state, before.declared->internal(ctx, state));
}

static double external(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    struct before before = enter_with_input(ctx);
    return leave(ctx, before, state, before.declared->external(ctx, state, elapsed, bag, count));
}

static double confluent(dohs_ctx *ctx, void *state, const dohs_message *bag, size_t count)
{
    struct before before = enter_with_input(ctx);
    return leave(ctx, before, state, before.declared->confluent(ctx, state, bag, count));
}

dohs_atomic promise_keeper(const dohs_atomic *declared)
{
    dohs_atomic keeper = *declared;
    keeper.state_size = promises_offset(declared) + sizeof(struct promises);
    keeper.init = init;
    keeper.output = declared->output ? output : NULL;
    keeper.internal = declared->internal ? internal : NULL;
    keeper.external = declared->external ? external : NULL;
    keeper.confluent = declared->confluent ? confluent : NULL;
    return keeper;
}

uint64_t promises_fingerprint(const struct model *model)
{
    uint64_t hash = 0;
    for (uint32_t i = 0; i < model->leaf_count; i++) {
        const dohs_component *leaf = model->leaves[i];
        hash = hash_word(hash_word(hash, leaf->declared->traits), type_has_promises(leaf->declared));
        hash = hash_bytes(hash, leaf->least_delays, leaf->outputs->count * sizeof *leaf->least_delays);
    }
    return hash;
}
