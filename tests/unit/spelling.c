#include "base/spelling.h"
#include "unit.h"

#include <float.h>
#include <math.h>
#include <string.h>

static void spells_with_no_more_digits_than_needed(void)
{
    char text[REAL_TEXT_SIZE];
    CU_ASSERT_STRING_EQUAL(spell_real(0, text), "0");
    CU_ASSERT_STRING_EQUAL(spell_real(0.1, text), "0.1");
    CU_ASSERT_STRING_EQUAL(spell_real(1e21, text), "1e+21");
    CU_ASSERT_STRING_EQUAL(spell_real(1.0 / 3, text), "0.3333333333333333");
    CU_ASSERT_STRING_EQUAL(spell_real(0.1 + 0.2, text), "0.30000000000000004");
    CU_ASSERT_STRING_EQUAL(spell_real(-DBL_MAX, text), "-1.7976931348623157e+308");
    CU_ASSERT_STRING_EQUAL(spell_real(INFINITY, text), "inf");
}

static void every_real_reads_back(void)
{
    uint64_t bits = 1;
    for (int i = 0; i < 5000; i++) {
        bits = bits * 6364136223846793005U + 1442695040888963407U;
        double value, read;
        memcpy(&value, &bits, sizeof value);
        char text[REAL_TEXT_SIZE];
        CU_ASSERT(isnan(value) || (read_real(spell_real(value, text), &read) && read == value));
    }
}

static void refuses_what_is_not_wholly_a_real(void)
{
    const char *texts[] = {"", " ", "x", "1x", "1,5", "1 2", "nan", "1e999", "-1e999", "--1"};
    double value;
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        CU_ASSERT_FALSE(read_real(texts[i], &value));
}

static bool reads_as(const char *text, int64_t expected)
{
    int64_t value;
    return read_integer(text, &value) && value == expected;
}

static void reads_integers_exactly(void)
{
    CU_ASSERT(reads_as("010", 10));
    CU_ASSERT(reads_as("1e6", 1000000));
    CU_ASSERT(reads_as("-2.5e1", -25));
    CU_ASSERT(reads_as("9223372036854775807", INT64_MAX));
    CU_ASSERT(reads_as("-9223372036854775808", INT64_MIN));
}

static void refuses_what_is_not_an_exact_integer(void)
{
    const char *texts[] = {"", "1.5", "1e-1", "12k", "inf", "nan", "1e19", "9223372036854775808"};
    int64_t value;
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        CU_ASSERT_FALSE(read_integer(texts[i], &value));
}

static bool suggests(const char *typed, const char *expected)
{
    const char *names[] = {"level", "levels", "patients", "partition", "threads"};
    struct suggestion suggestion = {.typed = typed};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        suggestion_offer(&suggestion, names[i]);
    return strcmp(suggestion.name ? suggestion.name : "none", expected) == 0;
}

static void suggests_the_nearest_name(void)
{
    CU_ASSERT(suggests("thraeds", "threads"));
    CU_ASSERT(suggests("THREADS", "threads"));
    CU_ASSERT(suggests("levelss", "levels"));
    CU_ASSERT(suggests("part", "partition"));
}

static void suggests_nothing_far_fetched(void)
{
    char endless[1000] = {0};
    memset(endless, 't', sizeof endless - 1);
    CU_ASSERT(suggests("colour", "none"));
    CU_ASSERT(suggests("", "none"));
    CU_ASSERT(suggests(endless, "none"));
}

UNIT_SUITE(spelling, UNIT_TEST(spells_with_no_more_digits_than_needed), UNIT_TEST(every_real_reads_back),
           UNIT_TEST(refuses_what_is_not_wholly_a_real), UNIT_TEST(reads_integers_exactly),
           UNIT_TEST(refuses_what_is_not_an_exact_integer), UNIT_TEST(suggests_the_nearest_name),
           UNIT_TEST(suggests_nothing_far_fetched))
