#include "devs/message_heap.h"

enum { FIRST_CAPACITY = 32 };

void message_heap_init(struct message_heap *heap, struct pool *pool)
{
    *heap = (struct message_heap){0};
    heap->tickets = pool_grow(pool, NULL, sizeof(struct ticket), &heap->capacity, FIRST_CAPACITY);
    heap->tickets[0].at = STAMP_NEVER;
}

static ALWAYS_INLINE void push(struct message_heap *heap, struct pool *pool, struct ticket added)
{
    if (UNLIKELY(heap->count + 1 == heap->capacity))
        heap->tickets = pool_grow(pool, heap->tickets, sizeof(struct ticket), &heap->capacity, 0);
    struct ticket *tickets = heap->tickets;
    size_t at = heap->count++;
    tickets[at + 1].at = STAMP_NEVER;
    for (; at > 0 && added.at < tickets[(at - 1) / 2].at; at = (at - 1) / 2)
        tickets[at] = tickets[(at - 1) / 2];
    tickets[at] = added;
}

void message_heap_push(struct message_heap *heap, struct pool *pool, struct message *message)
{
    push(heap, pool, (struct ticket){message->at, message});
}

void message_heap_push_at(struct message_heap *heap, struct pool *pool, struct ticket ticket)
{
    push(heap, pool, ticket);
}

struct message *message_heap_pop(struct message_heap *heap)
{
    struct ticket *tickets = heap->tickets;
    struct message *first = tickets[0].message;
    size_t count = --heap->count, at = 0;
    struct ticket last = tickets[count];
    tickets[count].at = STAMP_NEVER;
    if (!count)
        return first;
    for (size_t child; (child = 2 * at + 1) < count; at = child) {
        child += tickets[child + 1].at < tickets[child].at;
        if (last.at <= tickets[child].at)
            break;
        tickets[at] = tickets[child];
    }
    tickets[at] = last;
    return first;
}

void message_heap_drain(struct message_heap *heap, struct pool *pool, struct message **list)
{
    for (size_t i = 0; i < heap->count; i++)
        message_push(list, heap->tickets[i].message);
    pool_give(pool, heap->tickets, heap->capacity * sizeof(struct ticket));
    message_heap_init(heap, pool);
}
