/* The queues for authors. Each lives in one block, and saves only the items that an operation moves. */
#include "devs/block.h"

enum { FIRST_CAPACITY = 4, MAX_ITEMS = 1 << 30 };

static ALWAYS_INLINE void check_item(dohs_ctx *ctx, const char *call, size_t size, size_t held)
{
    if (UNLIKELY(size != held))
        dohs_fail(ctx, "%s: the item has %zu bytes, but the queue's items have %zu", call, size, held);
}

/* The capacity after this one. The first item sets the size of all. */
static uint32_t grown(dohs_ctx *ctx, const char *call, uint32_t capacity, uint32_t *item_size, size_t size)
{
    if (capacity >= MAX_ITEMS || size > MAX_MESSAGE_SIZE)
        dohs_fail(ctx, "%s: a queue holds at most %d items, of at most 1 GiB", call, MAX_ITEMS);
    if (capacity)
        return 2 * capacity;
    *item_size = (uint32_t)size;
    return FIRST_CAPACITY;
}

/* ---- A ring whose capacity is a power of two ---- */

static ALWAYS_INLINE size_t ring_offset(const dohs_fifo *fifo, size_t position)
{
    return ((fifo->first + position) & (fifo->capacity - 1)) * fifo->item_size;
}

/* Returns the old block, in which the item being pushed may lie. */
static dohs_ref grow_ring(dohs_ctx *ctx, dohs_fifo *fifo, size_t size)
{
    dohs_ref old = fifo->block;
    uint32_t capacity = grown(ctx, "dohs_fifo_push", fifo->capacity, &fifo->item_size, size);
    size_t bytes = (size_t)fifo->capacity * fifo->item_size, wrapped = (size_t)fifo->first * fifo->item_size;
    fifo->block = dohs_alloc(ctx, (size_t)capacity * fifo->item_size);
    if (old) {
        unsigned char *to = block_read(ctx, fifo->block, 0, bytes); /* new, so there is nothing to save */
        memcpy(to, block_read(ctx, old, wrapped, bytes - wrapped), bytes - wrapped);
        memcpy(to + bytes - wrapped, block_read(ctx, old, 0, wrapped), wrapped);
    }
    fifo->first = 0;
    fifo->capacity = capacity;
    return old;
}

void dohs_fifo_push(dohs_ctx *ctx, dohs_fifo *fifo, const void *item, size_t size)
{
    ctx_require_transition(ctx, "dohs_fifo_push");
    dohs_ref old = UNLIKELY(fifo->count == fifo->capacity) ? grow_ring(ctx, fifo, size) : 0;
    check_item(ctx, "dohs_fifo_push", size, fifo->item_size);
    copy_bytes(block_write(ctx, fifo->block, ring_offset(fifo, fifo->count++), size), item, size);
    if (UNLIKELY(old))
        dohs_free(ctx, old);
}

bool dohs_fifo_pop(dohs_ctx *ctx, dohs_fifo *fifo, void *item, size_t size)
{
    ctx_require_transition(ctx, "dohs_fifo_pop");
    if (!fifo->count)
        return false;
    if (item) {
        check_item(ctx, "dohs_fifo_pop", size, fifo->item_size);
        copy_bytes(item, block_read(ctx, fifo->block, ring_offset(fifo, 0), size), size);
    }
    fifo->first = (fifo->first + 1) & (fifo->capacity - 1);
    fifo->count--;
    return true;
}

const void *dohs_fifo_peek(const dohs_ctx *ctx, const dohs_fifo *fifo, size_t position)
{
    if (position >= fifo->count)
        return NULL;
    return block_read(ctx, fifo->block, ring_offset(fifo, position), fifo->item_size);
}

void dohs_fifo_clear(dohs_ctx *ctx, dohs_fifo *fifo)
{
    dohs_free(ctx, fifo->block);
    *fifo = (dohs_fifo){0};
}

/* ---- A binary heap ---- */

struct ranked {
    double key;
    uint64_t push; /* breaks ties */
    unsigned char item[];
};

static ALWAYS_INLINE size_t stride_of(const dohs_heap *heap)
{
    return sizeof(struct ranked) + ((size_t)heap->item_size + 7) / 8 * 8;
}

static ALWAYS_INLINE struct ranked *ranked_at(unsigned char *items, size_t stride, size_t position)
{
    return (struct ranked *)(void *)(items + position * stride);
}

