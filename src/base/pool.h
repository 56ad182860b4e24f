/* One thread's allocator: a free list per size class, cut from slabs that last as long as the pool.
 * Callers give the size back, so a piece carries no header. */
#ifndef DOHS_BASE_POOL_H
#define DOHS_BASE_POOL_H

#include "base/compiler.h"

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>

enum {
    POOL_GRAIN = 16,
    POOL_SMALL = 1024,   /* up to here there is a class per grain, then four per doubling */
    POOL_HUGE = 1 << 20, /* past here a piece goes back to the system; filling it costs more than asking */
    POOL_CLASSES = POOL_SMALL / POOL_GRAIN + 1 + 4 * 10
};

struct pool_piece {
    struct pool_piece *next;
};

struct pool {
    struct pool_piece *free[POOL_CLASSES];
    char *unused, *end; /* of the newest slab */
    struct pool_region *regions;
    jmp_buf *exhausted; /* where pool_take jumps when the system has no more */
};

/* All zeroes is an empty pool. */
void pool_fini(struct pool *pool);

/* What a request of this size really gets; sizes with one capacity may be given back as each other. */
size_t pool_capacity(size_t size);

void *pool_try(struct pool *pool, size_t size); /* NULL when the system has no more */
void *pool_take_slowly(struct pool *pool, size_t size);
/* A huge piece takes memory only as it is touched. */
void *pool_try_zeroed(struct pool *pool, size_t size);
void *pool_take_zeroed(struct pool *pool, size_t size);
char *pool_copy_text(struct pool *pool, const char *text);
void pool_give_large(struct pool *pool, void *memory, size_t size);
_Noreturn void pool_exhaust(struct pool *pool);

/* A small piece that was given back, or NULL. */
static ALWAYS_INLINE void *pool_reuse(struct pool *pool, size_t size)
{
    struct pool_piece **list = &pool->free[(size + POOL_GRAIN - 1) / POOL_GRAIN];
    struct pool_piece *piece = *list;
    if (LIKELY(piece)) {
        UNPOISON(piece, size < sizeof *piece ? sizeof *piece : size);
        prefetch(*list = piece->next);
    }
    return piece;
}

/* size > 0. Aligned to POOL_GRAIN. */
static ALWAYS_INLINE void *pool_take(struct pool *pool, size_t size)
{
    void *piece = LIKELY(size <= POOL_SMALL) ? pool_reuse(pool, size) : NULL;
    return LIKELY(piece) ? piece : pool_take_slowly(pool, size);
}

static ALWAYS_INLINE void pool_give(struct pool *pool, void *memory, size_t size)
{
    if (UNLIKELY(size > POOL_SMALL)) {
        pool_give_large(pool, memory, size);
        return;
    }
    struct pool_piece **list = &pool->free[(size + POOL_GRAIN - 1) / POOL_GRAIN];
    struct pool_piece *piece = memory;
    piece->next = *list;
    *list = piece;
    POISON(piece, size);
}

/* Moves an array of *capacity items to one with room for at least wanted, at least doubling it. */
void *pool_grow(struct pool *pool, void *items, size_t item_size, size_t *capacity, size_t wanted);

#endif
