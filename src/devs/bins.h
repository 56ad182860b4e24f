/* One atomic model's histogram: a hash table of counts, so that it takes room only for the bins in use.
 * A bin holds the values that round to the same 8 significant bits. One word has both: the top of that
 * double, and the count in place of the bits that were rounded off. */
#ifndef DOHS_DEVS_BINS_H
#define DOHS_DEVS_BINS_H

#include "devs/context.h"

#define BIN_COUNT_MASK ((UINT64_C(1) << 45) - 1)
enum { MAX_BINS = 1 << 19 };

struct bins {
    uint32_t used, capacity;
    uint64_t slots[]; /* 0 is a free one */
};

static inline uint64_t bin_count(uint64_t bin)
{
    return bin & BIN_COUNT_MASK;
}

static inline double bin_value(uint64_t bin)
{
    return time_from_bits(bin & ~BIN_COUNT_MASK);
}

dohs_bin bin_around(double value, uint64_t count);

/* Counts a finite value, as part of the running event. *bins may be NULL. False if its bin is full. */
bool bins_add(dohs_ctx *ctx, struct bins **bins, double value);

/* For restoring, outside any event: a table with room for count, and a bin for it. False for a repeat. */
struct bins *bins_create(struct pool *pool, uint32_t count);
bool bins_put(struct bins *bins, uint64_t bin);

#endif
