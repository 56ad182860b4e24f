#include "rig.h"
#include "unit.h"

enum { ROOMY = 64 << 20, FAILS = 13, STOPS = 14 };

/* A clerk adds up its inputs, and tells the sum at every whole time. */
static void tell(dohs_ctx *ctx, const void *sum)
{
    dohs_log(ctx, "%d", *(const int *)sum);
    dohs_send(ctx, 0, sum, sizeof(int));
}

static double add(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    int *sum = state;
    for (size_t i = 0; i < count; i++)
        *sum += *DOHS_PAYLOAD(ctx, &bag[i], int);
    if (*sum == FAILS)
        dohs_fail(ctx, "unlucky");
    if (*sum == STOPS)
        dohs_stop(ctx);
    return DOHS_KEEP;
}

static const dohs_atomic clerk = {.inputs = "in",
                                  .outputs = "out",
                                  .state_size = sizeof(int),
                                  .init = wait_one,
                                  .output = tell,
                                  .internal = wait_one,
                                  .external = add};

static void one_clerk(dohs_component *root)
{
    dohs_component *far = dohs_add_atomic(root, &clerk, NULL, "far");
    dohs_couple(dohs_add_atomic(root, &clerk, NULL, "near"), "out", far, "in");
}

static struct rig *clerk_past_three(void)
{
    struct rig *rig = rig_create(one_clerk, ROOMY);
    rig_advance(rig, 3.5);
    CU_ASSERT(transcript_is(&rig->sent, "+1 +2 +3 "));
    return rig;
}

static void ends_with(struct rig *rig, const char *sent, const char *committed)
{
    rig_settle(rig, 3.5);
    CU_ASSERT(transcript_is(&rig->sent, sent));
    CU_ASSERT(transcript_is(&rig->committed, committed));
    rig_destroy(rig);
}

static void a_straggler_cancels_what_followed_it(void)
{
    struct rig *rig = clerk_past_three();
    rig_send(rig, 1.5, 5);
    rig_advance(rig, 3.5);
    struct setbacks setbacks = rig_setbacks(rig);
    CU_ASSERT(setbacks.rollbacks == 1 && setbacks.rolled_back == 2 && setbacks.anti_messages == 2);
    CU_ASSERT(rig->shard->transitions == 4 && rig->shard->messages == 1);
    ends_with(rig, "-3 -2 +2 +3 ", "1 0;2 5;3 5;");
}

static void an_output_stands_when_a_straggler_shares_its_stamp(void)
{
    struct rig *rig = clerk_past_three();
    rig_send(rig, 2, 5);
    ends_with(rig, "-3 +3 ", "1 0;2 0;3 5;");
}

static void an_anti_message_takes_back_one_input_of_a_bag(void)
{
    struct rig *rig = rig_create(one_clerk, ROOMY);
    rig_send(rig, 2.5, 1);
    rig_send(rig, 2.5, 2);
    rig_send(rig, 2.5, 4);
    rig_advance(rig, 3.5);
    rig_cancel(rig, 2.5, 2);
    ends_with(rig, "+1 +2 +3 -3 +3 ", "1 0;2 0;3 5;");
}

static void a_pair_that_meets_in_the_queue_causes_no_transition(void)
{
    struct rig *rig = rig_create(one_clerk, ROOMY);
    rig_send(rig, 1.5, 5);
    rig_cancel(rig, 1.5, 5);
    rig_advance(rig, 3.5);
    CU_ASSERT(rig->shard->transitions == 3 && rig_setbacks(rig).rollbacks == 0);
    ends_with(rig, "+1 +2 +3 ", "1 0;2 0;3 0;");
}

