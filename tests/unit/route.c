#include "devs/model.h"
#include "trial.h"
#include "unit.h"

/* Prints its bag as PORT=TEXT. */
static double list_bag(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)state, (void)elapsed;
    for (size_t i = 0; i < count; i++)
        dohs_log(ctx, "%d=%.*s", bag[i].port, (int)bag[i].size, (const char *)bag[i].data);
    return DOHS_NEVER;
}

static const dohs_atomic sink = {.inputs = "x y", .external = list_bag};

/* Receiver n hears at time n + 1. */
static double call_each(dohs_ctx *ctx, void *state)
{
    (void)state;
    for (size_t i = 0; i < dohs_fanout(ctx, 0); i++)
        dohs_send_to(ctx, 0, i, (double)i + 1, NULL, 0);
    return DOHS_NEVER;
}

static void coupled_out_of_order(dohs_component *root)
{
    dohs_component *first = dohs_add_atomic(root, &sink, NULL, "first");
    dohs_component *row = dohs_add_array(root, &sink, NULL, 2, "row");
    dohs_component *none = dohs_add_array(root, &sink, NULL, 0, "none");
    dohs_component *chosen = dohs_add_atomic(root, &sink, NULL, "chosen");
    dohs_component *caller =
        dohs_add_atomic(root, &(dohs_atomic){.outputs = "out", .init = call_each}, NULL, "caller");
    dohs_couple(caller, "out", row, "y");
    dohs_couple(caller, "out", chosen, "y");
    dohs_couple(caller, "out", none, "x");
    dohs_couple(caller, "out", first, "x");
    dohs_couple(caller, "out", row, "x");
    dohs_select(root, &chosen, 1);
}

static void receivers_are_ordered_by_priority_then_port(void)
{
    CU_ASSERT(trial_prints(coupled_out_of_order,
                           "1 chosen 1=;2 first 0=;3 row[0] 0=;4 row[0] 1=;5 row[1] 0=;6 row[1] 1=;"));
}

static void say_two_things(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_send(ctx, 0, dohs_index(ctx) ? "c" : "a", 1);
    dohs_send(ctx, 0, dohs_index(ctx) ? "d" : "b", 1);
}

static const dohs_atomic talker = {.outputs = "out", .init = wait_one, .output = say_two_things};

static void crossing(dohs_component *root)
{
    dohs_component *talkers = dohs_add_array(root, &talker, NULL, 2, "talker");
    dohs_component *hearer = dohs_add_atomic(root, &sink, NULL, "s");
    dohs_couple(talkers, "out", hearer, "y");
    dohs_couple(talkers, "out", hearer, "x");
}

static void a_bag_is_ordered_by_sender_then_sending_then_port(void)
{
    CU_ASSERT(trial_prints(crossing, "1 s 0=a;1 s 1=a;1 s 0=b;1 s 1=b;1 s 0=c;1 s 1=c;1 s 0=d;1 s 1=d;"));
}

static void diamond(dohs_component *root)
{
    dohs_component *box = dohs_add_coupled(root, "in", "left right dead", "box");
    dohs_component *inside = dohs_add_atomic(box, &talker, NULL, "talker");
    dohs_couple(inside, "out", box, "left");
    dohs_couple(inside, "out", box, "right");
    dohs_couple(inside, "out", box, "dead");
    dohs_couple(box, "left", box, "in");
    dohs_couple(box, "right", box, "in");
    dohs_couple(box, "in", dohs_add_atomic(box, &sink, NULL, "s"), "y");
}

static void two_paths_deliver_twice(void)
{
    CU_ASSERT(trial_prints(diamond, "1 box/s 1=a;1 box/s 1=a;1 box/s 1=b;1 box/s 1=b;"));
}

enum { FUNNELLED = 50, VAST = 1000 * 1000 * 1000 };

static void funnel(dohs_component *root)
{
    dohs_component *from = dohs_add_coupled(root, NULL, "out", "from");
    dohs_component *to = dohs_add_coupled(root, "in", NULL, "to");
    dohs_couple(from, "out", to, "in");
    for (int i = 0; i < FUNNELLED; i++) {
        dohs_couple(dohs_add_atomic(from, &talker, NULL, "t%d", i), "out", from, "out");
        dohs_couple(to, "in", dohs_add_atomic(to, &sink, NULL, "s%d", i), "x");
    }
    dohs_couple(to, "in", dohs_add_array(to, &sink, NULL, VAST, "vast"), "x");
}

static void senders_through_one_port_share_a_route_that_expands_no_array(void)
{
    struct model model;
    struct error error = {0};
    dohs_model source = model_of(funnel);
    model_init(&model);
    UNIT_REQUIRE(model_build(&model, &source, &error));
    const struct route *route = model_leaf_of(&model, 0)->routes[0];
    CU_ASSERT(route->fanout == FUNNELLED + VAST && route->span_count <= FUNNELLED + 1);
    for (uint32_t id = 1; id < FUNNELLED; id++)
        CU_ASSERT_PTR_EQUAL(model_leaf_of(&model, id)->routes[0], route);
    model_fini(&model);
}

LONE_MODEL(uncoupled, .outputs = "out", .init = wait_one, .output = say_two_things, .internal = call_each)

static void an_uncoupled_port_drops_what_is_sent(void)
{
    CU_ASSERT(trial_prints(uncoupled, ""));
}

UNIT_SUITE(route, UNIT_TEST(receivers_are_ordered_by_priority_then_port),
           UNIT_TEST(a_bag_is_ordered_by_sender_then_sending_then_port), UNIT_TEST(two_paths_deliver_twice),
           UNIT_TEST(senders_through_one_port_share_a_route_that_expands_no_array),
           UNIT_TEST(an_uncoupled_port_drops_what_is_sent))
