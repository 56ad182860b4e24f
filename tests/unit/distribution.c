/* Each distribution against its law: Kolmogorov and Smirnov's distance, on a seeded stream. */
#include "trial.h"
#include "unit.h"

#include <stdio.h>

enum { DRAWS = 20000 };

enum law { BETWEEN, TRIANGULAR, ERLANG, GAMMA, LOGNORMAL, WEIBULL, POISSON, BERNOULLI, CHOICE };

struct example {
    enum law law;
    double a, b, c;
    const char *reason; /* why it is refused */
};

static const struct example *example;
static double draws[DRAWS];

static double draw(dohs_ctx *ctx)
{
    double a = example->a, b = example->b, c = example->c;
    switch (example->law) {
    case BETWEEN:
        return dohs_between(ctx, a, b);
    case TRIANGULAR:
        return dohs_triangular(ctx, a, b, c);
    case ERLANG:
        return dohs_erlang(ctx, (int)a, b);
    case GAMMA:
        return dohs_gamma(ctx, a, b);
    case LOGNORMAL:
        return dohs_lognormal(ctx, a, b);
    case WEIBULL:
        return dohs_weibull(ctx, a, b);
    case POISSON:
        return (double)dohs_poisson(ctx, a);
    case BERNOULLI:
        return dohs_bernoulli(ctx, a);
    default:
        return (double)dohs_choice(ctx, (const double[]){a, b, c}, 3);
    }
}

static double normal_below(double z)
{
    return erfc(-z / M_SQRT2) / 2;
}

/* The regularised lower incomplete gamma function, by its series. */
static double gamma_below(double shape, double x)
{
    double term = exp(shape * log(x) - x - lgamma(shape + 1)), sum = 0;
    for (int i = 1; term > 1e-15 * sum; i++) {
        sum += term;
        term *= x / (shape + i);
    }
    return sum;
}

static double poisson_below(double mean, double k)
{
    if (mean > 1e6)
        return normal_below((k + 0.5 - mean) / sqrt(mean));
    return k < 0 ? 0 : 1 - gamma_below(k + 1, mean);
}

/* The chance of x or less. */
static double below(double x)
{
    double a = example->a, b = example->b, c = example->c;
    switch (example->law) {
    case BETWEEN:
        return (x - a) / (b - a);
    case TRIANGULAR:
        return x < b ? (x - a) * (x - a) / ((c - a) * (b - a)) : 1 - (c - x) * (c - x) / ((c - a) * (c - b));
    case ERLANG:
        return gamma_below(a, x * a / b);
    case GAMMA:
        return gamma_below(a, x / b);
    case LOGNORMAL:
        return normal_below((log(x) - a) / b);
    case WEIBULL:
        return 1 - exp(-pow(x / b, a));
    case POISSON:
        return poisson_below(a, x);
    case BERNOULLI:
        return (x >= 0) * (1 - a) + (x >= 1) * a;
    default:
        return ((x >= 0) * a + (x >= 1) * b + (x >= 2) * c) / (a + b + c);
    }
}

static double draw_all(dohs_ctx *ctx, void *state)
{
    (void)state;
    for (size_t i = 0; i < DRAWS; i++)
        draws[i] = draw(ctx);
    return DOHS_NEVER;
}

LONE_MODEL(drawing, .init = draw_all)

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void draw_sorted(void)
{
    dohs_sim *sim = trial_load(drawing, 0, NULL);
    UNIT_REQUIRE(dohs_sim_run(sim, DOHS_NEVER) == DOHS_OK);
    dohs_sim_destroy(sim);
    qsort(draws, DRAWS, sizeof *draws, ascending);
}

static double distance_from_law(void)
{
    double step = example->law >= POISSON, distance = 0;
    for (size_t first = 0, end = 0; first < DRAWS; first = end) {
        while (end < DRAWS && draws[end] == draws[first])
            end++;
        double at = below(draws[first]), before = step > 0 ? below(draws[first] - step) : at;
        UNIT_REQUIRE(at >= 0 && at <= 1 + 1e-9 && (step == 0 || at > before));
        distance = fmax(distance, fmax(fabs((double)end / DRAWS - at), fabs((double)first / DRAWS - before)));
    }
    return distance;
}

#define FOR_EACH_EXAMPLE(list)                                                                               \
    for (example = (list); example < (list) + sizeof(list) / sizeof *(list); example++)

