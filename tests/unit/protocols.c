/* What sets the controllers apart, with the test stepping the nodes itself, so that nothing depends on
 * timing. */
#include "kernel/sim.h"
#include "trial.h"
#include "unit.h"

#include <dohs/frames.h>

enum { UNTIL = 1000, AMPLE_STEPS = 20000 };
enum variant { WITH_LOOKAHEAD, WITHOUT, WITH_DEVICE, IN_FRAMES, OF_OBJECTS, WORDY, FAILING };

static double least_delay(const void *config, int port)
{
    (void)port;
    return *(const int *)config == IN_FRAMES ? 0.5 : 1;
}

static double until_next_tick(const dohs_ctx *ctx, const void *state)
{
    (void)state;
    return floor(dohs_now(ctx)) + 1 - dohs_now(ctx);
}

static double tick(dohs_ctx *ctx, void *state)
{
    (void)state;
    if (variant_of(ctx) == WORDY)
        dohs_log(ctx, "%50000d", 1);
    if (variant_of(ctx) == FAILING && dohs_now(ctx) > 20 && dohs_below(ctx, 4) == 0)
        dohs_fail(ctx, "broke");
    dohs_send_after(ctx, 0, least_delay(dohs_config(ctx), 0), NULL, 0);
    return variant_of(ctx) == IN_FRAMES ? 1 : 0.5 + dohs_uniform(ctx) / 4;
}

static void publish_nothing(dohs_object *self, void *state)
{
    (void)state;
    dohs_publish(self, 0, NULL, 0);
}

/* The same three, from <dohs/frames.h>. */
static void add_objects(dohs_component *root)
{
    dohs_frames *set = dohs_frames_begin(root, 3);
    for (int i = 0; i < 3; i++) {
        dohs_frames *object =
            dohs_frames_add_object(set, &(dohs_object_type){.increment = publish_nothing}, NULL, 1, "o%d", i);
        dohs_frames_add_title(object, &(dohs_title){.category = i < 2 ? "pair" : "stranger"});
        dohs_frames_add_wish(object, &(dohs_wish){.category = i < 2 ? "pair" : "stranger"});
    }
    dohs_frames_end(set);
}

/* Scattered over three nodes: a pair that send to each other, and a stranger. A device joins the first. */
static void pair_and_stranger(dohs_component *root)
{
    int variant = (int)dohs_param_int(root, "variant", 0, NULL);
    if (variant == OF_OBJECTS) {
        add_objects(root);
        return;
    }
    dohs_atomic type = {.inputs = "in",
                        .outputs = "out",
                        .config_size = sizeof variant,
                        .init = wait_one,
                        .internal = tick,
                        .least_delay = variant == WITHOUT ? NULL : least_delay,
                        .lookahead = variant == IN_FRAMES ? until_next_tick : NULL,
                        .traits = DOHS_NEVER_STOPS};
    dohs_component *a = dohs_add_atomic(root, &type, &variant, "a"),
                   *b = dohs_add_atomic(root, &type, &variant, "b");
    dohs_couple(a, "out", b, "in");
    dohs_couple(b, "out", a, "in");
    dohs_component *stranger = dohs_add_atomic(root, &type, &variant, "stranger");
    dohs_couple(stranger, "out", stranger, "in");
    type.traits |= DOHS_IRREVERSIBLE;
    if (variant == WITH_DEVICE)
        dohs_couple(a, "out", dohs_add_atomic(root, &type, &variant, "device"), "in");
}

/* Bursts and rounds follow the clock, so the real one would make a step mean less on a slow machine. */
static uint64_t a_microsecond_per_look(struct transport *transport)
{
    (void)transport;
    static uint64_t now;
    return now += 1000;
}

static dohs_sim *start(const char *controllers, enum variant variant)
{
    dohs_sim *sim = trial_load(pair_and_stranger, (int)variant, NULL);
    dohs_sim_set_threads(sim, 3);
    dohs_sim_set_partition(sim, "scatter");
    dohs_sim_set_controllers(sim, controllers);
    if (variant == WORDY)
        dohs_sim_set_memory(sim, 3 << 20);
    UNIT_REQUIRE(dohs_sim_advance(sim, 0) == DOHS_OK);
    sim->plan.until = UNTIL;
    for (int i = 0; i < 3; i++) {
        sim->team.nodes[i]->transport->nanoseconds = a_microsecond_per_look;
        sim->team.nodes[i]->burst = 1;
        node_resume(sim->team.nodes[i]);
    }
    return sim;
}

