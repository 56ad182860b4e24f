/* A binary heap of messages by stamp: what the DOHS-queue falls back on. Ties cost O(1). */
#ifndef DOHS_DEVS_MESSAGE_HEAP_H
#define DOHS_DEVS_MESSAGE_HEAP_H

#include "devs/message.h"

struct ticket {
    stamp at;
    struct message *message;
};

/* tickets[count] is always at STAMP_NEVER, so tickets[0] can be read even when the heap is empty. */
struct message_heap {
    struct ticket *tickets;
    size_t count, capacity;
};

void message_heap_init(struct message_heap *heap, struct pool *pool);
void message_heap_push(struct message_heap *heap, struct pool *pool, struct message *message);
/* Under a stamp other than the message's own. */
void message_heap_push_at(struct message_heap *heap, struct pool *pool, struct ticket ticket);
struct message *message_heap_pop(struct message_heap *heap);
/* Moves every message to the list, and gives the room back. */
void message_heap_drain(struct message_heap *heap, struct pool *pool, struct message **list);

#endif
