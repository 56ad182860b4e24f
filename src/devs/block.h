/* The blocks of one atomic model. A dohs_ref is a slot's generation and its position + 1, so it depends on
 * nothing but that model's own committed calls, and a stale one is caught. */
#ifndef DOHS_DEVS_BLOCK_H
#define DOHS_DEVS_BLOCK_H

#include "devs/context.h"

#define MAX_BLOCK_SIZE (UINT64_C(1) << 40)

struct block {
    unsigned char *data; /* NULL while the slot is free */
    size_t size;
    uint32_t generation;
    uint32_t next_free; /* position + 1 */
};

/* What an atomic model holds outside its fixed state. */
struct store {
    struct tally *tallies;
    uint32_t count, capacity;
    uint32_t first_free; /* position + 1 */
    struct block slots[];
};

/* Zeroed memory that is given back if the running event is undone. */
void *store_acquire(dohs_ctx *ctx, size_t size);
/* Gives it back, once the running event has committed. */
void store_retire(dohs_ctx *ctx, void *memory, size_t size);
/* Makes the running p-simulator's store, with no slots, or doubles its slots. */
struct store *store_grow(dohs_ctx *ctx);
/* For restoring, outside any event: zeroed memory for a block or a tally, and a store of count slots. */
void *store_take(struct pool *pool, size_t size);
struct store *store_create(struct pool *pool, uint32_t count);
/* Gives a block new contents for good: no journal hears of it. */
void block_replace(struct pool *pool, struct block *block, const void *bytes, size_t size);

_Noreturn COLD void block_refuse(const dohs_ctx *ctx, dohs_ref ref);
_Noreturn COLD void block_refuse_range(const dohs_ctx *ctx, dohs_ref ref, size_t offset, size_t size);

/* NULL if there is no such block. */
static ALWAYS_INLINE struct block *store_find(struct store *store, dohs_ref ref)
{
    uint32_t position = (uint32_t)ref - 1;
    if (UNLIKELY(!store || position >= store->count || store->slots[position].generation != ref >> 32 ||
                 !store->slots[position].data))
        return NULL;
    return &store->slots[position];
}

static ALWAYS_INLINE struct block *block_find(const dohs_ctx *ctx, dohs_ref ref)
{
    struct block *block = store_find(ctx->simulator->store, ref);
    if (UNLIKELY(!block))
        block_refuse(ctx, ref);
    return block;
}

static ALWAYS_INLINE unsigned char *block_read(const dohs_ctx *ctx, dohs_ref ref, size_t offset, size_t size)
{
    const struct block *block = block_find(ctx, ref);
    if (UNLIKELY(offset > block->size || size > block->size - offset))
        block_refuse_range(ctx, ref, offset, size);
    return block->data + offset;
}

static ALWAYS_INLINE unsigned char *block_write(dohs_ctx *ctx, dohs_ref ref, size_t offset, size_t size)
{
    unsigned char *bytes = block_read(ctx, ref, offset, size);
    ctx_changing(ctx, bytes, size);
    return bytes;
}

#endif