static void step_nodes(dohs_sim *sim, int nodes, int steps)
{
    for (int i = 0; i < nodes * steps; i++)
        node_step(sim->team.nodes[i % nodes]);
}

static void end(dohs_sim *sim)
{
    step_nodes(sim, 3, 2 * AMPLE_STEPS);
    CU_ASSERT_EQUAL(sim->team.nodes[0]->stage, STAGE_DONE);
    dohs_sim_destroy(sim);
}

/* As if GVT had been gaining this much time between two samples of its pace. */
static void set_pace(dohs_sim *sim, double gain)
{
    for (int i = 0; i < 3; i++) {
        sim->team.nodes[i]->eit.older_time = -gain;
        sim->team.nodes[i]->eit.sampled = a_microsecond_per_look(NULL);
    }
}

/* The stranger takes part until GVT has just begun to move, and then hangs. The end is within reach. */
static dohs_sim *lose_stranger(const char *controllers, enum variant variant)
{
    dohs_sim *sim = start(controllers, variant);
    set_pace(sim, 2 * UNTIL);
    step_nodes(sim, 3, 3);
    step_nodes(sim, 2, AMPLE_STEPS);
    return sim;
}

static double time_of(const dohs_sim *sim, uint32_t id)
{
    return stamp_time(sim->plan.directory.simulator_of[id]->last);
}

static const struct controller *controller_of(const dohs_sim *sim, int node)
{
    return sim->team.nodes[node]->controller;
}

static void a_slow_stranger_holds_up_only_those_that_need_the_reduction(void)
{
    static const char *const names[] = {"null-message", "frames", "conservative", "stepped"};
    for (int i = 0; i < 4; i++) {
        dohs_sim *sim = lose_stranger(names[i], WITH_LOOKAHEAD);
        CU_ASSERT(i < 2 ? time_of(sim, 0) > UNTIL - 1 : time_of(sim, 0) < 10);
        CU_ASSERT(!controller_of(sim, 0)->saved && !controller_of(sim, 0)->rollbacks.count);
        end(sim);
    }
}

static void no_node_runs_out_of_reach_of_a_pause(void)
{
    static const char *const names[] = {"null-message", "frames"};
    for (int i = 0; i < 2; i++) {
        dohs_sim *sim = start(names[i], WITH_LOOKAHEAD);
        set_pace(sim, 100);
        step_nodes(sim, 3, 3);
        step_nodes(sim, 2, AMPLE_STEPS);
        CU_ASSERT(time_of(sim, 0) > 90 && time_of(sim, 0) < 110);
        end(sim);
    }
}

static void a_null_message_goes_only_to_one_that_asked(void)
{
    dohs_sim *sim = lose_stranger("null-message", WITH_LOOKAHEAD);
    CU_ASSERT(controller_of(sim, 0)->null_messages > 100);
    CU_ASSERT(controller_of(sim, 0)->null_messages <= controller_of(sim, 1)->null_requests);
    end(sim);
    sim = lose_stranger("null-message,conservative", WITH_LOOKAHEAD);
    CU_ASSERT_EQUAL(controller_of(sim, 0)->null_messages, 0);
    end(sim);
}

static void a_cycle_without_lookahead_waits_quietly_for_the_reduction(void)
{
    dohs_sim *sim = lose_stranger("null-message", WITHOUT);
    CU_ASSERT(time_of(sim, 0) < 10 && controller_of(sim, 0)->null_messages < 10);
    end(sim);
}

static void a_frame_ends_with_one_message_to_each_peer(void)
{
    dohs_sim *sim = lose_stranger("frames", IN_FRAMES);
    CU_ASSERT(time_of(sim, 0) > UNTIL - 1);
    CU_ASSERT(controller_of(sim, 0)->null_messages > UNTIL / 2 &&
              controller_of(sim, 0)->null_messages < 2 * UNTIL);
    CU_ASSERT(!controller_of(sim, 0)->null_requests && !controller_of(sim, 2)->null_messages);
    end(sim);
}

static void discrete_time_objects_need_no_reduction(void)
{
    dohs_sim *sim = lose_stranger("frames", OF_OBJECTS);
    CU_ASSERT(time_of(sim, 0) > UNTIL - 1 && controller_of(sim, 0)->grant.gvt < stamp_at(10, 0));
    CU_ASSERT(controller_of(sim, 0)->null_messages < 3 * UNTIL + 100 && !controller_of(sim, 0)->saved);
    end(sim);
}

