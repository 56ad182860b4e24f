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
    ENTRY_BYTES = JOURNAL_BYTES,
    ENTRY_STATE,
    ENTRY_STAR,
    ENTRY_INPUT,
    ENTRY_OUTPUT,
    ENTRY_ACQUIRED,
    ENTRY_RETIRED,
    ENTRY_EFFECT
};

/* Input history: the (*) message that ran an output, which changes nothing but the p-simulator's stamps. */
struct star_entry {
    struct history_entry entry;
    stamp last;
};

/* State history: the p-simulator before a transition. The event's other entries follow it. */
struct state_entry {
    struct history_entry entry;
    stamp next, last;
    struct random random;
    unsigned char state[]; /* empty if the state is large */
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
    struct journal journal; /* its page is the open chunk */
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
    if (UNLIKELY(!journal_has_room(&history->journal, bytes)))
        history_add_chunk(history, bytes);
    return journal_append(&history->journal, simulator, kind, bytes, size);
}

static ALWAYS_INLINE void history_save_star(struct history *history, struct p_simulator *simulator)
{
    struct star_entry *star = history_append(history, simulator, ENTRY_STAR, sizeof *star, 0);
    star->last = simulator->last;
}

static ALWAYS_INLINE void history_save_state(struct history *history, struct p_simulator *simulator)
{
    size_t size = simulator->leaf->type->state_size;
    if (UNLIKELY(size > SMALL_STATE)) {
        memcpy(history->scratch, simulator->state, size);
        size = 0;
    }
    struct state_entry *saved = history_append(history, simulator, ENTRY_STATE, sizeof *saved, size);
    saved->next = simulator->next;
    saved->last = simulator->last;
    saved->random = simulator->random;
    copy_bytes(saved->state, simulator->state, size);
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
