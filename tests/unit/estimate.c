#include "cli/study/estimate.h"
#include "unit.h"

/* The chance of lying within t either way, by Simpson's rule over Student's density. */
static double covered(double t, double freedom)
{
    enum { STEPS = 4000 };
    double sum = 0, step = t / STEPS;
    for (int i = 0; i <= STEPS; i++) {
        double weight = i % STEPS ? 2 + 2 * (i % 2) : 1, x = i * step;
        sum += weight * pow(1 + x * x / freedom, -(freedom + 1) / 2);
    }
    return 2 * sum * step / 3 * exp(lgamma((freedom + 1) / 2) - lgamma(freedom / 2)) / sqrt(freedom * M_PI);
}

static void students_t_covers_95_percent(void)
{
    for (uint64_t freedom = 1; freedom < 10000; freedom += 1 + freedom / 8)
        CU_ASSERT_DOUBLE_EQUAL(covered(student_95(freedom), (double)freedom), 0.95, 1e-9);
    CU_ASSERT_DOUBLE_EQUAL(student_95(1), tan(0.475 * M_PI), 1e-12);
    CU_ASSERT_DOUBLE_EQUAL(student_95(999999), 1.959966, 1e-6);
}

static struct estimate estimate_of(const double *values, size_t count)
{
    struct moments moments = {0};
    for (size_t i = 0; i < count; i++)
        moments_add(&moments, values[i]);
    return moments_estimate(&moments);
}

static void an_interval_survives_a_large_offset(void)
{
    struct estimate estimate = estimate_of((const double[]){1e9 + 1, NAN, 1e9 + 2, 1e9 + 3}, 4);
    CU_ASSERT_EQUAL(estimate.runs, 3);
    CU_ASSERT_EQUAL(estimate.mean, 1e9 + 2);
    CU_ASSERT_EQUAL(estimate.deviation, 1);
    CU_ASSERT_DOUBLE_EQUAL(estimate.high - estimate.mean, 4.302653 / sqrt(3), 1e-6);
    CU_ASSERT_DOUBLE_EQUAL(estimate.mean - estimate.low, 4.302653 / sqrt(3), 1e-6);
}

static void too_few_or_infinite_values_give_no_interval(void)
{
    CU_ASSERT(isnan(estimate_of(NULL, 0).mean));
    struct estimate one = estimate_of((const double[]){5}, 1);
    CU_ASSERT(one.mean == 5 && isnan(one.deviation) && isnan(one.low) && isnan(one.high));
    struct estimate endless = estimate_of((const double[]){1, INFINITY, 2}, 3);
    CU_ASSERT(endless.mean == INFINITY && isnan(endless.low));
}

UNIT_SUITE(estimate, UNIT_TEST(students_t_covers_95_percent), UNIT_TEST(an_interval_survives_a_large_offset),
           UNIT_TEST(too_few_or_infinite_values_give_no_interval))
