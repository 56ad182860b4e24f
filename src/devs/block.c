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
static void *acquire(dohs_ctx *ctx, size_t size)
{
    if (size > MAX_BLOCK_SIZE)
        dohs_fail(ctx, "a block of %zu bytes is larger than the limit of %" PRIu64, size, MAX_BLOCK_SIZE);
    void *memory = pool_try(&ctx->pool, footprint(size));
    if (!memory)
        dohs_fail(ctx, "out of memory for a block of %zu bytes", size);
    if (ctx->journal)
        ctx->journal->acquired(ctx->journal, memory, footprint(size));
    return memory;
}

static void retire(dohs_ctx *ctx, void *memory, size_t size)
{
    if (ctx->journal)
        ctx->journal->retired(ctx->journal, memory, footprint(size));
    else
        pool_give(&ctx->pool, memory, footprint(size));
}

static size_t table_size(uint32_t capacity)
{
    return sizeof(struct block_table) + capacity * sizeof(struct block);
}

static struct block_table *grow_table(dohs_ctx *ctx)
{
    struct block_table *old = ctx->simulator->blocks;
    if (old && old->capacity > UINT32_MAX / 2)
        dohs_fail(ctx, "an atomic model may have at most %u blocks", old->capacity);
    uint32_t capacity = old ? 2 * old->capacity : 2;
    struct block_table *table = acquire(ctx, table_size(capacity));
    *table = (struct block_table){0};
    if (old) {
        memcpy(table, old, table_size(old->capacity));
        retire(ctx, old, table_size(old->capacity));
    }
    table->capacity = capacity;
    ctx_changing(ctx, &ctx->simulator->blocks, sizeof(struct block_table *));
    return ctx->simulator->blocks = table;
}

static struct block *take_slot(dohs_ctx *ctx)
{
    struct block_table *table = ctx->simulator->blocks;
    if (!table || (!table->first_free && table->count == table->capacity))
        table = grow_table(ctx);
    ctx_changing(ctx, table, sizeof *table);
    if (!table->first_free) {
        table->slots[table->count] = (struct block){0};
        return &table->slots[table->count++];
    }
    struct block *block = &table->slots[table->first_free - 1];
    table->first_free = block->next_free;
    ctx_changing(ctx, block, sizeof *block);
    return block;
}

dohs_ref dohs_alloc(dohs_ctx *ctx, size_t size)
{
    ctx_require_transition(ctx, "dohs_alloc");
    unsigned char *data = memset(acquire(ctx, size), 0, size);
    struct block *block = take_slot(ctx);
    block->data = data;
    block->size = size;
    return (dohs_ref)block->generation << 32 | (dohs_ref)(block - ctx->simulator->blocks->slots + 1);
}

void dohs_free(dohs_ctx *ctx, dohs_ref ref)
{
    ctx_require_transition(ctx, "dohs_free");
    if (!ref)
        return;
    struct block *block = block_find(ctx, ref);
    struct block_table *table = ctx->simulator->blocks;
    retire(ctx, block->data, block->size);
    ctx_changing(ctx, block, sizeof *block);
    ctx_changing(ctx, table, sizeof *table);
    *block = (struct block){.generation = block->generation + 1, .next_free = table->first_free};
    table->first_free = (uint32_t)ref;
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
        unsigned char *moved = memcpy(acquire(ctx, size), block->data, kept);
        retire(ctx, block->data, block->size);
        block->data = moved;
    } else {
        ctx_changing(ctx, block->data + kept, size - kept); /* an earlier, larger size may come back */
    }
    memset(block->data + kept, 0, size - kept);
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
