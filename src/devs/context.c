/* The calls that tell a model where it is, and draw from its random stream. */
#include "devs/context.h"

double dohs_now(const dohs_ctx *ctx)
{
    return stamp_time(ctx->now);
}

const void *dohs_config(const dohs_ctx *ctx)
{
    return ctx->simulator->leaf->config;
}

size_t dohs_index(const dohs_ctx *ctx)
{
    return ctx->simulator->id - ctx->simulator->leaf->first;
}

/* The tiers are the doubles just above DOHS_KEEP, which no sum of times can give. */
double dohs_later(dohs_ctx *ctx, unsigned tier)
{
    if (tier > MAX_TIER)
        dohs_fail(ctx, "dohs_later: tier %u is above %d", tier, MAX_TIER);
    return time_from_bits(time_bits(DOHS_KEEP) - 1 - tier);
}

stamp ctx_land_rare_advance(dohs_ctx *ctx, double advance, const char *function)
{
    uint64_t tier = advance_tier(advance);
    if (tier <= MAX_TIER) {
        stamp later = stamp_at(stamp_time(ctx->now), (unsigned)tier);
        return later > ctx->now ? later : ctx_next_step(ctx);
    }
    if (advance == DOHS_KEEP)
        dohs_fail(ctx, "%s returned DOHS_KEEP, which only external may", function);
    if (isnan(advance))
        dohs_fail(ctx, "%s returned a time advance of NaN", function);
    dohs_fail(ctx, "%s returned a negative time advance (%g)", function, advance);
}

void ctx_refuse_change(dohs_ctx *ctx, const char *call)
{
    dohs_fail(ctx, "%s called %s, but may not change state, allocate or draw random numbers",
              ctx->is_finishing ? "finish" : "output", call);
}

double dohs_uniform(dohs_ctx *ctx)
{
    ctx_require_transition(ctx, "dohs_uniform");
    return random_uniform(&ctx->simulator->random);
}

uint64_t dohs_below(dohs_ctx *ctx, uint64_t bound)
{
    ctx_require_transition(ctx, "dohs_below");
    if (UNLIKELY(!bound))
        dohs_fail(ctx, "dohs_below: no number is below 0");
    return random_below(&ctx->simulator->random, bound);
}

double dohs_exponential(dohs_ctx *ctx, double mean)
{
    ctx_require_transition(ctx, "dohs_exponential");
    if (UNLIKELY(!(mean >= 0)))
        dohs_fail(ctx, "dohs_exponential: the mean is negative or NaN (%g)", mean);
    return mean * random_exponential(&ctx->simulator->random);
}

double dohs_normal(dohs_ctx *ctx, double mean, double deviation)
{
    ctx_require_transition(ctx, "dohs_normal");
    if (UNLIKELY(!(deviation >= 0)))
        dohs_fail(ctx, "dohs_normal: the deviation is negative or NaN (%g)", deviation);
    return mean + deviation * random_normal(&ctx->simulator->random);
}