static ALWAYS_INLINE bool ranks_before(const struct ranked *a, const struct ranked *b)
{
    return a->key < b->key || (a->key == b->key && a->push < b->push);
}

static ALWAYS_INLINE void overwrite(dohs_ctx *ctx, struct ranked *to, const struct ranked *from,
                                    size_t stride)
{
    ctx_changing(ctx, to, stride);
    copy_bytes(to, from, stride);
}

/* Returns the old block, in which the item being pushed may lie. */
static dohs_ref grow_heap(dohs_ctx *ctx, dohs_heap *heap, size_t size)
{
    dohs_ref old = heap->block;
    uint32_t capacity = grown(ctx, "dohs_heap_push", heap->count, &heap->item_size, size);
    size_t bytes = heap->count * stride_of(heap);
    heap->block = dohs_alloc(ctx, (capacity + 1) * stride_of(heap));
    if (old)
        memcpy(block_read(ctx, heap->block, 0, bytes), block_read(ctx, old, 0, bytes), bytes);
    return old;
}

/* The block always has a slot to spare after the items, where a new one waits while others make way. */
void dohs_heap_push(dohs_ctx *ctx, dohs_heap *heap, double key, const void *item, size_t size)
{
    ctx_require_transition(ctx, "dohs_heap_push");
    if (UNLIKELY(isnan(key)))
        dohs_fail(ctx, "dohs_heap_push: the key is NaN");
    size_t at = heap->count;
    bool is_full = !heap->block || block_find(ctx, heap->block)->size < (at + 2) * stride_of(heap);
    dohs_ref old = UNLIKELY(is_full) ? grow_heap(ctx, heap, size) : 0;
    check_item(ctx, "dohs_heap_push", size, heap->item_size);
    size_t stride = stride_of(heap);
    unsigned char *items = block_read(ctx, heap->block, 0, (at + 2) * stride);
    bool rises = at > 0 && key < ranked_at(items, stride, (at - 1) / 2)->key;
    struct ranked *added = ranked_at(items, stride, at + rises);
    ctx_changing(ctx, added, stride);
    *added = (struct ranked){.key = key, .push = heap->pushes++};
    copy_bytes(added->item, item, size);
    if (rises) {
        for (; at > 0 && key < ranked_at(items, stride, (at - 1) / 2)->key; at = (at - 1) / 2)
            overwrite(ctx, ranked_at(items, stride, at), ranked_at(items, stride, (at - 1) / 2), stride);
        overwrite(ctx, ranked_at(items, stride, at), added, stride);
    }
    heap->count++;
    if (UNLIKELY(old))
        dohs_free(ctx, old);
}

bool dohs_heap_pop(dohs_ctx *ctx, dohs_heap *heap, void *item, size_t size)
{
    ctx_require_transition(ctx, "dohs_heap_pop");
    if (!heap->count)
        return false;
    size_t stride = stride_of(heap), at = 0;
    unsigned char *items = block_read(ctx, heap->block, 0, heap->count * stride);
    if (item) {
        check_item(ctx, "dohs_heap_pop", size, heap->item_size);
        copy_bytes(item, ranked_at(items, stride, 0)->item, size);
    }
    size_t count = --heap->count;
    const struct ranked *last = ranked_at(items, stride, count);
    for (size_t child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count &&
                 ranks_before(ranked_at(items, stride, child + 1), ranked_at(items, stride, child));
        if (ranks_before(last, ranked_at(items, stride, child)))
            break;
        overwrite(ctx, ranked_at(items, stride, at), ranked_at(items, stride, child), stride);
    }
    if (count)
        overwrite(ctx, ranked_at(items, stride, at), last, stride);
    return true;
}

static ALWAYS_INLINE const struct ranked *top_of(const dohs_ctx *ctx, const dohs_heap *heap)
{
    return ranked_at(block_read(ctx, heap->block, 0, stride_of(heap)), 0, 0);
}

const void *dohs_heap_peek(const dohs_ctx *ctx, const dohs_heap *heap)
{
    return heap->count ? top_of(ctx, heap)->item : NULL;
}

double dohs_heap_key(const dohs_ctx *ctx, const dohs_heap *heap)
{
    return heap->count ? top_of(ctx, heap)->key : DOHS_NEVER;
}

void dohs_heap_clear(dohs_ctx *ctx, dohs_heap *heap)
{
    dohs_free(ctx, heap->block);
    *heap = (dohs_heap){0};
}
