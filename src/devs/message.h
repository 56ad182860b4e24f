/* All that is stamped and waits: inputs, anti-messages, and effects on their way to being printed. */
#ifndef DOHS_DEVS_MESSAGE_H
#define DOHS_DEVS_MESSAGE_H

#include "base/pool.h"
#include "devs/stamp.h"

#define MAX_MESSAGE_SIZE (UINT32_C(1) << 30)

enum message_kind {
    MESSAGE_INPUT, /* the paper's (x) */
    MESSAGE_ANTI,  /* annihilates the input of the same stamp, sender and serial */
    MESSAGE_STAR,  /* the paper's (*): a reminder, which counts only if the receiver is still due then */
    /* Effects. */
    MESSAGE_LINE,
    MESSAGE_OUTPUT, /* on a port of the root */
    MESSAGE_SAMPLE, /* for a statistic's series */
    MESSAGE_FAILURE,
    MESSAGE_STOP,
    MESSAGE_VOID, /* an effect that was rolled back */
    /* Between controllers; the sender is a node. */
    MESSAGE_NULL,
    MESSAGE_NULL_REQUEST,
    /* What a node reports at the end of a run. */
    MESSAGE_ACCOUNT,
    MESSAGE_BLAME,
    MESSAGE_TALLY,
    MESSAGE_TOTALS,
    MESSAGE_WORK,
    MESSAGE_TRAFFIC
};

struct message {
    stamp at;
    struct message *next;
    /* Counts on the sender's node and is never rolled back, so it names this message for good. A sender's
     * surviving events ran in stamp order, so among them it is also the order of sending. */
    uint64_t serial;
    uint32_t sender, receiver;
    uint32_t size;
    uint16_t port;
    uint16_t kind;
    unsigned char data[];
};

/* Most payloads and states are a few words, for which calling memcpy costs more than copying. */
static ALWAYS_INLINE void copy_bytes(void *to, const void *from, size_t size)
{
    char *target = to;
    const char *source = from;
    if (size - 8 <= 8) {
        memcpy(target, source, 8);
        memcpy(target + size - 8, source + size - 8, 8);
    } else if (size == 0) {
        return;
    } else if (size - 16 <= 16) {
        memcpy(target, source, 16);
        memcpy(target + size - 16, source + size - 16, 16);
    } else if (size - 32 <= 32) {
        memcpy(target, source, 32);
        memcpy(target + size - 32, source + size - 32, 32);
    } else {
        memcpy(target, source, size);
    }
}

static ALWAYS_INLINE size_t message_bytes(const struct message *message)
{
    return sizeof *message + message->size;
}

static ALWAYS_INLINE void message_free(struct pool *pool, struct message *message)
{
    pool_give(pool, message, message_bytes(message));
}

static ALWAYS_INLINE void message_push(struct message **list, struct message *message)
{
    message->next = *list;
    *list = message;
}

static ALWAYS_INLINE struct message *message_pop(struct message **list)
{
    struct message *message = *list;
    *list = message->next;
    return message;
}

/* header->size bytes of data follow the header. */
struct message *message_create(struct pool *pool, const struct message *header, const void *data);
void messages_free(struct pool *pool, struct message **list);

/* By stamp, then sender, then serial: the order of a bag, and of the log. */
struct message *messages_sort(struct message *list);
struct message *messages_merge(struct message *a, struct message *b);

#endif
