/* Through which a controller follows what an event does outside its p-simulator. */
#ifndef DOHS_DEVS_JOURNAL_H
#define DOHS_DEVS_JOURNAL_H

#include "devs/p_simulator.h"

struct journal {
    void (*changing)(struct journal *journal, void *bytes, size_t size);
    void (*acquired)(struct journal *journal, void *memory, size_t size);
    void (*retired)(struct journal *journal, void *memory, size_t size); /* the journal's to give back */
    void (*affected)(struct journal *journal, struct message *effect);
    /* An optional page. Small changes are the commonest entries, so they go straight there while it has room.
     */
    char *unused, *end;
};

enum { JOURNAL_BYTES }; /* the other kinds are the controller's */

struct history_entry {
    struct history_entry *previous; /* of the same p-simulator */
    uint32_t kind;
    uint32_t size; /* of the bytes at its end */
};

/* A range of memory, before it changed. */
struct bytes_entry {
    struct history_entry entry;
    void *address;
    unsigned char bytes[];
};

static ALWAYS_INLINE bool journal_has_room(const struct journal *journal, size_t bytes)
{
    return (uintptr_t)journal->unused + bytes <= (uintptr_t)journal->end;
}

static ALWAYS_INLINE void *journal_append(struct journal *journal, struct p_simulator *simulator,
                                          uint32_t kind, size_t bytes, size_t size)
{
    struct history_entry *entry = (void *)journal->unused;
    journal->unused += bytes;
    *entry = (struct history_entry){simulator->history, kind, (uint32_t)size};
    return simulator->history = entry;
}

static ALWAYS_INLINE void journal_changing(struct journal *journal, struct p_simulator *simulator,
                                           void *address, size_t size)
{
    size_t bytes = sizeof(struct bytes_entry) + (size + 7) / 8 * 8;
    if (UNLIKELY(size > 64 || !journal_has_room(journal, bytes))) {
        journal->changing(journal, address, size);
        return;
    }
    struct bytes_entry *saved = journal_append(journal, simulator, JOURNAL_BYTES, bytes, size);
    saved->address = address;
    copy_bytes(saved->bytes, address, size);
}

#endif
