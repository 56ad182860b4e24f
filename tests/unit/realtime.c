/* Pacing, on a clock that moves only when a model works or a node sleeps. */
#include "trial.h"
#include "unit.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

enum { START = 12345, MS = 1000 * 1000, TICKERS = 3 };

static struct {
    _Atomic uint64_t now, sleeps, early;
    double speed, period;
    uint64_t work, slow_from, slow_to; /* the ticks of the first ticker that take this long */
    uint64_t lines, latest, interrupt_at;
    dohs_sim *sim;
} bench;

static uint64_t read_clock(void *user)
{
    (void)user;
    return bench.now;
}

static void sleep_until(void *user, uint64_t then)
{
    (void)user;
    bench.sleeps++;
    for (uint64_t now = bench.now; now < then && !atomic_compare_exchange_weak(&bench.now, &now, then);)
        continue;
    if (bench.interrupt_at && then >= bench.interrupt_at) {
        bench.interrupt_at = 0;
        dohs_sim_interrupt(bench.sim);
    }
}

static double lateness(double time)
{
    return (double)(bench.now - START) - time / bench.speed * 1e9;
}

static double start(dohs_ctx *ctx, void *state)
{
    (void)ctx, (void)state;
    return bench.period;
}

static double tick(dohs_ctx *ctx, void *state)
{
    uint64_t count = ++*(uint64_t *)state;
    bench.early += lateness(dohs_now(ctx)) < -0.5;
    if (variant_of(ctx) == 0 && count >= bench.slow_from && count < bench.slow_to)
        bench.now += bench.work;
    dohs_log(ctx, "tick");
    dohs_send(ctx, 0, NULL, 0);
    return bench.period;
}

static void tickers(dohs_component *root)
{
    dohs_atomic type = {.inputs = "in",
                        .outputs = "out",
                        .state_size = sizeof(uint64_t),
                        .config_size = sizeof(int),
                        .init = start,
                        .internal = tick};
    dohs_component *all[TICKERS];
    dohs_set_root_ports(root, "in", NULL);
    for (int i = 0; i < TICKERS; i++)
        all[i] = dohs_add_atomic(root, &type, &i, "t%d", i);
    for (int i = 0; i < TICKERS; i++)
        dohs_couple(all[i], "out", all[(i + 1) % TICKERS], "in");
    dohs_couple(root, "in", all[0], "in");
}

static int note_line(void *user, double time, const char *path, const char *text)
{
    (void)user, (void)path, (void)text;
    bench.lines++;
    bench.early += lateness(time) < -0.5;
    bench.latest = (uint64_t)fmax((double)bench.latest, lateness(time));
    return 0;
}

static dohs_sim *paced(double speed, double period)
{
    memset(&bench, 0, sizeof bench);
    bench.now = START;
    bench.speed = speed;
    bench.period = period;
    dohs_sim *sim = bench.sim = trial_load(tickers, 0, NULL);
    dohs_sim_on_log(sim, note_line, NULL);
    CU_ASSERT_EQUAL(dohs_sim_set_realtime(sim, speed), DOHS_OK);
    CU_ASSERT_EQUAL(dohs_sim_set_clock(sim, &(dohs_clock){read_clock, sleep_until, NULL}), DOHS_OK);
    return sim;
}

static void does_not_drift_although_each_event_takes_time(void)
{
    dohs_sim *sim = paced(3, 0.1);
    bench.work = MS;
    bench.slow_to = UINT64_MAX;
    CU_ASSERT_EQUAL(dohs_sim_run(sim, 2999.95), DOHS_OK);
    const dohs_report *report = dohs_sim_report(sim);
    CU_ASSERT_EQUAL(bench.lines, 29999 * TICKERS);
    CU_ASSERT_EQUAL(bench.early, 0);
    CU_ASSERT(bench.latest >= MS && bench.latest <= MS + 2);
    CU_ASSERT(fabs(lateness(2999.95)) <= 0.2 * MS + 2);
    CU_ASSERT_EQUAL(report->deadlines, 29999);
    CU_ASSERT_EQUAL(report->missed_deadlines, 0);
    CU_ASSERT(report->lateness_median_seconds >= 0.001 && report->lateness_median_seconds <= 0.001033);
    dohs_sim_destroy(sim);
}

/* Three frames of 25 ms at 100 Hz end 25, 40 and 55 ms late, and the five that wait for them run at once. */
static void falls_behind_skips_nothing_and_catches_up(void)
{
    dohs_sim *sim = paced(1, 0.01);
    bench.work = 25 * (uint64_t)MS;
    bench.slow_from = 10;
    bench.slow_to = 13;
    CU_ASSERT_EQUAL(dohs_sim_run(sim, 1.005), DOHS_OK);
    const dohs_report *report = dohs_sim_report(sim);
    CU_ASSERT_EQUAL(bench.lines, 100 * TICKERS);
    CU_ASSERT(report->missed_deadlines >= 2 && report->missed_deadlines <= 7);
    CU_ASSERT(report->lateness_worst_seconds >= 0.055 && report->lateness_worst_seconds <= 0.0651);
    CU_ASSERT(report->lateness_p99_seconds > 0.02 && report->lateness_median_seconds < 1e-5);
    CU_ASSERT(lateness(1.005) < 1000);
    dohs_sim_destroy(sim);
}

