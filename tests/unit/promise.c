#include "trial.h"
#include "unit.h"

#include <string.h>

enum deed { KEEPS_ALL, SENDS_TOO_SOON, SENDS_EARLY, SPEAKS_UNASKED, STOPS_EARLY, NEVER_STOPS, NOT_A_NUMBER };

static double least_delay(const void *config, int port)
{
    (void)config, (void)port;
    return 0.25;
}

/* Only the first promise says anything, and it must still bind. */
static double lookahead(const dohs_ctx *ctx, const void *state)
{
    (void)state;
    if (variant_of(ctx) == NOT_A_NUMBER)
        return NAN;
    return dohs_now(ctx) > 0 ? 0 : variant_of(ctx) == SENDS_EARLY || variant_of(ctx) == STOPS_EARLY ? 5 : 3;
}

static double silence(const dohs_ctx *ctx, const void *state)
{
    (void)state;
    return variant_of(ctx) == SPEAKS_UNASKED ? 10 : 0;
}

/* Thirty advances of 0.1 do not add up to exactly 3. */
static double tick(dohs_ctx *ctx, void *state)
{
    int *ticks = state, deed = variant_of(ctx);
    if ((*ticks)++ < 30)
        return 0.1 - 1e-16;
    if (deed == STOPS_EARLY || deed == NEVER_STOPS)
        dohs_stop(ctx);
    dohs_send_after(ctx, 0, deed == SENDS_TOO_SOON ? 0.125 : 0.25, NULL, 0);
    return DOHS_NEVER;
}

static double note(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)state, (void)elapsed, (void)bag, (void)count;
    dohs_log(ctx, "heard");
    return DOHS_KEEP;
}

static void promiser(dohs_component *root)
{
    int deed = (int)dohs_param_int(root, "variant", 0, NULL);
    dohs_atomic type = {.outputs = "out",
                        .state_size = sizeof(int),
                        .config_size = sizeof deed,
                        .init = tick,
                        .internal = tick,
                        .least_delay = least_delay,
                        .lookahead = lookahead,
                        .silence = silence,
                        .traits = deed == NEVER_STOPS ? DOHS_NEVER_STOPS : 0};
    dohs_component *from = dohs_add_atomic(root, &type, &deed, "promiser");
    dohs_couple(from, "out",
                dohs_add_atomic(root, &(dohs_atomic){.inputs = "in", .external = note}, NULL, "ear"), "in");
}

/* Every controller, and then the first again with --check. */
static void expect_everywhere(enum deed deed, const char *reason)
{
    for (size_t i = 0; i == 0 || dohs_controller_name(i - 1); i++) {
        const char *controller = dohs_controller_name(i);
        dohs_sim *sim = trial_load(promiser, (int)deed, NULL);
        dohs_sim_set_controllers(sim, controller);
        dohs_sim_set_check(sim, !controller);
        dohs_sim_set_threads(sim, i && controller ? 2 : 1);
        dohs_sim_set_partition(sim, "scatter");
        dohs_status status = dohs_sim_run(sim, DOHS_NEVER);
        const char *error = dohs_sim_error(sim);
        if (reason)
            CU_ASSERT(status == DOHS_FAILED && strstr(error, "promiser at time") == error &&
                      strstr(error, reason))
        else
            CU_ASSERT(status == DOHS_OK && dohs_sim_report(sim)->messages == 1)
        dohs_sim_destroy(sim);
    }
}

static void rounding_is_forgiven(void)
{
    expect_everywhere(KEEPS_ALL, NULL);
}

static void a_broken_promise_names_the_component(void)
{
    expect_everywhere(SENDS_TOO_SOON,
                      "port 'out' with a delay of 0.125, but its least_delay function promised 0.25");
    expect_everywhere(SENDS_EARLY,
                      "sent a message, but its lookahead function promised that it would not before time 5");
    expect_everywhere(SPEAKS_UNASKED, "sent a message, but its silence function promised");
    expect_everywhere(STOPS_EARLY, "called dohs_stop, but its lookahead function promised");
    expect_everywhere(NEVER_STOPS, "called dohs_stop, but its type has the trait DOHS_NEVER_STOPS");
    expect_everywhere(NOT_A_NUMBER, "lookahead returned NaN");
}

static void a_host_sees_only_the_declared_state(void)
{
    int ticks = 0;
    dohs_sim *sim = trial_load(promiser, 0, NULL);
    CU_ASSERT_EQUAL(dohs_sim_advance(sim, 1.05), DOHS_OK);
    CU_ASSERT(dohs_sim_read_state(sim, "promiser", &ticks, sizeof ticks) == DOHS_OK && ticks == 11);
    CU_ASSERT(fabs(dohs_sim_report(sim)->next_time - 1.1) < 1e-9);
    dohs_sim_destroy(sim);
}

static double negative_delay(const void *config, int port)
{
    (void)config;
    return -port;
}

LONE_MODEL(bad_delay, .outputs = "good bad", .least_delay = negative_delay)
LONE_MODEL(bad_traits, .traits = 1 << 20)

static bool is_refused(dohs_model model, const char *reason)
{
    dohs_sim *sim = dohs_sim_create();
    UNIT_REQUIRE(sim);
    bool refuses = dohs_sim_load_model(sim, &model) != DOHS_OK && strstr(dohs_sim_error(sim), reason);
    dohs_sim_destroy(sim);
    return refuses;
}

static void impossible_promises_are_refused(void)
{
    CU_ASSERT(is_refused(model_of(bad_delay), "a: the least delay of port 'bad' is negative"));
    CU_ASSERT(is_refused(model_of(bad_traits), "a: its type has traits that"));
}

/* To a model compiled before promises, whatever follows its struct is not part of it. */
static void an_older_model_makes_no_promises(void)
{
    dohs_model model = model_of(bad_delay);
    model.atomic_size = offsetof(dohs_atomic, least_delay);
    CU_ASSERT_FALSE(is_refused(model, ""));
}

UNIT_SUITE(promise, UNIT_TEST(rounding_is_forgiven), UNIT_TEST(a_broken_promise_names_the_component),
           UNIT_TEST(a_host_sees_only_the_declared_state), UNIT_TEST(impossible_promises_are_refused),
           UNIT_TEST(an_older_model_makes_no_promises))
