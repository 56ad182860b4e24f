/* What a model's calls act on: one per node, pointed at the p-simulator that is running. */
#ifndef DOHS_DEVS_CONTEXT_H
#define DOHS_DEVS_CONTEXT_H

#include "devs/journal.h"

struct dohs_ctx {
    struct p_simulator *simulator;
    stamp now;
    stamp limit;            /* no phase starts at or after this; an event may lower it */
    struct message *outbox; /* what the running function has sent */
    uint64_t serial;
    struct journal *journal; /* NULL while nothing can be undone */
    uint32_t max_steps;
    bool is_finishing;
    struct message *effects; /* not yet committed, in no order */
    size_t effect_bytes;     /* ever made */
    stamp halt;              /* where the earliest stop or failure among them ends the run */
    bool halt_is_stale;      /* too early, perhaps, since one of them was taken back */
    jmp_buf *failure;
    struct pool pool;
    uint64_t seed; /* of the run */
};

/* The stamp of the outputs at the next step of this instant. */
static ALWAYS_INLINE stamp ctx_next_step(dohs_ctx *ctx)
{
    if (UNLIKELY(ctx->now == STAMP_INIT))
        return stamp_at(0, 0);
    if (UNLIKELY(stamp_step(ctx->now) >= ctx->max_steps))
        dohs_fail(ctx, "more than %u steps in one instant: an endless zero-time loop? (see --max-steps)",
                  ctx->max_steps);
    return stamp_after(ctx->now);
}

_Noreturn COLD void ctx_refuse_change(dohs_ctx *ctx, const char *call);

static ALWAYS_INLINE void ctx_require_transition(dohs_ctx *ctx, const char *call)
{
    if (UNLIKELY(!stamp_is_transition(ctx->now)))
        ctx_refuse_change(ctx, call);
}

static ALWAYS_INLINE void ctx_changing(dohs_ctx *ctx, void *bytes, size_t size)
{
    if (ctx->journal)
        journal_changing(ctx->journal, ctx->simulator, bytes, size);
}

/* Above MAX_TIER, unless the advance came from dohs_later. */
static inline uint64_t advance_tier(double advance)
{
    return time_bits(DOHS_KEEP) - 1 - time_bits(advance);
}

stamp ctx_land_rare_advance(dohs_ctx *ctx, double advance, const char *function);

/* Where the time advance that a function returned lands. */
static ALWAYS_INLINE stamp ctx_land_advance(dohs_ctx *ctx, double advance, const char *function)
{
    double now = stamp_time(ctx->now), then = now + advance;
    if (LIKELY(then > now))
        return time_bits(then) == TIME_NEVER ? STAMP_NEVER : stamp_at(then, 0);
    return advance >= 0 ? ctx_next_step(ctx) : ctx_land_rare_advance(ctx, advance, function);
}

/* At the present stamp, with room for size bytes. */
struct message *ctx_add_effect(dohs_ctx *ctx, enum message_kind kind, size_t size);
/* Takes an effect back, and with it any halt that it called. */
void ctx_void_effect(dohs_ctx *ctx, struct message *effect);
stamp ctx_halt(dohs_ctx *ctx);
/* Removes the lines, outputs and failures before bound and returns them, in no order. */
struct message *ctx_commit_effects(dohs_ctx *ctx, stamp bound);

#endif
