/* Who moves, where to, and when. Each log was worked out from the rules in docs/flow.md. */
#include "harness.h"

/* Entities of this type that wait, from time 0, for as long as it takes. */
static dohs_flow_part *backlog(const struct bench *b, const char *entry, const char *name, uint32_t count,
                               uint32_t type)
{
    return then(b, source(b, entry, 0, count, type), queue(b, name, 0));
}

static dohs_flow_part *served(const struct bench *b, const char *name, double time, const char *exit)
{
    dohs_flow_part *part = station(b, name, time);
    then(b, part, sink(b, exit));
    return part;
}

/* The better sender is added later, and its entity has further to come. */
static void one_place(const struct bench *b)
{
    dohs_flow_part *w = served(b, "w", 1, "x");
    ranked(b, source(b, "low", 0, 1, 2), w, 1);
    then(b, then(b, backlog(b, "high", "a", 1, 1), station(b, "b", 0)), w);
}

static void several_senders_for_one_place(void)
{
    expect_log((struct run){.describe = one_place}, "1 x 1\n");
}

static void burst(const struct bench *b)
{
    dohs_flow_part *e = source(b, "e", 0, 5, 1);
    dohs_flow_part *q = then(b, e, queue(b, "q", 2));
    then(b, q, served(b, "w", 1, "x"));
}

static void several_entities_from_one_sender(void)
{
    expect_log((struct run){.describe = burst, .options.summary = true, .until = 0.5},
               "0.5 e arrived 5, refused 2\n0.5 q entered 3, length 2\n0.5 w completed 0, busy\n"
               "0.5 x completed 0\n");
}

static void merge(const struct bench *b)
{
    dohs_flow_part *q = queue(b, "q", *(const uint32_t *)b->user);
    then(b, q, served(b, "w", 1, "x"));
    ranked(b, source(b, "low", 0, 2, 2), q, 1);
    then(b, backlog(b, "high", "a", 2, 1), q);
}

static void a_queue_takes_one_instant_in_order_of_priority(void)
{
    for (uint32_t capacity = 0; capacity < 10; capacity += 9)
        expect_log((struct run){.describe = merge, .user = &capacity}, "1 x 1\n2 x 1\n3 x 2\n4 x 2\n");
}

static void rivals(const struct bench *b)
{
    dohs_flow_part *w = served(b, "w", 1, "x");
    dohs_flow_connect(b->flow, backlog(b, "e1", "q1", 3, 1), w, b->user);
    ranked(b, backlog(b, "e2", "q2", 3, 2), w, 1);
}

static void ties_go_to_the_longest_wait(void)
{
    expect_log((struct run){.describe = rivals, .user = &(dohs_flow_link){.priority = 1}},
               "1 x 1\n2 x 1\n3 x 2\n4 x 1\n5 x 2\n6 x 2\n");
}

static void priorities_change(void)
{
    static const dohs_flow_change changes[] = {{1, 2}, {2.5, 0}};
    expect_log(
        (struct run){.describe = rivals, .user = &(dohs_flow_link){.changes = changes, .change_count = 2}},
        "1 x 1\n2 x 2\n3 x 2\n4 x 1\n5 x 1\n6 x 2\n");
}

/* Section 6.2, and a third workstation that the last sender could fall back on. */
static void crossed(const struct bench *b)
{
    dohs_flow_part *wa = served(b, "wa", 1, "xa"), *wb = served(b, "wb", 2, "xb");
    dohs_flow_part *second = source(b, "e2", 0, 1, 2), *third = source(b, "e3", 0, 1, 3);
    then(b, source(b, "e1", *(const double *)b->user, 1, 1), wa);
    ranked(b, second, wa, 1);
    then(b, second, wb);
    ranked(b, third, wb, 1);
    then(b, third, served(b, "wc", 3, "xc"));
}

static void priority_differs_by_destination(void)
{
    expect_log((struct run){.describe = crossed, .user = &(double){0}}, "1 xa 1\n2 xb 2\n3 xc 3\n");
}

static void a_declined_place_goes_to_the_next_in_line(void)
{
    expect_log((struct run){.describe = crossed, .user = &(double){9}}, "1 xa 2\n2 xb 3\n10 xa 1\n");
}

static void overflow(const struct bench *b)
{
    dohs_flow_part *e =
        dohs_flow_add_entry(b->flow, NULL, &(dohs_flow_entry){.interval.a = 1, .arrivals = 3}, "e");
    then(b, e, served(b, "w", 2, "x"));
    then(b, e, sink(b, "spill"));
}

