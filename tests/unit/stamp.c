#include "devs/stamp.h"
#include "unit.h"

#include <float.h>
#include <math.h>

static void orders_by_time_then_tier_then_step(void)
{
    const stamp rising[] = {STAMP_INIT,
                            stamp_before(0),
                            stamp_at(0, 0),
                            stamp_at(DBL_TRUE_MIN, 0),
                            stamp_at(nextafter(1, 0), MAX_TIER),
                            stamp_before(1),
                            stamp_at(1, 0),
                            stamp_at(1, 0) + 1,
                            stamp_at(1, 0) + 2 * (stamp)MAX_STEPS + 2,
                            stamp_at(1, 1),
                            stamp_at(1, MAX_TIER),
                            stamp_at(DBL_MAX, MAX_TIER),
                            STAMP_NEVER,
                            STAMP_FINISH};
    for (size_t i = 1; i < sizeof rising / sizeof *rising; i++) {
        CU_ASSERT(rising[i - 1] < rising[i]);
        CU_ASSERT(stamp_min(rising[i], rising[i - 1]) == rising[i - 1]);
        CU_ASSERT(stamp_max(rising[i], rising[i - 1]) == rising[i]);
    }
}

static void alternates_outputs_and_transitions(void)
{
    stamp at = stamp_at(2.5, 0);
    for (uint32_t phase = 0; phase < 6; phase++, at = stamp_after(at)) {
        CU_ASSERT_EQUAL(stamp_is_transition(at), phase % 2);
        CU_ASSERT_EQUAL(stamp_step(at), phase / 2);
        CU_ASSERT_EQUAL(stamp_opens_instant(at), phase == 0);
        CU_ASSERT_EQUAL(stamp_time(at), 2.5);
    }
    CU_ASSERT_FALSE(stamp_opens_instant(stamp_at(2.5, 1)));
}

static void bounds_a_run_at_either_zero_and_at_infinity(void)
{
    CU_ASSERT(stamp_before(-0.0) == stamp_before(0));
    CU_ASSERT(stamp_before(INFINITY) == STAMP_NEVER);
}

UNIT_SUITE(stamps, UNIT_TEST(orders_by_time_then_tier_then_step),
           UNIT_TEST(alternates_outputs_and_transitions),
           UNIT_TEST(bounds_a_run_at_either_zero_and_at_infinity))
