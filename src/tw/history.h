/* The input, state and output histories of a node's p-simulators.
 *
 * All three are one undo log per p-simulator, linked from the newest entry back. The entries of a whole node
 * are written side by side into chunks, and a chunk is a fossil once GVT has passed its latest stamp, so no
 * entry is touched again unless it is undone. A link into a collected chunk is never followed: the event
 * entry before it says that the older event lies behind GVT. */
#ifndef DOHS_TW_HISTORY_H
#define DOHS_TW_HISTORY_H

#include "devs/context.h"

enum entry_kind {
    ENTRY_EVENT,
    ENTRY_INPUT,
    ENTRY_OUTPUT,
    ENTRY_BYTES,
    ENTRY_ACQUIRED,
    ENTRY_RETIRED,
    ENTRY_EFFECT
};

struct history_entry {
    struct history_entry *previous;
    uint32_t kind;
    uint32_t size; /* of the bytes at its end */
};

/* State history: the p-simulator before an output or a transition. The event's other entries follow it. */
struct event_entry {
    struct history_entry entry;
    stamp next, last;
    struct random random;
    unsigned char state[]; /* empty if the state is large, or cannot change */
};

/* State history: a range of a large state, of a block or of a statistic, before it changed. */
struct bytes_entry {
    struct history_entry entry;
    void *address;
    unsigned char bytes[];
};

/* State history: memory to give back if the event is undone (acquired), or once it cannot be (retired). */
struct memory_entry {
    struct history_entry entry;
    void *memory;
    size_t size;
    struct memory_entry *next_retired;
};

/* Input history. It holds a copy, so that the message itself is reused while it is still in the cache. */
struct input_entry {
    struct history_entry entry;
    uint64_t serial;
    uint32_t sender, port;
    unsigned char data[];
};

/* Output history: enough to make the anti-message. */
struct output_entry {
    struct history_entry entry;
    stamp at;
    uint64_t serial;
    uint32_t receiver;
};

struct effect_entry {
    struct history_entry entry;
    struct message *effect;
};

/* Kept apart from its entries, so that looking for fossils stays in the cache. */
struct chunk {
    char *entries;
    size_t size;
    stamp latest;
    size_t charge; /* its size, and that of what its events hold elsewhere */
    struct memory_entry *retired;
};

struct history {
    struct journal journal;
    char *unused, *end; /* of the open chunk */
    struct chunk open;
    struct chunk *closed;
    size_t closed_count, closed_capacity;
    stamp oldest; /* no closed chunk's latest is earlier */
    size_t chunk_size;
    size_t held, budget;    /* the sum of the charges, and where speculation stops */
    unsigned char *scratch; /* a large state, as it was before the running transition */
    dohs_ctx *ctx;
};

/* Up to this size, copying a whole state is cheaper than finding what changed. */
enum { SMALL_STATE = 320 };

void history_init(struct history *history, dohs_ctx *ctx, size_t budget, size_t largest_state);
void history_add_chunk(struct history *history, size_t size);
/* Passing the budget ends the burst after the present phase. */
void history_charge(struct history *history, size_t bytes);
/* After each burst. */
void history_seal(struct history *history);
void history_collect_fossils(struct history *history, stamp gvt);
size_t history_held_from(const struct history *history, stamp from);
/* Every event from this stamp on has been undone. */
void history_forget_from(struct history *history, stamp from);
void history_save_changes(struct history *history, struct p_simulator *simulator);

static ALWAYS_INLINE void *history_append(struct history *history, struct p_simulator *simulator,
                                          enum entry_kind kind, size_t fixed, size_t size)
{
    size_t bytes = fixed + (size + 7) / 8 * 8;
    if (UNLIKELY(bytes > (size_t)(history->end - history->unused)))
        history_add_chunk(history, bytes);
    struct history_entry *entry = (void *)history->unused;
    history->unused += bytes;
    *entry = (struct history_entry){simulator->history, kind, (uint32_t)size};
    return simulator->history = entry;
}

static ALWAYS_INLINE void history_save_event(struct history *history, struct p_simulator *simulator,
                                             size_t state_size)
{
    if (UNLIKELY(state_size > SMALL_STATE)) {
        memcpy(history->scratch, simulator->state, state_size);
        state_size = 0;
    }
    struct event_entry *event = history_append(history, simulator, ENTRY_EVENT, sizeof *event, state_size);
    event->next = simulator->next;
    event->last = simulator->last;
    event->random = simulator->random;
    copy_bytes(event->state, simulator->state, state_size);
}

static ALWAYS_INLINE void history_save_input(struct history *history, struct p_simulator *simulator,
                                             const struct message *message)
{
    struct input_entry *input = history_append(history, simulator, ENTRY_INPUT, sizeof *input, message->size);
    input->serial = message->serial;
    input->sender = message->sender;
    input->port = message->port;
    copy_bytes(input->data, message->data, message->size);
}

static ALWAYS_INLINE void history_save_output(struct history *history, struct p_simulator *simulator,
                                              const struct message *message)
{
    struct output_entry *output = history_append(history, simulator, ENTRY_OUTPUT, sizeof *output, 0);
    output->at = message->at;
    output->serial = message->serial;
    output->receiver = message->receiver;
    if (UNLIKELY(message->size > sizeof *output))
        history_charge(history, message->size);
}

#endif
