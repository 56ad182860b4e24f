/* What a node may take for certain, or tell the others is. A flaw here shows in the output only when several
 * rare things coincide, so the seeded scheduler is slow to find it. */
#include "control/channels.h"
#include "rig.h"
#include "unit.h"

enum { ROOMY = 64 << 20, SILENCE = 100 };

static void send_nothing(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_send(ctx, 0, NULL, 0);
}

static double keep(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)ctx, (void)state, (void)elapsed, (void)bag, (void)count;
    return DOHS_KEEP;
}

static dohs_component *add_near(dohs_component *root, dohs_atomic type)
{
    type.inputs = "in";
    type.outputs = "out";
    type.external = keep;
    dohs_component *far = dohs_add_atomic(root, &(dohs_atomic){.inputs = "in"}, NULL, "far");
    dohs_component *near = dohs_add_atomic(root, &type, NULL, "near");
    dohs_couple(near, "out", far, "in");
    return near;
}

/* ---- Bounds on what is still to come ---- */

static void a_message_in_flight_may_cause_a_stop_without_delay(void)
{
    struct census total = {.halt = STAMP_NEVER,
                           .earliest_sent = stamp_at(5, 0),
                           .earliest_output = STAMP_NEVER,
                           .least_delay = time_bits(10)};
    struct eit eit = {0};
    eit_conclude(&eit, &total, true);
    CU_ASSERT(stamp_time(eit.value) == 5 && stamp_time(eit.stop) == 5);
    total.no_stop_before = STAMP_NEVER;
    eit_conclude(&eit, &total, true);
    CU_ASSERT_EQUAL(stamp_time(eit.value), 15);
}

static double one_unit(const dohs_ctx *ctx, const void *state)
{
    (void)ctx, (void)state;
    return 1;
}

static double long_silence(const dohs_ctx *ctx, const void *state)
{
    (void)ctx, (void)state;
    return SILENCE;
}

static void promiser(dohs_component *root)
{
    add_near(root,
             (dohs_atomic){
                 .init = wait_one, .internal = wait_one, .lookahead = one_unit, .silence = long_silence});
}

static double first_act(const struct rig *rig)
{
    return round(stamp_time(lookahead_first_act(&rig->node->controller->lookahead, rig->shard)));
}

static double first_send_after_input(const struct rig *rig)
{
    return round(stamp_time(lookahead_first_send(&rig->node->controller->lookahead, stamp_at(0, 0))));
}

static void only_lookahead_holds_whatever_arrives(void)
{
    struct rig *rig = rig_create_under(&conservative_controller, promiser, ROOMY);
    CU_ASSERT(first_act(rig) == SILENCE && first_send_after_input(rig) == 1);
    rig_destroy(rig);
}

static void a_state_that_may_be_undone_promises_nothing(void)
{
    struct rig *rig = rig_create(promiser, ROOMY);
    CU_ASSERT_EQUAL(rig_advance(rig, 3.5), 4);
    CU_ASSERT(first_act(rig) == 4 && first_send_after_input(rig) == 0);
    rig_destroy(rig);
}

static double fail(dohs_ctx *ctx, void *state)
{
    (void)state;
    dohs_fail(ctx, "broke");
}

static void failer(dohs_component *root)
{
    add_near(root, (dohs_atomic){.init = wait_one, .internal = fail});
}

static void no_null_message_promises_past_a_failure(void)
{
    struct rig *rig = rig_create_under(&null_message_controller, failer, ROOMY);
    rig->node->controller->grant.safe = rig->node->controller->grant.ceiling = STAMP_NEVER;
    CU_ASSERT_EQUAL(rig_advance(rig, 10), DOHS_NEVER);
    CU_ASSERT_EQUAL(stamp_time(channels_first_send((struct channels *)rig->node->controller)), 1);
    rig_destroy(rig);
}

/* ---- Held messages ---- */

static const dohs_atomic ticker = {.init = wait_one, .output = send_nothing, .internal = wait_one};

static void lone_ticker(dohs_component *root)
{
    add_near(root, ticker);
}

static void a_pause_waits_for_the_event_of_a_released_message(void)
{
    struct rig *rig = rig_create_under(&risk_free_controller, lone_ticker, ROOMY);
    rig_advance(rig, 1.5);
    CU_ASSERT(transcript_is(&rig->sent, "") && rig->node->controller->reached <= stamp_at(1, 0));
    rig->node->controller->grant.safe = stamp_before(1.5);
    rig_advance(rig, 1.5);
    CU_ASSERT(transcript_is(&rig->sent, "+1 ") && rig->node->controller->reached > stamp_at(1, 0));
    rig_destroy(rig);
}

static double wait_half(dohs_ctx *ctx, void *state)
{
    return wait_one(ctx, state) / 2;
}

static void device_and_ticker(dohs_component *root)
{
    dohs_component *near = add_near(root, ticker);
    dohs_atomic device = {
        .outputs = "out", .init = wait_half, .output = send_nothing, .traits = DOHS_IRREVERSIBLE};
    dohs_couple(dohs_add_atomic(root, &device, NULL, "device"), "out", near, "in");
}

static void a_message_is_held_while_a_parked_event_may_undo_it(void)
{
    struct rig *rig = rig_create_under(&breathing_controller, device_and_ticker, ROOMY);
    rig_advance(rig, 1.5);
    rig->node->controller->grant.safe = stamp_before(1.5);
    rig_advance(rig, 1.5);
    CU_ASSERT(rig_setbacks(rig).rollbacks == 1 && transcript_is(&rig->sent, "+1 "));
    rig_destroy(rig);
}

UNIT_SUITE(certainty, UNIT_TEST(a_message_in_flight_may_cause_a_stop_without_delay),
           UNIT_TEST(only_lookahead_holds_whatever_arrives),
           UNIT_TEST(a_state_that_may_be_undone_promises_nothing),
           UNIT_TEST(no_null_message_promises_past_a_failure),
           UNIT_TEST(a_pause_waits_for_the_event_of_a_released_message),
           UNIT_TEST(a_message_is_held_while_a_parked_event_may_undo_it))
