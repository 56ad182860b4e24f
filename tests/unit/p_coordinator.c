#include "devs/p_coordinator.h"
#include "unit.h"

enum { MOST = 64 };

static uint64_t earliest(const uint64_t *times, size_t count)
{
    uint64_t least = TIME_NEVER;
    for (size_t i = 0; i < count; i++)
        least = times[i] < least ? times[i] : least;
    return least;
}

/* Schedules, moves, cancels and takes at random, among few times so that ties are common. */
static bool agrees_with_a_search(uint32_t count, size_t width)
{
    struct p_coordinator tree[2 * MOST] = {0};
    struct p_simulator *simulators = calloc(count, sizeof *simulators);
    UNIT_REQUIRE(simulators);
    struct p_coordinators all = {tree, width, (char *)simulators};
    uint64_t times[MOST];
    for (uint32_t i = 0; i < count; i++) {
        simulators[i].tag = tag_make(i % MOST, i * sizeof *simulators);
        times[i] = TIME_NEVER;
    }
    unsigned short seed[3] = {1, 2, 3};
    bool agrees = true;
    for (int turn = 0; agrees && turn < 5000; turn++) {
        uint64_t least = earliest(times, count);
        long dice = nrand48(seed) % 12, place = nrand48(seed) % count;
        agrees = p_coordinators_next_time(&all) == least;
        if (agrees && dice >= 9 && least != TIME_NEVER) {
            place = p_coordinators_take(&all) - simulators;
            agrees = times[place] == least;
            times[place] = TIME_NEVER;
        } else {
            times[place] = dice < 7 ? time_bits((double)dice) : TIME_NEVER;
            p_coordinators_schedule(&all, &simulators[place], times[place]);
        }
    }
    free(simulators);
    return agrees;
}

static void always_know_the_next_p_simulator(void)
{
    CU_ASSERT(agrees_with_a_search(1, 1));
    CU_ASSERT(agrees_with_a_search(2, 2));
    CU_ASSERT(agrees_with_a_search(5, 8));
    CU_ASSERT(agrees_with_a_search(33, MOST));
    CU_ASSERT(agrees_with_a_search(MOST, MOST));
}

static void a_tag_holds_the_last_place_and_offset(void)
{
    uint64_t tag = tag_make(MAX_ATOMICS - 1, MAX_SIMULATOR_BYTES - OFFSET_UNIT);
    CU_ASSERT_EQUAL(tag_place(tag), MAX_ATOMICS - 1);
    CU_ASSERT_EQUAL((tag >> PLACE_BITS) * OFFSET_UNIT, MAX_SIMULATOR_BYTES - OFFSET_UNIT);
}

UNIT_SUITE(p_coordinators, UNIT_TEST(always_know_the_next_p_simulator),
           UNIT_TEST(a_tag_holds_the_last_place_and_offset))
