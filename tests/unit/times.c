#include "base/spelling.h"
#include "unit.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static void expect_as_printf(double time)
{
    char quick[REAL_TEXT_SIZE];
    char slow[REAL_TEXT_SIZE];
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(slow, sizeof slow, "%.*g", digits, time);
        if (strtod(slow, NULL) == time)
            break;
    }
    UNIT_REQUIRE(strcmp(spell_real(time, quick), slow) == 0);
}

static void expect_with_neighbours(double time)
{
    expect_as_printf(nextafter(time, 0));
    expect_as_printf(time);
    expect_as_printf(nextafter(time, INFINITY));
}

static void uses_as_few_digits_as_read_back(void)
{
    char text[REAL_TEXT_SIZE];
    CU_ASSERT_STRING_EQUAL(spell_real(0, text), "0");
    CU_ASSERT_STRING_EQUAL(spell_real(1200, text), "1200");
    CU_ASSERT_STRING_EQUAL(spell_real(0.0025, text), "0.0025");
    CU_ASSERT_STRING_EQUAL(spell_real(1.0 / 3, text), "0.3333333333333333");
    CU_ASSERT_STRING_EQUAL(spell_real(0.1 + 0.2, text), "0.30000000000000004");
    CU_ASSERT_STRING_EQUAL(spell_real(1e15, text), "1e+15");
}

static void agrees_with_printf_around_powers(void)
{
    for (int power = -20; power < 60; power++) {
        expect_with_neighbours(ldexp(1, power));
        expect_with_neighbours(pow(10, power));
    }
}

/* Short binary fractions end in a 5, so they give the ties in rounding. */
static void agrees_with_printf_at_random(void)
{
    unsigned short seed[3] = {1, 2, 3};
    for (int i = 0; i < 10000; i++) {
        expect_as_printf(pow(10, erand48(seed) * 19 - 4));
        expect_with_neighbours(floor(erand48(seed) * 1e6) / pow(10, i % 9));
        expect_as_printf(ldexp(floor(erand48(seed) * 0x1p40), -(i % 20)));
    }
}

UNIT_SUITE(times, UNIT_TEST(uses_as_few_digits_as_read_back), UNIT_TEST(agrees_with_printf_around_powers),
           UNIT_TEST(agrees_with_printf_at_random))
