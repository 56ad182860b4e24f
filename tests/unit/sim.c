#include "trial.h"
#include "unit.h"

#include <pthread.h>
#include <string.h>

static void pass_on(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_send(ctx, 0, NULL, 0);
}

static double draw(dohs_ctx *ctx, void *state)
{
    (void)state;
    dohs_log(ctx, "%d", (int)dohs_below(ctx, 1000));
    return 1;
}

/* Three atomic models that print and send to each other for ever. */
static void chatter(dohs_component *root)
{
    dohs_atomic type = {
        .inputs = "in", .outputs = "out", .init = wait_one, .output = pass_on, .internal = draw};
    dohs_component *all = dohs_add_array(root, &type, NULL, 3, "talker");
    dohs_couple(all, "out", all, "in");
}

static bool is_misuse(const dohs_sim *sim, dohs_status status, const char *reason)
{
    return status == DOHS_USAGE && strstr(dohs_sim_error(sim), reason);
}

static void calls_out_of_turn_are_refused_and_change_nothing(void)
{
    dohs_model model = model_of(chatter);
    dohs_sim *sim = dohs_sim_create();
    UNIT_REQUIRE(sim);
    CU_ASSERT(is_misuse(sim, dohs_sim_run(sim, 1), "no model"));
    CU_ASSERT(!dohs_sim_model_name(sim) && !dohs_sim_report(sim) && !dohs_sim_statistic(sim, 0));
    CU_ASSERT(!dohs_sim_input_port(sim, 0) && !dohs_sim_output_port(sim, 0));
    CU_ASSERT_EQUAL(dohs_sim_load_model(sim, &model), DOHS_OK);
    CU_ASSERT(is_misuse(sim, dohs_sim_load_model(sim, &model), "already loaded"));
    CU_ASSERT(is_misuse(sim, dohs_sim_set_param(sim, "x", "1"), "already loaded"));
    CU_ASSERT_PTR_NULL(dohs_sim_report(sim));
    CU_ASSERT_EQUAL(dohs_sim_run(sim, 3), DOHS_OK);
    CU_ASSERT(is_misuse(sim, dohs_sim_run(sim, 4), "already run"));
    CU_ASSERT(is_misuse(sim, dohs_sim_set_seed(sim, 2), "already run"));
    const dohs_report *report = dohs_sim_report(sim);
    CU_ASSERT(report && report->end_time == 3 && report->transitions == 6 && report->messages == 18);
    dohs_sim_destroy(sim);
    dohs_sim_destroy(NULL);
}

static void bad_settings_are_refused_and_change_nothing(void)
{
    dohs_sim *sim = trial_load(chatter, 0, NULL);
    CU_ASSERT_EQUAL(dohs_sim_set_threads(sim, 2), DOHS_OK);
    CU_ASSERT(is_misuse(sim, dohs_sim_set_threads(sim, 1U << 31), "threads"));
    CU_ASSERT(is_misuse(sim, dohs_sim_set_memory(sim, 0), "memory"));
    CU_ASSERT(is_misuse(sim, dohs_sim_set_max_steps(sim, UINT64_C(1) << 32), "steps"));
    CU_ASSERT(is_misuse(sim, dohs_sim_set_controllers(sim, "sequential,timewarp"), "mean 'time-warp'"));
    CU_ASSERT(is_misuse(sim, dohs_sim_run(sim, -1), "end time"));
    CU_ASSERT(is_misuse(sim, dohs_sim_run(sim, NAN), "end time"));
    CU_ASSERT_EQUAL(dohs_sim_run(sim, -0.0), DOHS_OK);
    const dohs_report *report = dohs_sim_report(sim);
    CU_ASSERT(report && report->threads == 2 && report->transitions == 0);
    dohs_sim_destroy(sim);
}

static void a_model_of_another_abi_is_refused_for_good(void)
{
    dohs_model model = model_of(chatter);
    model.abi_version++;
    dohs_sim *sim = dohs_sim_create();
    UNIT_REQUIRE(sim);
    CU_ASSERT(is_misuse(sim, dohs_sim_load_model(sim, &model), "ABI"));
    CU_ASSERT(is_misuse(sim, dohs_sim_run(sim, 1), "already failed"));
    dohs_sim_destroy(sim);
}

