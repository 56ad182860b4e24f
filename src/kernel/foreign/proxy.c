/* The atomic model that stands for an engine. */
#include "base/spelling.h"
#include "kernel/foreign/engine.h"

static const dohs_foreign *type_of(const dohs_ctx *ctx)
{
    return &foreign_leaf_of(ctx->simulator)->type;
}

/* An engine names a time, and the kernel adds an advance to the present. Where no sum rounds to that time,
 * the proxy wakes just short of it, from where the difference is exact. */
static double advance_to(const dohs_ctx *ctx, double time)
{
    double now = dohs_now(ctx), advance = time - now;
    while (now + advance > time)
        advance = nextafter(advance, 0);
    return advance;
}

static bool is_on_time(const dohs_ctx *ctx, const struct proxy *proxy)
{
    return dohs_now(ctx) == proxy->next_time;
}

static _Noreturn COLD void refuse_time(dohs_ctx *ctx, double time)
{
    char text[REAL_TEXT_SIZE];
    if (isnan(time))
        dohs_fail(ctx, "its engine's next_time is NaN");
    dohs_fail(ctx, "its engine's next_time, %s, is in the past", spell_real(time, text));
}

static double conclude(dohs_ctx *ctx, struct proxy *proxy, const void *engine)
{
    const dohs_foreign *type = type_of(ctx);
    proxy->next_time = type->next_time(engine);
    if (!(proxy->next_time >= dohs_now(ctx)))
        refuse_time(ctx, proxy->next_time);
    proxy->lookahead = type->lookahead ? type->lookahead(engine) : 0;
    proxy->silence = type->silence ? type->silence(engine) : 0;
    engine_changed(ctx, proxy);
    return advance_to(ctx, proxy->next_time);
}

static double apply(dohs_ctx *ctx, struct proxy *proxy, bool is_due, const dohs_message *bag, size_t count)
{
    void *engine = engine_change(ctx, proxy);
    type_of(ctx)->apply(ctx, engine, dohs_now(ctx), is_due, bag, count);
    return conclude(ctx, proxy, engine);
}

static double init(dohs_ctx *ctx, void *state)
{
    return conclude(ctx, state, engine_create(ctx, state));
}

static void output(dohs_ctx *ctx, const void *state)
{
    if (is_on_time(ctx, state))
        type_of(ctx)->output(ctx, engine_read(ctx, state));
}

static double internal(dohs_ctx *ctx, void *state)
{
    struct proxy *proxy = state;
    if (is_on_time(ctx, proxy))
        return apply(ctx, proxy, true, NULL, 0);
    proxy->lookahead = proxy->silence = 0;
    return advance_to(ctx, proxy->next_time);
}

static double external(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    return apply(ctx, state, false, bag, count);
}

static double confluent(dohs_ctx *ctx, void *state, const dohs_message *bag, size_t count)
{
    return apply(ctx, state, is_on_time(ctx, state), bag, count);
}

static void finish(dohs_ctx *ctx, const void *state)
{
    type_of(ctx)->finish(ctx, engine_read(ctx, state));
}

static double lookahead(const dohs_ctx *ctx, const void *state)
{
    (void)ctx;
    return ((const struct proxy *)state)->lookahead;
}

static double silence(const dohs_ctx *ctx, const void *state)
{
    (void)ctx;
    return ((const struct proxy *)state)->silence;
}

dohs_atomic proxy_type(const dohs_foreign *type)
{
    return (dohs_atomic){.name = type->name,
                         .inputs = type->inputs,
                         .outputs = type->outputs,
                         .state_size = sizeof(struct proxy),
                         .config_size = type->config_size,
                         .init = init,
                         .output = type->output ? output : NULL,
                         .internal = internal,
                         .external = external,
                         .confluent = confluent,
                         .finish = type->finish ? finish : NULL,
                         .least_delay = type->least_delay,
                         .lookahead = type->lookahead ? lookahead : NULL,
                         .silence = type->silence ? silence : NULL,
                         .traits = type->traits};
}