static void the_deadline_can_be_set(void)
{
    dohs_sim *sim = paced(1, 0.01);
    bench.work = 2 * (uint64_t)MS;
    bench.slow_to = 8;
    CU_ASSERT_EQUAL(dohs_sim_set_deadline(sim, 0.001), DOHS_OK);
    CU_ASSERT_EQUAL(dohs_sim_run(sim, 1), DOHS_OK);
    CU_ASSERT_EQUAL(dohs_sim_report(sim)->missed_deadlines, 7);
    dohs_sim_destroy(sim);
}

/* Since only sleep moves this clock, a run that ends has slept. */
static void every_controller_sleeps_and_is_never_early(void)
{
    const char *controller;
    for (size_t i = 0; (controller = dohs_controller_name(i)); i++) {
        dohs_sim *sim = paced(50, 1);
        dohs_sim_set_threads(sim, strcmp(controller, "sequential") == 0 ? 1 : TICKERS);
        dohs_sim_set_controllers(sim, controller);
        dohs_sim_set_partition(sim, "scatter");
        CU_ASSERT_EQUAL(dohs_sim_run(sim, 10.5), DOHS_OK);
        CU_ASSERT_EQUAL(bench.lines, 10 * TICKERS);
        CU_ASSERT_EQUAL(bench.early, 0);
        CU_ASSERT(lateness(10.5) >= 0 && bench.sleeps > 0);
        dohs_sim_destroy(sim);
    }
}

static void an_interruption_stops_at_the_present_and_not_at_the_next_event(void)
{
    dohs_sim *sim = paced(2, 100);
    bench.interrupt_at = START + 1500 * (uint64_t)MS;
    CU_ASSERT_EQUAL(dohs_sim_run(sim, 150), DOHS_INTERRUPTED);
    CU_ASSERT_DOUBLE_EQUAL(dohs_sim_report(sim)->end_time, 3, 1e-6);
    CU_ASSERT_EQUAL(dohs_sim_inject(sim, 3.001, "in", NULL, 0), DOHS_OK);
    bench.now += 7 * (uint64_t)MS; /* the clock runs on between slices */
    CU_ASSERT_EQUAL(dohs_sim_run(sim, 150), DOHS_OK);
    CU_ASSERT_DOUBLE_EQUAL(dohs_sim_report(sim)->lateness_worst_seconds, 0.0065, 1e-6);
    CU_ASSERT(lateness(150) >= 0 && lateness(150) <= 0.2 * MS + 2);
    dohs_sim_destroy(sim);
}

static void the_speed_can_change_between_slices(void)
{
    dohs_sim *sim = paced(1, 1);
    CU_ASSERT_EQUAL(dohs_sim_advance(sim, 2), DOHS_OK);
    dohs_sim_set_realtime(sim, 0);
    CU_ASSERT_EQUAL(dohs_sim_advance(sim, 50), DOHS_OK);
    dohs_sim_set_realtime(sim, 10);
    CU_ASSERT_EQUAL(dohs_sim_run(sim, 80), DOHS_OK);
    CU_ASSERT_DOUBLE_EQUAL((double)(bench.now - START), 5e9, 0.5 * MS);
    dohs_sim_destroy(sim);
}

static void refuses_what_is_no_speed_or_clock(void)
{
    dohs_sim *sim = paced(1, 1);
    CU_ASSERT_EQUAL(dohs_sim_set_realtime(sim, -1), DOHS_USAGE);
    CU_ASSERT_EQUAL(dohs_sim_set_realtime(sim, INFINITY), DOHS_USAGE);
    CU_ASSERT_EQUAL(dohs_sim_set_deadline(sim, NAN), DOHS_USAGE);
    CU_ASSERT_EQUAL(dohs_sim_set_clock(sim, &(dohs_clock){.now = read_clock}), DOHS_USAGE);
    dohs_sim_destroy(sim);
}

UNIT_SUITE(realtime, UNIT_TEST(does_not_drift_although_each_event_takes_time),
           UNIT_TEST(falls_behind_skips_nothing_and_catches_up), UNIT_TEST(the_deadline_can_be_set),
           UNIT_TEST(every_controller_sleeps_and_is_never_early),
           UNIT_TEST(an_interruption_stops_at_the_present_and_not_at_the_next_event),
           UNIT_TEST(the_speed_can_change_between_slices), UNIT_TEST(refuses_what_is_no_speed_or_clock))
