/* A hash table from bytes, within a scope, to a pointer. It only grows, and lives in a pool. */
#ifndef DOHS_BASE_TABLE_H
#define DOHS_BASE_TABLE_H

#include "base/pool.h"

struct table_entry {
    const void *scope;
    void *value; /* NULL when new */
    size_t size;
    char key[]; /* a copy, with a NUL after it */
};

/* All zeroes is an empty table. */
struct table {
    struct table_slot *slots;
    size_t capacity, count;
};

void *table_find(const struct table *table, const void *scope, const void *key, size_t size);
/* Finds or adds. Entries never move. */
struct table_entry *table_enter(struct table *table, struct pool *pool, const void *scope, const void *key,
                                size_t size);

#endif