struct host {
    pthread_t thread;
    unsigned calls, last_call;
    bool was_called_elsewhere;
};

static int answer(struct host *host)
{
    host->was_called_elsewhere |= !pthread_equal(host->thread, pthread_self());
    return ++host->calls >= host->last_call;
}

static int refuse_line(void *user, double time, const char *path, const char *text)
{
    (void)time, (void)path, (void)text;
    return answer(user);
}

static int refuse_progress(void *user, const dohs_progress *progress)
{
    (void)progress;
    return answer(user);
}

static void ends_the_run(unsigned threads, bool by_line, unsigned last_call, double until)
{
    struct host host = {.thread = pthread_self(), .last_call = last_call};
    dohs_sim *sim = trial_load(chatter, 0, NULL);
    dohs_sim_set_threads(sim, threads);
    if (by_line)
        dohs_sim_on_log(sim, refuse_line, &host);
    else
        dohs_sim_on_progress(sim, refuse_progress, &host);
    CU_ASSERT(dohs_sim_run(sim, until) == DOHS_FAILED && strstr(dohs_sim_error(sim), "callback"));
    CU_ASSERT(host.calls == last_call && !host.was_called_elsewhere && !dohs_sim_report(sim));
    dohs_sim_destroy(sim);
}

static void a_callback_that_refuses_ends_the_run(void)
{
    for (unsigned threads = 1; threads <= 3; threads += 2) {
        ends_the_run(threads, true, 10, DOHS_NEVER);
        ends_the_run(threads, true, 6, 3); /* the very last line */
        ends_the_run(threads, false, 1, DOHS_NEVER);
    }
}

static int meddle(void *sim, double time, const char *path, const char *text)
{
    (void)time, (void)path, (void)text;
    CU_ASSERT(is_misuse(sim, dohs_sim_run(sim, 1), "running"));
    CU_ASSERT(is_misuse(sim, dohs_sim_set_controllers(sim, "sequential"), "running"));
    return 0;
}

static void a_callback_cannot_change_or_restart_the_run(void)
{
    dohs_sim *sim = trial_load(chatter, 0, NULL);
    dohs_sim_set_threads(sim, 2);
    dohs_sim_on_log(sim, meddle, sim);
    CU_ASSERT(dohs_sim_run(sim, 3) == DOHS_OK && dohs_sim_report(sim)->transitions == 6);
    dohs_sim_destroy(sim);
}

struct job {
    dohs_sim *sim;
    struct transcript lines;
};

static void prepare(struct job *job, uint64_t seed, unsigned threads)
{
    *job = (struct job){.sim = trial_load(chatter, 0, &job->lines)};
    dohs_sim_set_seed(job->sim, seed);
    dohs_sim_set_threads(job->sim, threads);
}

static void *perform(void *argument)
{
    struct job *job = argument;
    if (dohs_sim_run(job->sim, 30) != DOHS_OK)
        transcript_add(&job->lines, "%s", dohs_sim_error(job->sim));
    dohs_sim_destroy(job->sim);
    return NULL;
}

static void two_simulations_run_at_once(void)
{
    struct job alone[2], together[2];
    for (unsigned i = 0; i < 2; i++) {
        prepare(&alone[i], i, 1);
        prepare(&together[i], i, 2);
        perform(&alone[i]);
    }
    pthread_t thread;
    UNIT_REQUIRE(pthread_create(&thread, NULL, perform, &together[0]) == 0);
    perform(&together[1]);
    pthread_join(thread, NULL);
    CU_ASSERT_STRING_NOT_EQUAL(alone[0].lines.text, alone[1].lines.text);
    for (unsigned i = 0; i < 2; i++)
        CU_ASSERT(transcript_is(&together[i].lines, alone[i].lines.text));
}

UNIT_SUITE(sim, UNIT_TEST(calls_out_of_turn_are_refused_and_change_nothing),
           UNIT_TEST(bad_settings_are_refused_and_change_nothing),
           UNIT_TEST(a_model_of_another_abi_is_refused_for_good),
           UNIT_TEST(a_callback_that_refuses_ends_the_run),
           UNIT_TEST(a_callback_cannot_change_or_restart_the_run), UNIT_TEST(two_simulations_run_at_once))
