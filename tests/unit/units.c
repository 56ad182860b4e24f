#include "cli/units.h"
#include "unit.h"

static void rates_keep_three_digits(void)
{
    char text[UNITS_TEXT_SIZE];
    CU_ASSERT_STRING_EQUAL(spell_rate(0, text), "0");
    CU_ASSERT_STRING_EQUAL(spell_rate(999.4, text), "999");
    CU_ASSERT_STRING_EQUAL(spell_rate(999.6, text), "1 k");
    CU_ASSERT_STRING_EQUAL(spell_rate(12345678, text), "12.3 M");
}

static void durations_round_up_to_two_units(void)
{
    char text[UNITS_TEXT_SIZE];
    CU_ASSERT_STRING_EQUAL(spell_duration(0.2, text), "1 s");
    CU_ASSERT_STRING_EQUAL(spell_duration(59.5, text), "1 min 00 s");
    CU_ASSERT_STRING_EQUAL(spell_duration(7800, text), "2 h 10 min");
    CU_ASSERT_STRING_EQUAL(spell_duration(90000, text), "1 d 1 h");
    CU_ASSERT_STRING_EQUAL(spell_duration(1e300, text), "over a year");
}

static void efficiency_is_the_share_kept(void)
{
    CU_ASSERT_EQUAL(efficiency_percent(0, 0), 100);
    CU_ASSERT_EQUAL(efficiency_percent(30, 10), 75);
}

UNIT_SUITE(units, UNIT_TEST(rates_keep_three_digits), UNIT_TEST(durations_round_up_to_two_units),
           UNIT_TEST(efficiency_is_the_share_kept))
