/* Log lines, stops and failures, which wait in the context until their stamp commits. */
#include "devs/context.h"
#include "devs/promise.h"

#include <stdio.h>

enum { USUAL_TEXT_SIZE = 256 };

/* A failure lets its phase complete, since another in the same phase may have the higher priority. */
static stamp halt_of(const struct message *effect)
{
    if (effect->kind == MESSAGE_STOP)
        return stamp_past_stop(effect->at);
    return effect->kind == MESSAGE_FAILURE ? stamp_after(effect->at) : STAMP_NEVER;
}

struct message *ctx_add_effect(dohs_ctx *ctx, enum message_kind kind, size_t size)
{
    struct message header = {.at = ctx->is_finishing ? STAMP_FINISH : ctx->now,
                             .serial = ctx->serial++,
                             .sender = ctx->simulator->id,
                             .size = (uint32_t)size,
                             .kind = (uint16_t)kind};
    struct message *effect = message_create(&ctx->pool, &header, NULL);
    message_push(&ctx->effects, effect);
    ctx->effect_bytes += message_bytes(effect);
    ctx->halt = stamp_min(ctx->halt, halt_of(effect));
    ctx->limit = stamp_min(ctx->limit, ctx->halt);
    if (ctx->journal)
        ctx->journal->affected(ctx->journal, effect);
    return effect;
}

/* False if the text cannot be written. */
__attribute__((format(printf, 3, 0))) static bool add_text(dohs_ctx *ctx, enum message_kind kind,
                                                           const char *format, va_list arguments)
{
    char usual[USUAL_TEXT_SIZE];
    va_list copy;
    va_copy(copy, arguments);
    int length = format ? vsnprintf(usual, sizeof usual, format, copy) : -1;
    va_end(copy);
    if (length < 0 || (size_t)length >= MAX_MESSAGE_SIZE)
        return false;
    struct message *effect = ctx_add_effect(ctx, kind, (size_t)length + 1);
    if (effect->size <= sizeof usual)
        memcpy(effect->data, usual, effect->size);
    else
        (void)vsnprintf((char *)effect->data, effect->size, format, arguments);
    return true;
}

void dohs_log(dohs_ctx *ctx, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    bool written = add_text(ctx, MESSAGE_LINE, format, arguments);
    va_end(arguments);
    if (!written)
        dohs_fail(ctx, "dohs_log: the format is bad, or the line longer than %u bytes", MAX_MESSAGE_SIZE);
}

void dohs_fail(dohs_ctx *ctx, const char *format, ...)
{
    static const char fallback[] = "it called dohs_fail";
    va_list arguments;
    va_start(arguments, format);
    bool written = add_text(ctx, MESSAGE_FAILURE, format, arguments);
    va_end(arguments);
    if (!written)
        memcpy(ctx_add_effect(ctx, MESSAGE_FAILURE, sizeof fallback)->data, fallback, sizeof fallback);
    longjmp(*ctx->failure, 1); /* the same as _longjmp after _setjmp, but TSan follows this one */
}

void dohs_stop(dohs_ctx *ctx)
{
    if (ctx->is_finishing)
        return;
    promise_allow_stop(ctx);
    ctx_add_effect(ctx, MESSAGE_STOP, 0);
}

void ctx_void_effect(dohs_ctx *ctx, struct message *effect)
{
    bool halted = halt_of(effect) != STAMP_NEVER;
    effect->kind = MESSAGE_VOID;
    if (halted)
        ctx->halt_is_stale = true;
}

stamp ctx_halt(dohs_ctx *ctx)
{
    if (ctx->halt_is_stale) {
        ctx->halt_is_stale = false;
        ctx->halt = STAMP_NEVER;
        for (const struct message *effect = ctx->effects; effect; effect = effect->next)
            ctx->halt = stamp_min(ctx->halt, halt_of(effect));
    }
    return ctx->halt;
}

struct message *ctx_commit_effects(dohs_ctx *ctx, stamp bound)
{
    struct message *shown = NULL;
    for (struct message **link = &ctx->effects; *link;) {
        const struct message *effect = *link;
        if (effect->kind == MESSAGE_VOID)
            message_free(&ctx->pool, message_pop(link));
        else if (effect->at >= bound || effect->kind == MESSAGE_STOP)
            link = &(*link)->next;
        else
            message_push(&shown, message_pop(link));
    }
    return shown;
}
