#include "devs/bins.h"

#include "devs/block.h"

#define HALF_BIN ((BIN_COUNT_MASK + 1) / 2)

/* Zero has one bin, whatever its sign. */
static uint64_t round_to_bin(double value)
{
    uint64_t bits = (time_bits(value) + HALF_BIN) & ~BIN_COUNT_MASK;
    return bits << 1 ? bits : 0;
}

dohs_bin bin_around(double value, uint64_t count)
{
    uint64_t size = time_bits(fabs(value));
    double outer = time_from_bits(size + HALF_BIN), inner = size ? time_from_bits(size - HALF_BIN) : -outer;
    return value < 0 ? (dohs_bin){value, -outer, -inner, count} : (dohs_bin){value, inner, outer, count};
}

static size_t bins_size(uint32_t capacity)
{
    return sizeof(struct bins) + capacity * sizeof(uint64_t);
}

static uint32_t capacity_for(uint32_t count)
{
    uint32_t capacity = 4;
    while (count > capacity / 4 * 3)
        capacity *= 2;
    return capacity;
}

/* The slot of this bin, or else the free one where it belongs. */
static uint64_t *find_slot(struct bins *bins, uint64_t bin)
{
    uint32_t spread = (uint32_t)(bin / (BIN_COUNT_MASK + 1)) * UINT32_C(0x9E3779B9);
    uint32_t at = (uint32_t)((uint64_t)spread * bins->capacity >> 32);
    while (bins->slots[at] && (bins->slots[at] ^ bin) > BIN_COUNT_MASK)
        at = (at + 1) & (bins->capacity - 1);
    return &bins->slots[at];
}

struct bins *bins_create(struct pool *pool, uint32_t count)
{
    struct bins *bins = store_take(pool, bins_size(capacity_for(count)));
    bins->capacity = capacity_for(count);
    return bins;
}

bool bins_put(struct bins *bins, uint64_t bin)
{
    uint64_t *slot = find_slot(bins, bin);
    if (*slot)
        return false;
    *slot = bin;
    bins->used++;
    return true;
}

/* The old table is retired whole, so growing saves no more than any other call. */
static COLD void grow(dohs_ctx *ctx, struct bins **bins)
{
    struct bins *old = *bins;
    uint32_t capacity = capacity_for(old ? old->used + 1 : 1);
    struct bins *grown = store_acquire(ctx, bins_size(capacity));
    grown->capacity = capacity;
    for (uint32_t i = 0; old && i < old->capacity; i++)
        if (old->slots[i])
            bins_put(grown, old->slots[i]);
    if (old)
        store_retire(ctx, old, bins_size(old->capacity));
    ctx_changing(ctx, bins, sizeof(struct bins *));
    *bins = grown;
}

bool bins_add(dohs_ctx *ctx, struct bins **bins, double value)
{
    uint64_t bin = round_to_bin(value);
    uint64_t *slot = *bins ? find_slot(*bins, bin) : NULL;
    if (!slot || !*slot) {
        if (!slot || (*bins)->used == (*bins)->capacity / 4 * 3) {
            grow(ctx, bins);
            slot = find_slot(*bins, bin);
        }
        ctx_changing(ctx, *bins, sizeof **bins);
        (*bins)->used++;
    } else if (UNLIKELY(bin_count(*slot) == BIN_COUNT_MASK)) {
        return false;
    }
    ctx_changing(ctx, slot, sizeof *slot);
    *slot = (*slot | bin) + 1;
    return true;
}