static void a_risk_free_node_runs_ahead_but_sends_nothing_uncertain(void)
{
    dohs_sim *sim = lose_stranger("risk-free", WITHOUT);
    CU_ASSERT(time_of(sim, 0) > 50 && controller_of(sim, 0)->courier.messages < 5);
    end(sim);
    sim = lose_stranger("time-warp", WITHOUT);
    CU_ASSERT(controller_of(sim, 0)->courier.messages > 50);
    end(sim);
}

static void a_breathing_node_stops_at_its_event_horizon(void)
{
    dohs_sim *sim = lose_stranger("breathing", WITHOUT);
    CU_ASSERT(time_of(sim, 0) < 10 && controller_of(sim, 0)->saved > 0);
    end(sim);
}

static void an_irreversible_model_waits_while_its_node_speculates(void)
{
    dohs_sim *sim = lose_stranger("time-warp", WITH_DEVICE);
    CU_ASSERT(time_of(sim, 0) > 30);
    CU_ASSERT(sim->plan.directory.simulator_of[3]->last < controller_of(sim, 0)->grant.safe &&
              time_of(sim, 3) < 10);
    step_nodes(sim, 3, AMPLE_STEPS);
    CU_ASSERT(time_of(sim, 3) > UNTIL - 1);
    end(sim);
}

static void time_warp_saves_nothing_for_safe_events(void)
{
    dohs_sim *sim = start("time-warp,stepped,stepped", WITH_LOOKAHEAD);
    const struct controller *warp = controller_of(sim, 0);
    step_nodes(sim, 3, 2 * AMPLE_STEPS);
    CU_ASSERT(warp->saved > 0 && warp->saved < warp->shard.transitions + warp->rollbacks.transitions);
    end(sim);
}

/* Nothing sends to the stranger, so all is safe for it, while GVT stands still. */
static void what_safe_events_print_counts_against_the_cap(void)
{
    static const char *const names[] = {"time-warp", "risk-free", "conservative"};
    for (int i = 0; i < 3; i++) {
        dohs_sim *sim = start(names[i], WORDY);
        struct node *node = sim->team.nodes[2];
        node_step(node);
        node->controller->grant.safe = STAMP_NEVER;
        for (int burst = 0; burst < UNTIL; burst++)
            node->type->advance(node->controller, stamp_before(UNTIL), 1);
        CU_ASSERT(time_of(sim, 2) > 3 && time_of(sim, 2) < 30);
        dohs_sim_destroy(sim);
    }
}

static void the_silence_of_a_failed_model_is_no_promise(void)
{
    static const char *const names[] = {"null-message", "frames"};
    for (int i = 0; i < 2; i++) {
        dohs_sim *sim = lose_stranger(names[i], FAILING);
        CU_ASSERT(time_of(sim, 0) > 15 && fabs(time_of(sim, 0) - time_of(sim, 1)) < 2.5);
        dohs_sim_destroy(sim);
    }
}

static void a_leap_in_time_is_not_taken_for_the_pace_of_gvt(void)
{
    struct eit eit = {0};
    eit_restart(&eit, 0);
    for (unsigned round = 0; round < 10; round++)
        eit_keep_pace(&eit, stamp_at(1e6 + round, 0), 1000 + round);
    CU_ASSERT(stamp_time(eit.within_reach) > 1e6 + 10 && stamp_time(eit.within_reach) < 1e6 + 20);
}

UNIT_SUITE(protocols, UNIT_TEST(what_safe_events_print_counts_against_the_cap),
           UNIT_TEST(the_silence_of_a_failed_model_is_no_promise),
           UNIT_TEST(a_leap_in_time_is_not_taken_for_the_pace_of_gvt),
           UNIT_TEST(a_slow_stranger_holds_up_only_those_that_need_the_reduction),
           UNIT_TEST(no_node_runs_out_of_reach_of_a_pause),
           UNIT_TEST(a_null_message_goes_only_to_one_that_asked),
           UNIT_TEST(a_cycle_without_lookahead_waits_quietly_for_the_reduction),
           UNIT_TEST(a_frame_ends_with_one_message_to_each_peer),
           UNIT_TEST(discrete_time_objects_need_no_reduction),
           UNIT_TEST(a_risk_free_node_runs_ahead_but_sends_nothing_uncertain),
           UNIT_TEST(a_breathing_node_stops_at_its_event_horizon),
           UNIT_TEST(an_irreversible_model_waits_while_its_node_speculates),
           UNIT_TEST(time_warp_saves_nothing_for_safe_events))