static void a_place_that_falls_free_in_the_same_instant_counts(void)
{
    expect_log((struct run){.describe = overflow}, "1 spill 0\n2 x 0\n4 x 0\n");
}

static void sorter(const struct bench *b)
{
    dohs_flow_routing routing = *(const dohs_flow_routing *)b->user;
    dohs_flow_part *q = dohs_flow_add_queue(b->flow, NULL, &(dohs_flow_queue){.routing = routing}, "q");
    then(b, source(b, "e1", 0, 3, 1), q);
    then(b, source(b, "e2", 0.5, 1, 2), q);
    dohs_flow_connect(b->flow, q, served(b, "w", 1, "x"),
                      &(dohs_flow_link){.type = routing == DOHS_FLOW_BY_TYPE});
    then(b, q, sink(b, "y"));
}

static void a_routed_head_holds_up_its_queue(void)
{
    expect_log((struct run){.describe = sorter, .user = &(dohs_flow_routing){DOHS_FLOW_IN_TURN}},
               "0 y 1\n1 x 1\n1 y 2\n2 x 1\n");
    expect_log((struct run){.describe = sorter, .user = &(dohs_flow_routing){DOHS_FLOW_BY_TYPE}},
               "1 x 1\n2 x 1\n2 y 2\n3 x 1\n");
}

/* w1 and w2 name the two resources in opposite orders. */
static void crew(const struct bench *b)
{
    dohs_flow_part *hands = dohs_flow_add_resource(b->flow, NULL, &(dohs_flow_resource){.units = 2}, "hands");
    dohs_flow_part *tool = dohs_flow_add_resource(b->flow, NULL, NULL, "tool");
    dohs_flow_part *w1 = then(b, backlog(b, "e1", "q1", 1, 1), served(b, "w1", 1, "x1"));
    dohs_flow_part *w2 = then(b, backlog(b, "e2", "q2", 2, 2), served(b, "w2", 2, "x2"));
    dohs_flow_require(b->flow, w1, tool, NULL);
    dohs_flow_require(b->flow, w1, hands, &(dohs_flow_need){.priority = 1});
    dohs_flow_require(b->flow, w2, hands, &(dohs_flow_need){.units = 2});
    dohs_flow_require(b->flow, w2, tool, NULL);
}

static void resources_go_by_priority(void)
{
    expect_log((struct run){.describe = crew}, "2 x2 2\n4 x2 2\n5 x1 1\n");
    struct outcome outcome = run_network((struct run){.describe = crew});
    CU_ASSERT_DOUBLE_EQUAL(statistic(&outcome, "hands.utilisation"), 0.9, 1e-12);
    CU_ASSERT_DOUBLE_EQUAL(statistic(&outcome, "w1.utilisation"), 0.2, 1e-12);
    CU_ASSERT_DOUBLE_EQUAL(statistic(&outcome, "q2.length"), 0.4, 1e-12);
    CU_ASSERT_EQUAL(statistic(&outcome, "w1.wait"), 4);
    CU_ASSERT_EQUAL(statistic(&outcome, "q2.wait"), 1);
    CU_ASSERT_EQUAL(statistic(&outcome, "x2.stay"), 3);
    outcome_free(&outcome);
}

/* More choices in one instant than there are tiers. */
static void flood(const struct bench *b)
{
    dohs_flow_part *w = station(b, "w", 0);
    then(b, w, dohs_flow_add_exit(b->flow, NULL, NULL, "x"));
    then(b, source(b, "e1", 0, 35000, 1), w);
    then(b, source(b, "e2", 0, 35000, 2), w);
}

static void an_instant_outlasts_its_tiers(void)
{
    struct outcome outcome = run_network((struct run){.describe = flood});
    CU_ASSERT_EQUAL(statistic(&outcome, "x.completed"), 70000);
    outcome_free(&outcome);
}

UNIT_SUITE(passing, UNIT_TEST(several_senders_for_one_place), UNIT_TEST(several_entities_from_one_sender),
           UNIT_TEST(a_queue_takes_one_instant_in_order_of_priority), UNIT_TEST(ties_go_to_the_longest_wait),
           UNIT_TEST(priorities_change), UNIT_TEST(priority_differs_by_destination),
           UNIT_TEST(a_declined_place_goes_to_the_next_in_line),
           UNIT_TEST(a_place_that_falls_free_in_the_same_instant_counts),
           UNIT_TEST(a_routed_head_holds_up_its_queue), UNIT_TEST(resources_go_by_priority),
           UNIT_TEST(an_instant_outlasts_its_tiers))
