/* The streams are seeded, so each test always sees the same sample. The bounds are five standard errors. */
#include "base/random.h"
#include "unit.h"

#include <math.h>
#include <stdbool.h>

enum { DRAWS = 2000000, BINS = 512 };

struct distribution {
    double (*draw)(struct random *);
    double (*below)(double x); /* the probability of a value under x */
    double mean, variance, kurtosis;
};

static bool is_plausible(double observed, double expected, double variance)
{
    return fabs(observed - expected) < 5 * sqrt(variance);
}

static bool is_even(const unsigned counts[BINS], double draws)
{
    double expected = draws / BINS, chi_square = 0;
    for (size_t i = 0; i < BINS; i++)
        chi_square += (counts[i] - expected) * (counts[i] - expected) / expected;
    return is_plausible(chi_square, BINS - 1, 2 * (BINS - 1));
}

static void check(struct distribution law)
{
    enum { TAILS = 3 };
    const double tails[TAILS] = {1e-3, 2e-4, 2e-5}; /* the last two lie past the ziggurat's base */
    unsigned counts[BINS] = {0}, low[TAILS] = {0}, high[TAILS] = {0};
    double sum = 0, squares = 0;
    struct random random = random_stream(1, 2);
    for (int i = 0; i < DRAWS; i++) {
        double x = law.draw(&random), p = law.below(x);
        UNIT_REQUIRE(p >= 0 && p < 1);
        sum += x;
        squares += (x - law.mean) * (x - law.mean);
        counts[(size_t)(p * BINS)]++;
        for (size_t t = 0; t < TAILS; t++) {
            low[t] += p < tails[t];
            high[t] += 1 - p < tails[t];
        }
    }
    CU_ASSERT(is_plausible(sum / DRAWS, law.mean, law.variance / DRAWS));
    CU_ASSERT(is_plausible(squares / DRAWS / law.variance, 1, (law.kurtosis - 1) / DRAWS));
    CU_ASSERT(is_even(counts, DRAWS));
    for (size_t t = 0; t < TAILS; t++) {
        CU_ASSERT(is_plausible(low[t], tails[t] * DRAWS, tails[t] * DRAWS));
        CU_ASSERT(is_plausible(high[t], tails[t] * DRAWS, tails[t] * DRAWS));
    }
}

static double draw_uniform(struct random *random)
{
    return random_uniform(random);
}

static double draw_exponential(struct random *random)
{
    return random_exponential(random);
}

static double uniform_below(double x)
{
    return x;
}

static double exponential_below(double x)
{
    return -expm1(-x);
}

static double normal_below(double x)
{
    return erfc(-x / M_SQRT2) / 2;
}

static void uniform_has_its_moments_shape_and_tails(void)
{
    check((struct distribution){draw_uniform, uniform_below, 0.5, 1.0 / 12, 1.8});
    CU_ASSERT(unit_interval(0) == 0 && unit_interval(UINT64_MAX) < 1);
}

static void exponential_has_its_moments_shape_and_tails(void)
{
    check((struct distribution){draw_exponential, exponential_below, 1, 1, 9});
}

static void normal_has_its_moments_shape_and_tails(void)
{
    check((struct distribution){random_normal, normal_below, 0, 1, 3});
}

/* A mistyped width would bias one layer in 256, which no sample of this size shows. */
static void ziggurat_layers_have_equal_areas(void)
{
    const double *x = ziggurat_widths;
    double area = (x[1] + 1) * exp(-x[1]);
    CU_ASSERT_DOUBLE_EQUAL(x[0] * exp(-x[1]), area, 1e-13);
    for (size_t i = 1; i < ZIGGURAT_LAYERS; i++)
        CU_ASSERT_DOUBLE_EQUAL(x[i] * (exp(-x[i + 1]) - exp(-x[i])), area, 1e-13);
}

/* With this bound, scaling a word makes half the values multiples of 3, and a remainder makes half small. */
static void below_has_no_bias(void)
{
    enum { COUNT = 100000 };
    const uint64_t bound = UINT64_C(3) << 62;
    unsigned multiples = 0, small = 0;
    struct random random = random_stream(3, 4);
    for (int i = 0; i < COUNT; i++) {
        uint64_t value = random_below(&random, bound);
        UNIT_REQUIRE(value < bound && random_below(&random, 1) == 0);
        multiples += value % 3 == 0;
        small += value < bound / 3;
    }
    CU_ASSERT(is_plausible(multiples, COUNT / 3.0, COUNT * 2 / 9.0));
    CU_ASSERT(is_plausible(small, COUNT / 3.0, COUNT * 2 / 9.0));
}

static uint64_t first_bin(uint64_t seed, uint64_t name)
{
    struct random random = random_stream(seed, name);
    return random_below(&random, BINS);
}

static void neighbouring_streams_are_unrelated(void)
{
    enum { COUNT = 100000 };
    unsigned by_name[BINS] = {0}, by_seed[BINS] = {0}, swapped[BINS] = {0};
    for (uint64_t i = 0; i < COUNT; i++) {
        by_name[first_bin(1, 2 * i) ^ first_bin(1, 2 * i + 1)]++;
        by_seed[first_bin(1, i) ^ first_bin(2, i)]++;
        swapped[first_bin(0, i + 1) ^ first_bin(i + 1, 0)]++;
    }
    CU_ASSERT(is_even(by_name, COUNT));
    CU_ASSERT(is_even(by_seed, COUNT));
    CU_ASSERT(is_even(swapped, COUNT));
}

UNIT_SUITE(random, UNIT_TEST(uniform_has_its_moments_shape_and_tails),
           UNIT_TEST(exponential_has_its_moments_shape_and_tails),
           UNIT_TEST(normal_has_its_moments_shape_and_tails), UNIT_TEST(ziggurat_layers_have_equal_areas),
           UNIT_TEST(below_has_no_bias), UNIT_TEST(neighbouring_streams_are_unrelated))
