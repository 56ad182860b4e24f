#include "devs/block.h"

#include <inttypes.h>

void block_refuse(const dohs_ctx *ctx, dohs_ref ref)
{
    dohs_fail((dohs_ctx *)ctx, "block %" PRIu64 " does not exist: it was freed, or never allocated", ref);
}

void block_refuse_range(const dohs_ctx *ctx, dohs_ref ref, size_t offset, size_t size)
{
    dohs_fail((dohs_ctx *)ctx, "%zu bytes at offset %zu go past the end of a block of %zu bytes", size,
              offset, block_find(ctx, ref)->size);
}

/* An empty block has an address too. */
static size_t footprint(size_t size)
{
    return size ? pool_capacity(size) : POOL_GRAIN;
}

/* Asking for too much fails only the event, which may yet be rolled back. */
void *store_acquire(dohs_ctx *ctx, size_t size)
{
    if (size > MAX_BLOCK_SIZE)
        dohs_fail(ctx, "a block of %zu bytes is larger than the limit of %" PRIu64, size, MAX_BLOCK_SIZE);
    void *memory = pool_try_zeroed(&ctx->pool, footprint(size));
    if (!memory)
        dohs_fail(ctx, "out of memory for a block of %zu bytes", size);
    if (ctx->journal)
        ctx->journal->acquired(ctx->journal, memory, footprint(size));
    return memory;
}

void store_retire(dohs_ctx *ctx, void *memory, size_t size)
{
    if (ctx->journal)
        ctx->journal->retired(ctx->journal, memory, footprint(size));
    else
        pool_give(&ctx->pool, memory, footprint(size));
}

static size_t store_size(uint32_t capacity)
{
    return sizeof(struct store) + capacity * sizeof(struct block);
}

struct store *store_grow(dohs_ctx *ctx)
{
    struct store *old = ctx->simulator->store;
    if (old && old->capacity > UINT32_MAX / 2)
        dohs_fail(ctx, "an atomic model may have at most %u blocks", old->capacity);
    uint32_t capacity = !old ? 0 : old->capacity ? 2 * old->capacity : 2;
    struct store *store = store_acquire(ctx, store_size(capacity));
    if (old) {
        memcpy(store, old, store_size(old->capacity));
        store_retire(ctx, old, store_size(old->capacity));
    }
    store->capacity = capacity;
    ctx_changing(ctx, &ctx->simulator->store, sizeof(struct store *));
    return ctx->simulator->store = store;
}

void *store_take(struct pool *pool, size_t size)
{
    return pool_take_zeroed(pool, footprint(size));
}

struct store *store_create(struct pool *pool, uint32_t count)
{
    uint32_t capacity = 2;
    while (capacity < count)
        capacity *= 2;
    struct store *store = store_take(pool, store_size(capacity));
    store->count = count;
    store->capacity = capacity;
    return store;
}

void block_replace(struct pool *pool, struct block *block, const void *bytes, size_t size)
{
    unsigned char *data = store_take(pool, size);
    copy_bytes(data, bytes, size);
    pool_give(pool, block->data, footprint(block->size));
    block->data = data;
    block->size = size;
}

static struct block *take_slot(dohs_ctx *ctx)
{
    struct store *store = ctx->simulator->store;
    while (!store || (!store->first_free && store->count == store->capacity))
        store = store_grow(ctx);
    ctx_changing(ctx, store, sizeof *store);
    if (!store->first_free) {
        store->slots[store->count] = (struct block){0};
        return &store->slots[store->count++];
    }
    struct block *block = &store->slots[store->first_free - 1];
    store->first_free = block->next_free;
    ctx_changing(ctx, block, sizeof *block);
    return block;
}

dohs_ref dohs_alloc(dohs_ctx *ctx, size_t size)
{
    ctx_require_transition(ctx, "dohs_alloc");
    unsigned char *data = store_acquire(ctx, size);
    struct block *block = take_slot(ctx);
    block->data = data;
    block->size = size;
    return (dohs_ref)block->generation << 32 | (dohs_ref)(block - ctx->simulator->store->slots + 1);
}

void dohs_free(dohs_ctx *ctx, dohs_ref ref)
{
    ctx_require_transition(ctx, "dohs_free");
    if (!ref)
        return;
    struct block *block = block_find(ctx, ref);
    struct store *store = ctx->simulator->store;
    store_retire(ctx, block->data, block->size);
    ctx_changing(ctx, block, sizeof *block);
    ctx_changing(ctx, store, sizeof *store);
    *block = (struct block){.generation = block->generation + 1, .next_free = store->first_free};
    store->first_free = (uint32_t)ref;
}

/* A block moves only when it leaves its size class, so growing it bit by bit takes linear time. */
dohs_ref dohs_resize(dohs_ctx *ctx, dohs_ref ref, size_t size)
{
    ctx_require_transition(ctx, "dohs_resize");
    if (!ref)
        return dohs_alloc(ctx, size);
    struct block *block = block_find(ctx, ref);
    size_t kept = size < block->size ? size : block->size;
    ctx_changing(ctx, block, sizeof *block);
    if (size > MAX_BLOCK_SIZE || footprint(size) != footprint(block->size)) {
        unsigned char *moved = memcpy(store_acquire(ctx, size), block->data, kept);
        store_retire(ctx, block->data, block->size);
        block->data = moved;
    } else {
        ctx_changing(ctx, block->data + kept, size - kept); /* an earlier, larger size may come back */
        memset(block->data + kept, 0, size - kept);
    }
    block->size = size;
    return ref;
}

size_t dohs_size(const dohs_ctx *ctx, dohs_ref ref)
{
    return ref ? block_find(ctx, ref)->size : 0;
}

const void *dohs_read(const dohs_ctx *ctx, dohs_ref ref)
{
    return block_find(ctx, ref)->data;
}

void *dohs_write(dohs_ctx *ctx, dohs_ref ref, size_t offset, size_t size)
{
    ctx_require_transition(ctx, "dohs_write");
    return block_write(ctx, ref, offset, size);
}
