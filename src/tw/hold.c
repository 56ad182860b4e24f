#include "tw/hold.h"

enum { TOLERATED = 256 };

void hold_init(struct hold *hold, struct pool *pool)
{
    *hold = (struct hold){.sweep_at = TOLERATED, .pool = pool};
    message_heap_init(&hold->heap, pool);
}

/* Each push writes no further than the ticket after the last, so the heap can be refilled in place. */
static void sweep(struct hold *hold)
{
    struct message_heap *heap = &hold->heap;
    size_t count = heap->count;
    struct ticket next = heap->tickets[0];
    heap->count = 0;
    heap->tickets[0].at = STAMP_NEVER;
    for (size_t i = 0; i < count; i++) {
        struct ticket ticket = next;
        next = heap->tickets[i + 1];
        if (ticket.message->kind == MESSAGE_VOID)
            message_free(hold->pool, ticket.message);
        else
            message_heap_push_at(heap, hold->pool, ticket);
    }
    hold->sweep_at = 2 * heap->count + TOLERATED;
}

void hold_add(struct hold *hold, dohs_ctx *ctx, struct message *message)
{
    if (UNLIKELY(hold->heap.count >= hold->sweep_at))
        sweep(hold);
    message_heap_push_at(&hold->heap, hold->pool, (struct ticket){ctx->now, message});
    ctx->journal->affected(ctx->journal, message);
}

stamp hold_next(struct hold *hold)
{
    while (hold->heap.count && hold->heap.tickets->message->kind == MESSAGE_VOID)
        message_free(hold->pool, message_heap_pop(&hold->heap));
    return hold->heap.tickets->at;
}

/* A message arrives after its event, so a branch whose events are past the bound has nothing to offer. */
static stamp horizon_below(const struct message_heap *heap, size_t at, stamp bound)
{
    if (at >= heap->count || heap->tickets[at].at >= bound)
        return bound;
    const struct message *message = heap->tickets[at].message;
    if (message->kind != MESSAGE_VOID)
        bound = stamp_min(bound, message->at);
    return horizon_below(heap, 2 * at + 2, horizon_below(heap, 2 * at + 1, bound));
}

stamp hold_horizon(const struct hold *hold, stamp bound)
{
    return horizon_below(&hold->heap, 0, bound);
}

stamp hold_release(struct hold *hold, struct courier *courier, stamp bound)
{
    stamp reached = 0;
    for (stamp sent; (sent = hold_next(hold)) < bound && hold->heap.count;) {
        reached = stamp_after(sent);
        courier_takes(courier, message_heap_pop(&hold->heap));
    }
    return reached;
}
