/* All that a node sees of the other nodes and of wall time. No call waits. */
#ifndef DOHS_NET_TRANSPORT_H
#define DOHS_NET_TRANSPORT_H

#include "gvt/gvt.h"

/* Messages from one node to another, side by side. Everything from to onwards crosses between ranks. */
struct batch {
    struct batch *next;
    size_t capacity;       /* of bytes */
    uint32_t lender, rank; /* the transport's and the link's */
    uint32_t to;
    uint32_t size;
    uint64_t round;
    unsigned char bytes[];
};

struct transport {
    /* An empty batch with at least this capacity. NULL without memory. */
    struct batch *(*blank)(struct transport *transport, size_t capacity);
    void (*recycle)(struct transport *transport, struct batch *batch);
    /* Batches between two nodes arrive in order. */
    void (*send)(struct transport *transport, struct batch *batch);
    /* A list of those that have arrived. Sets *starved if one is held up for lack of memory. */
    struct batch *(*receive)(struct transport *transport, bool *starved);

    /* A node contributes to a round, and polls for its result before it contributes again. */
    void (*contribute)(struct transport *transport, const struct census *census);
    bool (*conclude)(struct transport *transport, struct census *total);

    uint64_t (*nanoseconds)(struct transport *transport);

    /* Once a round has ended, the next receive has all that any node sent before it contributed. */
    bool is_prompt;
};

#endif