static const struct example sound[] = {
    {BETWEEN, -3, 5, 0, NULL},   {TRIANGULAR, 1, 2, 7, NULL},       {TRIANGULAR, -1, -1, 0, NULL},
    {TRIANGULAR, 0, 4, 4, NULL}, {ERLANG, 1, 3, 0, NULL},           {ERLANG, 7, 2, 0, NULL},
    {GAMMA, 0.05, 1, 0, NULL},   {GAMMA, 0.7, 3, 0, NULL},          {GAMMA, 2.5, 0.1, 0, NULL},
    {GAMMA, 300, 2, 0, NULL},    {LOGNORMAL, -1, 0.75, 0, NULL},    {WEIBULL, 0.5, 2, 0, NULL},
    {WEIBULL, 3, 10, 0, NULL},   {POISSON, 0.3, 0, 0, NULL},        {POISSON, 9.9, 0, 0, NULL},
    {POISSON, 10, 0, 0, NULL},   {POISSON, 33.7, 0, 0, NULL},       {POISSON, 2000, 0, 0, NULL},
    {POISSON, 1e13, 0, 0, NULL}, {BERNOULLI, 0.3, 0, 0, NULL},      {CHOICE, 1, 2.5, 4, NULL},
    {CHOICE, 3, 0, 1, NULL},     {CHOICE, 1e-300, 1e-300, 0, NULL},
};

static void each_follows_its_law(void)
{
    const double bound = 1.95 / sqrt(DRAWS); /* passed once in a thousand seeds */
    FOR_EACH_EXAMPLE (sound) {
        draw_sorted();
        double distance = distance_from_law();
        if (distance >= bound)
            printf("# example %td is at a distance of %g\n", example - sound, distance);
        CU_ASSERT(distance < bound);
    }
}

/* The value is in c, where the law has room for it. */
static const struct example certain[] = {
    {BETWEEN, 2, 2, 2, NULL},    {BETWEEN, 1, 1 + DBL_EPSILON, 1, NULL},
    {TRIANGULAR, 3, 3, 3, NULL}, {ERLANG, 3, 0, 0, NULL},
    {GAMMA, 2, 0, 0, NULL},      {LOGNORMAL, 0, 0, 1, NULL},
    {WEIBULL, 1e-9, 0, 0, NULL}, {POISSON, 0, 0, 0, NULL},
    {BERNOULLI, 0, 0, 0, NULL},  {BERNOULLI, 1, 0, 1, NULL},
    {CHOICE, 0, 0, 2, NULL},
};

static void a_law_without_spread_gives_one_value(void)
{
    FOR_EACH_EXAMPLE (certain) {
        draw_sorted();
        CU_ASSERT(draws[0] == example->c && draws[DRAWS - 1] == example->c);
    }
}

static const struct example impossible[] = {
    {BETWEEN, 2, 1, 0, "dohs_between: the high end"},
    {BETWEEN, NAN, 1, 0, "low end must be finite, not nan"},
    {BETWEEN, -DBL_MAX, DBL_MAX, 0, "finite width"},
    {TRIANGULAR, 0, 3, 2, "mode must lie"},
    {TRIANGULAR, 0, 1, INFINITY, "high end"},
    {ERLANG, 0, 1, 0, "1 phase or more, not 0"},
    {ERLANG, 2, -1, 0, "mean"},
    {GAMMA, 0, 1, 0, "dohs_gamma: the shape"},
    {GAMMA, 1, NAN, 0, "scale"},
    {GAMMA, INFINITY, 1, 0, "shape"},
    {LOGNORMAL, NAN, 1, 0, "mu"},
    {LOGNORMAL, 0, -1, 0, "sigma"},
    {WEIBULL, -1, 1, 0, "dohs_weibull: the shape"},
    {WEIBULL, 1, -1, 0, "scale"},
    {POISSON, -1, 0, 0, "mean"},
    {POISSON, 1e16, 0, 0, "1e15"},
    {BERNOULLI, 1.5, 0, 0, "from 0 to 1, not 1.5"},
    {BERNOULLI, NAN, 0, 0, "probability"},
    {CHOICE, 0, 0, 0, "sum"},
    {CHOICE, 1, -1, 1, "each weight"},
    {CHOICE, DBL_MAX, DBL_MAX, 0, "sum"},
};

static void draw_in_finish(dohs_ctx *ctx, const void *state)
{
    (void)state;
    draw(ctx);
}

static double choose_from_none(dohs_ctx *ctx, void *state)
{
    (void)state;
    return (double)dohs_choice(ctx, NULL, 0);
}

LONE_MODEL(drawing_late, .finish = draw_in_finish)
LONE_MODEL(choosing_from_none, .init = choose_from_none)

static void impossible_draws_are_refused(void)
{
    FOR_EACH_EXAMPLE (impossible)
        CU_ASSERT(trial_fails(drawing, 0, example->reason));
    FOR_EACH_EXAMPLE (certain)
        CU_ASSERT(trial_fails(drawing_late, 0, "finish called dohs_"));
    CU_ASSERT(trial_fails(choosing_from_none, 0, "no weights"));
}

UNIT_SUITE(distribution, UNIT_TEST(each_follows_its_law), UNIT_TEST(a_law_without_spread_gives_one_value),
           UNIT_TEST(impossible_draws_are_refused))
