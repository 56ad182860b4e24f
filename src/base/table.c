#include "base/table.h"

#include "base/hash.h"

#include <string.h>

enum { FIRST_CAPACITY = 64 };

struct table_slot {
    uint64_t hash;
    struct table_entry *entry;
};

static uint64_t hash_of(const void *scope, const void *key, size_t size)
{
    return hash_bytes(hash_word(0, (uintptr_t)scope), key, size);
}

/* The slot that holds the key, or the empty one where it belongs. */
static struct table_slot *probe(const struct table *table, uint64_t hash, const void *scope, const void *key,
                                size_t size)
{
    for (size_t at = hash;; at++) {
        struct table_slot *slot = &table->slots[at & (table->capacity - 1)];
        const struct table_entry *entry = slot->entry;
        if (!entry || (slot->hash == hash && entry->scope == scope && entry->size == size &&
                       memcmp(entry->key, key, size) == 0))
            return slot;
    }
}

void *table_find(const struct table *table, const void *scope, const void *key, size_t size)
{
    if (!table->count)
        return NULL;
    const struct table_entry *entry = probe(table, hash_of(scope, key, size), scope, key, size)->entry;
    return entry ? entry->value : NULL;
}

static void grow(struct table *table, struct pool *pool)
{
    size_t capacity = table->capacity ? 2 * table->capacity : FIRST_CAPACITY;
    struct table_slot *slots = pool_take_zeroed(pool, capacity * sizeof *slots);
    for (size_t i = 0; i < table->capacity; i++) {
        if (!table->slots[i].entry)
            continue;
        size_t at = table->slots[i].hash;
        while (slots[at & (capacity - 1)].entry)
            at++;
        slots[at & (capacity - 1)] = table->slots[i];
    }
    if (table->capacity)
        pool_give(pool, table->slots, table->capacity * sizeof *slots);
    table->slots = slots;
    table->capacity = capacity;
}

struct table_entry *table_enter(struct table *table, struct pool *pool, const void *scope, const void *key,
                                size_t size)
{
    if (4 * table->count >= 3 * table->capacity)
        grow(table, pool);
    uint64_t hash = hash_of(scope, key, size);
    struct table_slot *slot = probe(table, hash, scope, key, size);
    if (!slot->entry) {
        struct table_entry *entry = pool_take_zeroed(pool, sizeof *entry + size + 1);
        entry->scope = scope;
        entry->size = size;
        memcpy(entry->key, key, size);
        *slot = (struct table_slot){hash, entry};
        table->count++;
    }
    return slot->entry;
}
