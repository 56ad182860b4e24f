/* Counters, levels, the warm-up, series and parts, on a model whose figures are easy to work out. */
#include "shelf.h"
#include "unit.h"

enum { BINS, CALLS, DEPTH, SEEN }; /* by name */

/* At each whole time t from 1, member m of the array records m + 1 times t, or holds that for t odd. */
static double tick(dohs_ctx *ctx, void *state)
{
    (void)state;
    double now = dohs_now(ctx), value = (double)(dohs_index(ctx) + 1) * now;
    dohs_observe(ctx, "seen", value);
    dohs_histogram(ctx, "bins", value);
    dohs_count(ctx, "calls", 2);
    dohs_level(ctx, "depth", 1000); /* for no time at all */
    dohs_level(ctx, "depth", fmod(now, 2) > 0 ? value : 0);
    return 1;
}

static void tickers(dohs_component *root)
{
    dohs_atomic type = {.init = wait_one, .internal = tick};
    dohs_add_array(dohs_add_coupled(root, NULL, NULL, "group"), &type, NULL, 2, "member");
}

static dohs_sim *load(double warmup, double interval)
{
    dohs_sim *sim = trial_load(tickers, 0, NULL);
    UNIT_REQUIRE(dohs_sim_set_warmup(sim, warmup) == DOHS_OK &&
                 dohs_sim_set_sample(sim, interval) == DOHS_OK);
    return sim;
}

static dohs_sim *run(double warmup, double interval, double until)
{
    dohs_sim *sim = load(warmup, interval);
    UNIT_REQUIRE(dohs_sim_run(sim, until) == DOHS_OK && dohs_sim_statistic(sim, SEEN));
    return sim;
}

static void levels_are_weighted_by_time_and_counters_add_up(void)
{
    dohs_sim *sim = run(0, 0, 4); /* the levels are 0 1 0 3, and 0 2 0 6 */
    const dohs_statistic *depth = dohs_sim_statistic(sim, DEPTH), *calls = dohs_sim_statistic(sim, CALLS);
    CU_ASSERT(depth->kind == DOHS_LEVEL && depth->count == 12 && depth->min == 0 && depth->max == 6);
    CU_ASSERT_DOUBLE_EQUAL(depth->value, 1.5, 1e-12);
    CU_ASSERT_DOUBLE_EQUAL(depth->total, 3, 1e-12);
    CU_ASSERT_DOUBLE_EQUAL(depth->deviation, sqrt(50.0 / 8 - 1.5 * 1.5), 1e-12);
    CU_ASSERT(calls->kind == DOHS_COUNTER && calls->count == 6 && calls->value == 12 && calls->rate == 3);
    CU_ASSERT(!depth->point_count && !depth->part_count && !depth->path && !depth->bin_count);
    dohs_sim_destroy(sim);
}

static void the_warmup_drops_what_came_before_but_a_level_stands(void)
{
    dohs_sim *sim = run(1.5, 0, 4);
    const dohs_statistic *seen = dohs_sim_statistic(sim, SEEN);
    CU_ASSERT(seen->count == 4 && seen->min == 2 && seen->mean == 3.75);
    CU_ASSERT(dohs_sim_statistic(sim, BINS)->bins[0].value == 2);
    CU_ASSERT(dohs_sim_statistic(sim, CALLS)->rate == 8 / 2.5);
    CU_ASSERT_DOUBLE_EQUAL(dohs_sim_statistic(sim, DEPTH)->total, (0.5 * 3 + 9) / 2.5, 1e-12);
    dohs_sim_destroy(sim);
    sim = run(3, 0, 4); /* what happens at the time itself counts */
    CU_ASSERT_EQUAL(dohs_sim_statistic(sim, SEEN)->count, 2);
    dohs_sim_destroy(sim);
    sim = run(9, 1, 4);
    for (size_t i = BINS; i <= SEEN; i++) {
        const dohs_statistic *shown = dohs_sim_statistic(sim, i);
        CU_ASSERT(shown->count == 0 && isnan(shown->mean) && isnan(shown->max) && !shown->point_count);
    }
    dohs_sim_destroy(sim);
}

static bool series_is(const dohs_statistic *shown, const char *expected)
{
    struct transcript text = {0};
    for (const dohs_point *point = shown->points; point < shown->points + shown->point_count; point++)
        transcript_add(&text, "%g-%g %u %g;", point->start, point->end, (unsigned)point->count, point->value);
    return transcript_is(&text, expected);
}

static void a_series_has_a_point_per_interval(void)
{
    dohs_sim *sim = run(1.5, 2, 6.5), *plain = run(0, 0, 6.5);
    CU_ASSERT(series_is(dohs_sim_statistic(sim, SEEN), "1.5-3.5 4 3.75;3.5-5.5 4 6.75;5.5-6.5 2 9;"));
    CU_ASSERT(series_is(dohs_sim_statistic(sim, CALLS), "1.5-3.5 4 8;3.5-5.5 4 8;5.5-6.5 2 4;"));
    CU_ASSERT(series_is(dohs_sim_statistic(sim, DEPTH), "1.5-3.5 8 1.5;3.5-5.5 8 3;5.5-6.5 4 3.75;"));
    CU_ASSERT_EQUAL(dohs_sim_report(sim)->transitions, dohs_sim_report(plain)->transitions);
    dohs_sim_destroy(sim);
    dohs_sim_destroy(plain);
    sim = run(1, 0.25, 1.75); /* intervals in which nothing happens */
    CU_ASSERT(series_is(dohs_sim_statistic(sim, BINS), "1-1.25 2 1.5;1.25-1.5 0 nan;1.5-1.75 0 nan;"));
    CU_ASSERT(series_is(dohs_sim_statistic(sim, DEPTH), "1-1.25 4 1.5;1.25-1.5 0 1.5;1.5-1.75 0 1.5;"));
    dohs_sim_destroy(sim);
}

