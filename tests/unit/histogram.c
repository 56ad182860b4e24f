#include "trial.h"
#include "unit.h"

enum { RECORDERS = 4, EACH = 2500, COUNT = RECORDERS * EACH };
enum spread { WIDE, WHOLE, NARROW };

static double values[COUNT];
static enum spread spread;

static double draw(dohs_ctx *ctx)
{
    if (spread == WHOLE)
        return (double)dohs_below(ctx, 513) - 256;
    if (spread == NARROW)
        return dohs_between(ctx, 1, 1.001);
    double sign = (double)dohs_below(ctx, 3) - 1;
    return sign * exp(dohs_between(ctx, -700, 320));
}

static double record_all(dohs_ctx *ctx, void *state)
{
    (void)state;
    for (size_t i = dohs_index(ctx) * EACH; i < (dohs_index(ctx) + 1) * EACH; i++) {
        values[i] = draw(ctx);
        dohs_histogram(ctx, "x", values[i]);
    }
    return DOHS_NEVER;
}

static void recorders(dohs_component *root)
{
    dohs_add_array(root, &(dohs_atomic){.init = record_all}, NULL, RECORDERS, "recorder");
}

static int by_size(const void *a, const void *b)
{
    double difference = *(const double *)a - *(const double *)b;
    return difference < 0 ? -1 : difference > 0;
}

static void check_bins(const dohs_statistic *shown)
{
    size_t passed = 0;
    for (const dohs_bin *bin = shown->bins; bin < shown->bins + shown->bin_count; bin++) {
        UNIT_REQUIRE(bin->count > 0 && passed + bin->count <= COUNT);
        CU_ASSERT(bin->low < bin->value && bin->value < bin->high);
        CU_ASSERT(bin == shown->bins || bin[-1].high <= bin->low);
        CU_ASSERT(bin->low <= values[passed] && values[passed + bin->count - 1] <= bin->high);
        passed += bin->count;
    }
    CU_ASSERT_EQUAL(passed, COUNT);
}

static void compare_with_sorting(enum spread chosen, double error)
{
    spread = chosen;
    dohs_sim *sim = trial_load(recorders, 0, NULL);
    UNIT_REQUIRE(dohs_sim_run(sim, DOHS_NEVER) == DOHS_OK);
    const dohs_statistic *shown = dohs_sim_statistic(sim, 0);
    qsort(values, COUNT, sizeof *values, by_size);
    check_bins(shown);
    for (size_t rank = 1; rank <= COUNT; rank += 7) {
        double found = dohs_statistic_quantile(shown, (double)rank / COUNT), exact = values[rank - 1];
        CU_ASSERT(fabs(found - exact) <= error * fabs(exact) && found >= shown->min && found <= shown->max);
    }
    CU_ASSERT(dohs_statistic_quantile(shown, 0) == values[0]);
    CU_ASSERT(dohs_statistic_quantile(shown, 1) == values[COUNT - 1]);
    CU_ASSERT(isnan(dohs_statistic_quantile(shown, 1.5)) && isnan(dohs_statistic_quantile(shown, NAN)));
    dohs_sim_destroy(sim);
}

static void quantiles_keep_their_accuracy_at_any_size_and_sign(void)
{
    compare_with_sorting(WIDE, DOHS_QUANTILE_ERROR);
    compare_with_sorting(NARROW, DOHS_QUANTILE_ERROR);
}

static void whole_numbers_up_to_256_are_exact(void)
{
    compare_with_sorting(WHOLE, 0);
}

UNIT_SUITE(histogram, UNIT_TEST(quantiles_keep_their_accuracy_at_any_size_and_sign),
           UNIT_TEST(whole_numbers_up_to_256_are_exact))
