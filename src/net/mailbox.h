/* Batches from any thread to one, in the order that each put them in, without a lock. */
#ifndef DOHS_NET_MAILBOX_H
#define DOHS_NET_MAILBOX_H

#include "net/transport.h"

#include <stdatomic.h>

/* A stack that its owner only ever takes whole, so that no entry can come back under a pusher's feet. */
struct mailbox {
    _Alignas(FALSE_SHARING) _Atomic(struct batch *) newest;
};

static inline void mailbox_put(struct mailbox *mailbox, struct batch *batch)
{
    batch->next = NULL; /* a guess that is mostly right, and saves fetching the line twice */
    while (!atomic_compare_exchange_weak_explicit(&mailbox->newest, &batch->next, batch, memory_order_release,
                                                  memory_order_relaxed))
        continue;
}

/* Oldest first. */
static inline struct batch *mailbox_take(struct mailbox *mailbox)
{
    if (!atomic_load_explicit(&mailbox->newest, memory_order_relaxed))
        return NULL;
    struct batch *newest = atomic_exchange_explicit(&mailbox->newest, NULL, memory_order_acquire);
    struct batch *oldest = NULL;
    while (newest) {
        struct batch *batch = newest;
        newest = batch->next;
        batch->next = oldest;
        oldest = batch;
    }
    return oldest;
}

#endif
