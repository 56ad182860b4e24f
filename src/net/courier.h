/* Packs a node's messages to other nodes into batches, and keeps GVT's count of them. */
#ifndef DOHS_NET_COURIER_H
#define DOHS_NET_COURIER_H

#include "devs/message.h"
#include "net/transport.h"

/* A batch was last in another core's cache, and each store would wait for its line in turn. */
enum { WRITE_AHEAD = 384 };

struct courier {
    const uint32_t *node_of;
    uint32_t node;
    uint32_t open_count;
    struct batch **open; /* by destination */
    uint32_t *opened;    /* the destinations that have one */
    stamp earliest;      /* of the inputs and anti-messages packed since the last flush */
    uint64_t messages;
    size_t room_taken; /* in batches, ever */
    struct transport *transport;
    struct gvt *gvt;
    struct pool *pool;
};

/* The caller fills in node_of, node, transport, gvt and pool. */
void courier_init(struct courier *courier, uint32_t nodes);
void courier_flush(struct courier *courier);
struct batch *courier_open(struct courier *courier, uint32_t node, size_t size);

static ALWAYS_INLINE uint32_t packed_size(const struct message *message)
{
    return (uint32_t)(message_bytes(message) + 7) / 8 * 8;
}

/* Sends a message that holds back no GVT, and frees it. */
static ALWAYS_INLINE void courier_pack(struct courier *courier, uint32_t node, struct message *message)
{
    struct batch *batch = courier->open[node];
    uint32_t size = packed_size(message);
    if (UNLIKELY(!batch || batch->capacity - batch->size < size))
        batch = courier_open(courier, node, size);
    struct message *packed = (void *)(batch->bytes + batch->size);
    batch->size += size;
    prefetch_to_write((char *)packed + WRITE_AHEAD);
    *packed = *message;
    copy_bytes(packed->data, message->data, message->size);
    message_free(courier->pool, message);
}

static ALWAYS_INLINE bool courier_is_remote(const struct courier *courier, const struct message *message)
{
    return courier->node_of && UNLIKELY(courier->node_of[message->receiver] != courier->node);
}

/* If an input or anti-message is for another node, sends it, frees it and returns true. */
static ALWAYS_INLINE bool courier_takes(struct courier *courier, struct message *message)
{
    if (!courier_is_remote(courier, message))
        return false;
    courier->earliest = stamp_min(courier->earliest, message->at);
    courier->messages++;
    courier_pack(courier, courier->node_of[message->receiver], message);
    return true;
}

#endif