static void check_wide_series(double interval, double until, size_t points, double width)
{
    dohs_sim *sim = run(0, interval, until);
    const dohs_statistic *calls = dohs_sim_statistic(sim, CALLS), *depth = dohs_sim_statistic(sim, DEPTH);
    UNIT_REQUIRE(calls->point_count == points && depth->point_count == points);
    CU_ASSERT(calls->points[0].end == width && calls->points[points - 1].end == until);
    double area = 0;
    for (size_t i = 0; i < points; i++) {
        const dohs_point *point = &calls->points[i];
        CU_ASSERT(point->value == 4 * (ceil(point->end) - fmax(1, ceil(point->start))));
        area += depth->points[i].value * (point->end - point->start);
    }
    CU_ASSERT_DOUBLE_EQUAL(area / until, depth->mean, 1e-9 * depth->mean);
    dohs_sim_destroy(sim);
}

static void the_interval_doubles_to_keep_within_the_limit(void)
{
    check_wide_series(1, DOHS_MAX_POINTS, DOHS_MAX_POINTS, 1);
    check_wide_series(1, DOHS_MAX_POINTS + 1, DOHS_MAX_POINTS / 2 + 1, 2);
    check_wide_series(0x1p-1000, 3000, 6000, 0.5);
}

static void parts_cover_coupled_models_and_members(void)
{
    dohs_sim *sim = load(0, 0);
    dohs_sim_set_per_component(sim, "**/member[1], group ,group/mem*");
    UNIT_REQUIRE(dohs_sim_run(sim, 4) == DOHS_OK);
    struct transcript text = {0};
    const dohs_statistic *part;
    for (size_t i = 0; (part = dohs_statistic_part(dohs_sim_statistic(sim, DEPTH), i)); i++)
        transcript_add(&text, "%s %s %g;", part->name, part->path, part->value);
    CU_ASSERT(transcript_is(&text, "depth group 1.5;depth group/member[0] 1;depth group/member[1] 2;"));
    CU_ASSERT(dohs_statistic_quantile(dohs_statistic_part(dohs_sim_statistic(sim, BINS), 2), 0.5) == 4);
    dohs_sim_destroy(sim);
}

static void bad_settings_are_refused(void)
{
    static const char *const patterns[][2] = {
        {"grup", "did you mean 'group'"}, {"group,", "empty"},  {"group/member[2]", "past the end"},
        {"group[0]", "not an array"},     {"a\001", "control"}, {"group/member[x]", "bad index"}};
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
        dohs_sim *sim = load(0, 0);
        (i % 2 ? dohs_sim_set_trace : dohs_sim_set_per_component)(sim, patterns[i][0]);
        CU_ASSERT(has_failed(sim, dohs_sim_run(sim, 1), DOHS_USAGE, patterns[i][1]));
        dohs_sim_destroy(sim);
    }
    dohs_sim *sim = load(0, 0);
    CU_ASSERT(has_failed(sim, dohs_sim_set_warmup(sim, -1), DOHS_USAGE, "warm-up"));
    CU_ASSERT(has_failed(sim, dohs_sim_set_sample(sim, NAN), DOHS_USAGE, "interval"));
    CU_ASSERT_EQUAL(dohs_sim_advance(sim, 1), DOHS_OK);
    CU_ASSERT(has_failed(sim, dohs_sim_set_warmup(sim, 5), DOHS_USAGE, "too late"));
    dohs_sim_destroy(sim);
}

static double mix_kinds(dohs_ctx *ctx, void *state)
{
    (void)state;
    if (dohs_index(ctx) == 0)
        dohs_count(ctx, "x", 1);
    if (dohs_index(ctx) == 1 || variant_of(ctx) == 1)
        dohs_observe(ctx, "x", 1);
    if (variant_of(ctx) == 2)
        dohs_level(ctx, "y", NAN);
    return DOHS_NEVER;
}

static void mixers(dohs_component *root)
{
    int variant = (int)dohs_param_int(root, "variant", 0, NULL);
    dohs_add_array(root, &(dohs_atomic){.config_size = sizeof variant, .init = mix_kinds}, &variant, 2, "a");
}

static void a_name_has_one_kind(void)
{
    CU_ASSERT(trial_fails(mixers, 0, "a[0] calls dohs_count, and a[1] calls dohs_observe"));
    CU_ASSERT(trial_fails(mixers, 1, "dohs_observe: 'x' is already a statistic of dohs_count"));
    CU_ASSERT(trial_fails(mixers, 2, "dohs_level: the value for 'y' is NaN"));
}

UNIT_SUITE(statistics, UNIT_TEST(levels_are_weighted_by_time_and_counters_add_up),
           UNIT_TEST(the_warmup_drops_what_came_before_but_a_level_stands),
           UNIT_TEST(a_series_has_a_point_per_interval),
           UNIT_TEST(the_interval_doubles_to_keep_within_the_limit),
           UNIT_TEST(parts_cover_coupled_models_and_members), UNIT_TEST(bad_settings_are_refused),
           UNIT_TEST(a_name_has_one_kind))