static void pairs_far_ahead_do_not_pile_up(void)
{
    enum { PAIRS = 20000 };
    struct rig *rig = rig_create(one_clerk, ROOMY);
    rig_send(rig, 2.5, 1);
    for (int i = 2; i < PAIRS; i++) {
        rig_send(rig, 1e6 + i, i);
        rig_cancel(rig, 1e6 + i, i);
        rig_advance(rig, 0.5);
    }
    CU_ASSERT(rig->shard->queue.count < PAIRS / 2);
    ends_with(rig, "+1 +2 +3 ", "1 0;2 0;3 1;");
}

static void a_failure_or_stop_that_is_rolled_back_never_happened(void)
{
    for (int value = FAILS; value <= STOPS; value++) {
        struct rig *rig = rig_create(one_clerk, ROOMY);
        rig_send(rig, 1.5, value);
        rig_advance(rig, 3.5);
        CU_ASSERT(transcript_is(&rig->sent, "+1 ") && stamp_time(ctx_halt(&rig->shard->ctx)) == 1.5);
        rig_send(rig, 0.5, 100);
        rig_advance(rig, 3.5);
        CU_ASSERT(ctx_halt(&rig->shard->ctx) == STAMP_NEVER);
        ends_with(rig, "-1 +1 +2 +3 ", value == FAILS ? "1 100;2 113;3 113;" : "1 100;2 114;3 114;");
    }
}

static void a_halt_elsewhere_undoes_what_ran_past_it(void)
{
    struct rig *rig = clerk_past_three();
    rig->node->type->halt(rig->node->controller, stamp_before(2));
    rig_advance(rig, 0);
    rig_commit(rig, STAMP_NEVER);
    CU_ASSERT(transcript_is(&rig->committed, "1 0;") && rig->shard->transitions == 1);
    rig_destroy(rig);
}

static void three_clerks(dohs_component *root)
{
    dohs_add_atomic(root, &clerk, NULL, "far");
    dohs_component *near = dohs_add_atomic(root, &clerk, NULL, "near");
    dohs_couple(near, "out", dohs_add_atomic(root, &clerk, NULL, "downstream"), "in");
    dohs_add_atomic(root, &clerk, NULL, "bystander");
}

static void a_rollback_spreads_only_along_messages(void)
{
    struct rig *rig = rig_create(three_clerks, ROOMY);
    rig_advance(rig, 3.5);
    rig_send(rig, 1.5, 5);
    rig_advance(rig, 3.5);
    CU_ASSERT_EQUAL(rig_setbacks(rig).rolled_back, 4);
    ends_with(rig, "", "1 0;1 0;1 0;2 5;2 0;2 0;3 5;3 5;3 0;");
}

static void the_budget_and_the_window_stop_speculation_but_not_the_run(void)
{
    struct rig *tight = rig_create(one_clerk, 1), *modest = rig_create(one_clerk, 8192);
    struct rig *roomy = rig_create(one_clerk, ROOMY);
    CU_ASSERT_EQUAL(rig_advance(tight, 1e6), 1);
    double reached = rig_advance(modest, 1e6), window = rig_advance(roomy, 1e6);
    CU_ASSERT(1 < reached && reached < window && window < 1e6);
    ends_with(tight, "+1 +2 +3 ", "1 0;2 0;3 0;");
    rig_destroy(modest);
    rig_destroy(roomy);
}

UNIT_SUITE(rollback, UNIT_TEST(a_straggler_cancels_what_followed_it),
           UNIT_TEST(an_output_stands_when_a_straggler_shares_its_stamp),
           UNIT_TEST(an_anti_message_takes_back_one_input_of_a_bag),
           UNIT_TEST(a_pair_that_meets_in_the_queue_causes_no_transition),
           UNIT_TEST(pairs_far_ahead_do_not_pile_up),
           UNIT_TEST(a_failure_or_stop_that_is_rolled_back_never_happened),
           UNIT_TEST(a_halt_elsewhere_undoes_what_ran_past_it),
           UNIT_TEST(a_rollback_spreads_only_along_messages),
           UNIT_TEST(the_budget_and_the_window_stop_speculation_but_not_the_run))
