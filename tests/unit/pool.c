#include "base/pool.h"
#include "unit.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static bool is_filled(const unsigned char *bytes, size_t size, unsigned char value)
{
    return bytes[0] == value && memcmp(bytes, bytes + 1, size - 1) == 0;
}

/* Every small size, and then steps that fall in every class. */
static size_t next_size(size_t size)
{
    return size + (size <= POOL_SMALL ? 1 : size / 9);
}

static void wastes_at_most_a_quarter(void)
{
    for (size_t size = 1; size < 4 * POOL_HUGE; size = next_size(size)) {
        size_t capacity = pool_capacity(size);
        CU_ASSERT(capacity >= size && capacity < size + size / 4 + POOL_GRAIN);
        CU_ASSERT_EQUAL(pool_capacity(capacity), capacity);
    }
}

static void reuses_a_piece_for_any_size_of_its_class(void)
{
    struct pool pool = {0};
    for (size_t size = 1; size <= POOL_HUGE; size = next_size(size)) {
        void *piece = pool_take(&pool, size);
        pool_give(&pool, piece, size);
        CU_ASSERT_PTR_EQUAL(pool_take(&pool, pool_capacity(size)), piece);
    }
    pool_fini(&pool);
}

static void live_pieces_are_aligned_and_never_overlap(void)
{
    enum { SLOTS = 200 };
    unsigned char *pieces[SLOTS] = {0};
    size_t sizes[SLOTS] = {0};
    unsigned short seed[3] = {1, 2, 3};
    struct pool pool = {0};
    for (int i = 0; i < 4000; i++) {
        unsigned char slot = (unsigned char)(nrand48(seed) % SLOTS);
        if (pieces[slot]) {
            CU_ASSERT(is_filled(pieces[slot], sizes[slot], slot));
            pool_give(&pool, pieces[slot], sizes[slot]);
        }
        long bits = i % 50 ? nrand48(seed) % 14 : 21;
        sizes[slot] = 1 + (size_t)nrand48(seed) % ((size_t)1 << bits);
        pieces[slot] = pool_take(&pool, sizes[slot]);
        CU_ASSERT_EQUAL((uintptr_t)pieces[slot] % POOL_GRAIN, 0);
        memset(pieces[slot], slot, sizes[slot]);
    }
    pool_fini(&pool);
}

static void zeroes_a_piece_that_was_used(void)
{
    struct pool pool = {0};
    for (size_t size = 1; size < 4 * POOL_HUGE; size *= 3) {
        pool_give(&pool, memset(pool_take(&pool, size), 0xff, size), size);
        CU_ASSERT(is_filled(pool_take_zeroed(&pool, size), size, 0));
    }
    pool_fini(&pool);
}

static void a_growing_array_keeps_its_items(void)
{
    enum { COUNT = 300000 };
    struct pool pool = {0};
    size_t *items = NULL, capacity = 0, moves = 0, kept = 0;
    for (size_t i = 0; i < COUNT; i++) {
        if (i == capacity) {
            items = pool_grow(&pool, items, sizeof *items, &capacity, i + 1);
            moves++;
        }
        items[i] = i;
    }
    for (size_t i = 0; i < COUNT; i++)
        kept += items[i] == i;
    CU_ASSERT_EQUAL(kept, COUNT);
    CU_ASSERT(moves <= 20);
    pool_fini(&pool);
}

static bool jumps_when_growing_to(struct pool *pool, size_t count)
{
    jmp_buf exhausted;
    size_t capacity = 0;
    pool->exhausted = &exhausted;
    bool jumped = true;
    if (!setjmp(exhausted)) {
        pool_grow(pool, NULL, 16, &capacity, count);
        jumped = false;
    }
    pool->exhausted = NULL;
    return jumped;
}

static void survives_impossible_sizes(void)
{
    struct pool pool = {0};
    CU_ASSERT_PTR_NULL(pool_try(&pool, SIZE_MAX));
    CU_ASSERT_PTR_NULL(pool_try(&pool, SIZE_MAX / 2));
    CU_ASSERT(jumps_when_growing_to(&pool, SIZE_MAX / 64));
    CU_ASSERT(jumps_when_growing_to(&pool, SIZE_MAX / 16 + 2)); /* the size in bytes wraps round to 16 */
    CU_ASSERT_STRING_EQUAL(pool_copy_text(&pool, "still usable"), "still usable");
    pool_fini(&pool);
}

UNIT_SUITE(pool, UNIT_TEST(wastes_at_most_a_quarter), UNIT_TEST(reuses_a_piece_for_any_size_of_its_class),
           UNIT_TEST(live_pieces_are_aligned_and_never_overlap), UNIT_TEST(zeroes_a_piece_that_was_used),
           UNIT_TEST(a_growing_array_keeps_its_items), UNIT_TEST(survives_impossible_sizes))
