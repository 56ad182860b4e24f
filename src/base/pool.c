#include "base/pool.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, FIRST_SLAB = 1 << 17, HUGE_PAGE = 1 << 21 };

/* Lies just before every piece of memory that came from the system. */
struct pool_region {
    struct pool_region *next, **link;
    void *allocation;
};

/* All but the smallest are whole huge pages: touching fresh memory in small pages, and missing them in the
 * TLB, would cost more than the events that use it. */
static void *take_region(struct pool *pool, size_t size, bool zeroed)
{
    if (size > PTRDIFF_MAX / 2)
        return NULL;
    size_t alignment = size > FIRST_SLAB ? HUGE_PAGE : FALSE_SHARING;
    size = (size + alignment - 1) & -alignment;
    size_t padded = sizeof(struct pool_region) + alignment + size;
    char *allocation = zeroed ? calloc(1, padded) : malloc(padded);
    if (!allocation)
        return NULL;
    char *memory = allocation + sizeof(struct pool_region);
    memory += -(uintptr_t)memory % alignment;
    if (alignment == HUGE_PAGE)
        madvise(memory, size, MADV_HUGEPAGE);
    struct pool_region *region = (struct pool_region *)(void *)memory - 1;
    *region = (struct pool_region){pool->regions, &pool->regions, allocation};
    if (region->next)
        region->next->link = &region->next;
    pool->regions = region;
    return memory;
}

static void *cut(struct pool *pool, size_t size)
{
    size_t skipped = size % CACHE_LINE ? 0 : -(uintptr_t)pool->unused % CACHE_LINE;
    if ((uintptr_t)pool->end - (uintptr_t)pool->unused < skipped + size) {
        size_t slab_size = pool->end || size > FIRST_SLAB ? 2 * HUGE_PAGE : FIRST_SLAB;
        char *slab = take_region(pool, slab_size, false);
        if (!slab)
            return NULL;
        POISON(slab, slab_size);
        pool->unused = slab;
        pool->end = slab + slab_size;
        skipped = 0;
    }
    char *piece = pool->unused + skipped;
    pool->unused = piece + size;
    return piece;
}

static unsigned top_bit(size_t size)
{
    return 63U - (unsigned)__builtin_clzll(size);
}

size_t pool_capacity(size_t size)
{
    size_t grain = size <= POOL_SMALL ? POOL_GRAIN : (size_t)1 << (top_bit(size - 1) - 2);
    return (size + grain - 1) & -grain;
}

static struct pool_piece **list_for(struct pool *pool, size_t size)
{
    if (size <= POOL_SMALL)
        return &pool->free[(size + POOL_GRAIN - 1) / POOL_GRAIN];
    size_t top = top_bit(size - 1), quarter = (size - 1) >> (top - 2) & 3;
    return &pool->free[POOL_SMALL / POOL_GRAIN + 1 + 4 * (top - top_bit(POOL_SMALL)) + quarter];
}

void *pool_try(struct pool *pool, size_t size)
{
    if (size > POOL_HUGE)
        return size > PTRDIFF_MAX ? NULL : take_region(pool, pool_capacity(size), false);
    struct pool_piece **list = list_for(pool, size);
    struct pool_piece *piece = *list ? *list : cut(pool, pool_capacity(size));
    if (piece)
        UNPOISON(piece, pool_capacity(size));
    if (*list)
        *list = (*list)->next;
    return piece;
}

void pool_exhaust(struct pool *pool)
{
    _longjmp(*pool->exhausted, 1);
}

void *pool_take_slowly(struct pool *pool, size_t size)
{
    void *memory = pool_try(pool, size);
    if (!memory)
        pool_exhaust(pool);
    return memory;
}

void *pool_try_zeroed(struct pool *pool, size_t size)
{
    if (size > POOL_HUGE)
        return size > PTRDIFF_MAX ? NULL : take_region(pool, pool_capacity(size), true);
    void *memory = pool_try(pool, size ? size : 1);
    return memory ? memset(memory, 0, size) : NULL;
}

void *pool_take_zeroed(struct pool *pool, size_t size)
{
    void *memory = pool_try_zeroed(pool, size);
    if (!memory)
        pool_exhaust(pool);
    return memory;
}

char *pool_copy_text(struct pool *pool, const char *text)
{
    size_t size = strlen(text) + 1;
    return memcpy(pool_take(pool, size), text, size);
}

void pool_give_large(struct pool *pool, void *memory, size_t size)
{
    if (size > POOL_HUGE) {
        struct pool_region *region = (struct pool_region *)memory - 1;
        *region->link = region->next;
        if (region->next)
            region->next->link = region->link;
        free(region->allocation);
        return;
    }
    struct pool_piece **list = list_for(pool, size);
    struct pool_piece *piece = memory;
    piece->next = *list;
    *list = piece;
    POISON(piece, size);
}

void *pool_grow(struct pool *pool, void *items, size_t item_size, size_t *capacity, size_t wanted)
{
    size_t grown = wanted > 2 * *capacity ? wanted : 2 * *capacity;
    if (grown > SIZE_MAX / item_size)
        pool_exhaust(pool);
    void *moved = pool_take(pool, grown * item_size);
    if (*capacity) {
        memcpy(moved, items, *capacity * item_size);
        pool_give(pool, items, *capacity * item_size);
    }
    *capacity = grown;
    return moved;
}

void pool_fini(struct pool *pool)
{
    while (pool->regions) {
        struct pool_region *region = pool->regions;
        pool->regions = region->next;
        free(region->allocation);
    }
    *pool = (struct pool){0};
}
