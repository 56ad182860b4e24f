#include "trial.h"
#include "unit.h"

#include <string.h>

enum { OBSERVERS = 10, EACH = 100, COUNT = OBSERVERS * EACH };
static const double OFFSET = 1e9; /* a plain sum of squares would lose the deviation */

/* Together they observe OFFSET + 1 ... OFFSET + COUNT, under names that share a buffer. */
static double observe(dohs_ctx *ctx, void *state)
{
    (void)state;
    char name[8];
    for (size_t i = 1; i <= EACH; i++) {
        memcpy(name, "ramp", sizeof "ramp");
        dohs_observe(ctx, name, OFFSET + (double)(dohs_index(ctx) * EACH + i));
        memcpy(name, "random", sizeof "random");
        dohs_observe(ctx, name, dohs_normal(ctx, 0, 1e6));
    }
    return DOHS_NEVER;
}

static void observe_once(dohs_ctx *ctx, const void *state)
{
    (void)state;
    if (dohs_index(ctx) == OBSERVERS - 1)
        dohs_observe(ctx, "alone", -3);
}

static void observers(dohs_component *root)
{
    dohs_atomic type = {.init = wait_one, .internal = observe, .finish = observe_once};
    dohs_add_array(root, &type, NULL, OBSERVERS, "observer");
}

static dohs_sim *run_on(unsigned threads)
{
    dohs_sim *sim = trial_load(observers, 0, NULL);
    dohs_sim_set_threads(sim, threads);
    dohs_sim_set_partition(sim, "scatter");
    UNIT_REQUIRE(dohs_sim_run(sim, DOHS_NEVER) == DOHS_OK && dohs_sim_statistic(sim, 2));
    return sim;
}

static void merges_by_name_and_sorts(void)
{
    dohs_sim *sim = run_on(1);
    const dohs_statistic *alone = dohs_sim_statistic(sim, 0), *ramp = dohs_sim_statistic(sim, 1);
    CU_ASSERT_STRING_EQUAL(alone->name, "alone");
    CU_ASSERT(alone->count == 1 && alone->mean == -3 && alone->deviation == 0 && alone->max == -3);
    CU_ASSERT_STRING_EQUAL(ramp->name, "ramp");
    CU_ASSERT(ramp->count == COUNT && ramp->min == OFFSET + 1 && ramp->max == OFFSET + COUNT);
    CU_ASSERT_DOUBLE_EQUAL(ramp->mean, OFFSET + (COUNT + 1) / 2.0, 1e-6);
    CU_ASSERT_DOUBLE_EQUAL(ramp->deviation, sqrt(COUNT * (COUNT + 1) / 12.0), 1e-6);
    CU_ASSERT_PTR_NULL(dohs_sim_statistic(sim, 3));
    dohs_sim_destroy(sim);
}

static void the_last_bit_depends_on_no_layout(void)
{
    dohs_sim *one = run_on(1), *three = run_on(3);
    const dohs_statistic *a = dohs_sim_statistic(one, 2), *b = dohs_sim_statistic(three, 2);
    CU_ASSERT(a->count == COUNT && b->count == COUNT && a->mean == b->mean && a->deviation == b->deviation);
    dohs_sim_destroy(one);
    dohs_sim_destroy(three);
}

static const struct {
    const char *name;
    double value;
    const char *reason;
} refused[] = {{"x", NAN, "NaN"}, {"x", -INFINITY, "inf"}, {"x", -1e160, "limit"},
               {"", 0, "name"},   {NULL, 0, "name"},       {"a\nb", 0, "name"}};

static double observe_badly(dohs_ctx *ctx, void *state)
{
    (void)state;
    dohs_observe(ctx, refused[variant_of(ctx)].name, refused[variant_of(ctx)].value);
    return DOHS_NEVER;
}

LONE_MODEL(misusing, .init = observe_badly)

static void bad_names_and_values_are_refused(void)
{
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
        CU_ASSERT(trial_fails(misusing, (int)i, refused[i].reason));
}

UNIT_SUITE(tally, UNIT_TEST(merges_by_name_and_sorts), UNIT_TEST(the_last_bit_depends_on_no_layout),
           UNIT_TEST(bad_names_and_values_are_refused))
