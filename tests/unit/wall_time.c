#include "cli/wall_time.h"
#include "unit.h"

static double seconds_of(const char *text)
{
    uint64_t nanoseconds;
    return read_wall_time(text, &nanoseconds) ? (double)nanoseconds / 1e9 : -1;
}

static void reads_every_form_of_sbatch(void)
{
    CU_ASSERT_EQUAL(seconds_of("90"), 5400);
    CU_ASSERT_EQUAL(seconds_of("90:05"), 5405);
    CU_ASSERT_EQUAL(seconds_of("48:08:09"), 173289);
    CU_ASSERT_EQUAL(seconds_of("2-12"), 216000);
    CU_ASSERT_EQUAL(seconds_of("2-12:30"), 217800);
    CU_ASSERT_EQUAL(seconds_of("2-12:30:01"), 217801);
    CU_ASSERT_EQUAL(seconds_of("0"), 0);
    CU_ASSERT_EQUAL(seconds_of("UNLIMITED"), 0);
    CU_ASSERT_EQUAL(seconds_of("infinite"), 0);
}

static void reads_units(void)
{
    CU_ASSERT_EQUAL(seconds_of("90s"), 90);
    CU_ASSERT_EQUAL(seconds_of("0.25s"), 0.25);
    CU_ASSERT_EQUAL(seconds_of("1.5H"), 5400);
    CU_ASSERT_EQUAL(seconds_of("1d2h3m4s"), 93784);
    CU_ASSERT_EQUAL(seconds_of("0.0000000000001s"), 1e-9); /* not 0, which is no limit */
}

static void refuses_the_rest(void)
{
    const char *const texts[] = {"",        "1.5",       "-5",    "5-",    "5:", ":5",
                                 "1:2:3:4", "1-2:3:4:5", "1-2-3", "1:2-3", "s",  "1h30",
                                 "1m1h",    "1s1s",      "5ms",   "1e3",   " 5", "40000-0"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        CU_ASSERT_EQUAL(seconds_of(texts[i]), -1);
}

UNIT_SUITE(wall_time, UNIT_TEST(reads_every_form_of_sbatch), UNIT_TEST(reads_units),
           UNIT_TEST(refuses_the_rest))
