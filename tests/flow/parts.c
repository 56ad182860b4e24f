/* The user's data and models, rings, and agreement with theory. */
#include "harness.h"

static void send_order(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_send(ctx, 0, &(double){5}, sizeof(double));
}

static double wait_one(dohs_ctx *ctx, void *state)
{
    (void)ctx;
    (void)state;
    return 1;
}

static double take_product(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)state;
    (void)elapsed;
    const dohs_flow_entity *product = dohs_payload(ctx, bag, sizeof *product + sizeof(double));
    dohs_log(ctx, "%zu of type %u, born %g, weight %g", count, product->type, product->born,
             *DOHS_FLOW_DATA(product, const double));
    return DOHS_NEVER;
}

static void weigh(dohs_ctx *ctx, dohs_flow_entity *entity)
{
    (void)ctx;
    *DOHS_FLOW_DATA(entity, double) += 1;
}

static void add_weight(dohs_ctx *ctx, dohs_flow_entity *product, const dohs_flow_entity *piece)
{
    (void)ctx;
    *DOHS_FLOW_DATA(product, double) += *DOHS_FLOW_DATA(piece, const double);
}

static double by_weight(dohs_ctx *ctx, dohs_flow_entity *entity)
{
    (void)ctx;
    return *DOHS_FLOW_DATA(entity, double);
}

static void made_to_order(const struct bench *b)
{
    static const dohs_atomic type = {.inputs = "product",
                                     .outputs = "order",
                                     .init = wait_one,
                                     .output = send_order,
                                     .external = take_product};
    dohs_component *customer = dohs_add_atomic(b->root, &type, NULL, "customer");
    dohs_flow_group *hall = dohs_flow_add_group(b->flow, dohs_flow_add_group(b->flow, NULL, "plant"), "hall");
    dohs_flow_part *orders = dohs_flow_add_entry(b->flow, hall, &(dohs_flow_entry){.type = 7}, "orders");
    dohs_flow_entry two = {.arrivals = 1, .batch = 2, .hooks.enter = weigh};
    dohs_flow_workstation assembly = {.hooks = {.serve = by_weight, .join = add_weight}};
    dohs_flow_part *w = dohs_flow_add_workstation(b->flow, hall, &assembly, "w");
    dohs_flow_connect(b->flow, dohs_flow_add_entry(b->flow, NULL, &two, "bolts"), w,
                      &(dohs_flow_link){.priority = 1, .collect = 2});
    dohs_flow_connect(b->flow, orders, w, &(dohs_flow_link){.collect = 1});
    dohs_flow_feed(b->flow, customer, "order", orders);
    dohs_flow_drain(b->flow, then(b, w, dohs_flow_add_exit(b->flow, hall, NULL, "x")), customer, "product");
}

static void data_goes_from_a_feed_through_assembly_to_a_drain(void)
{
    expect_log((struct run){.describe = made_to_order, .options.data_size = sizeof(double)},
               "8 customer 1 of type 7, born 0, weight 7\n");
    expect_failure((struct run){.describe = made_to_order, .options.data_size = 4}, DOHS_FAILED,
                   "it was fed 8 bytes, but the flow's data_size is 4");
}

/* ---- Rings ---- */

static void loop(const struct bench *b)
{
    dohs_flow_part *q = queue(b, "q", 1);
    dohs_flow_part *last = then(b, then(b, q, station(b, "b", 1)), station(b, "a", 1));
    then(b, last, q);
    dohs_flow_entry entry = {.interval.a = 0.25, .arrivals = *(const uint64_t *)b->user, .batch = 1};
    then(b, then(b, dohs_flow_add_entry(b->flow, NULL, &entry, "e"), queue(b, "before", 9)), q);
}

static void a_dead_ring_is_named_once(void)
{
    struct run run = {.describe = loop, .user = &(uint64_t){5}, .until = 50};
    expect_log(run, "2 a.ring deadlock: a -> q -> b -> a\n");
    run.options.fail_on_deadlock = true;
    expect_failure(run, DOHS_FAILED, "deadlock: a -> q -> b -> a");
}

static void a_ring_with_one_gap_turns(void)
{
    expect_log((struct run){.describe = loop, .user = &(uint64_t){2}, .until = 50}, "");
}

/* a could also go to b, so it dies only when b has filled and died. */
static void two_loops(const struct bench *b)
{
    dohs_flow_part *first = then(b, source(b, "e1", 0, 1, 0), station(b, "a", 1)),
                   *second = station(b, "b", 5);
    then(b, first, first);
    then(b, first, second);
    then(b, then(b, source(b, "e2", 0, 1, 0), second), second);
}

static void a_ring_with_a_way_out_lives_as_long_as_that_does(void)
{
    expect_log((struct run){.describe = two_loops}, "5 a.ring deadlock: a -> a\n5 a.ring deadlock: b -> b\n");
}

/* ---- Theory ---- */

enum { CUSTOMERS = 100000, PLACES = 4 };
static const double LOAD = 0.9;

static void mm1k(const struct bench *b)
{
    dohs_flow_entry entry = {.interval = {.distribution = DOHS_FLOW_EXPONENTIAL, .a = 1},
                             .arrivals = CUSTOMERS};
    dohs_flow_workstation server = {.time = {.distribution = DOHS_FLOW_EXPONENTIAL, .a = LOAD},
                                    .routing = DOHS_FLOW_PERCENT};
    dohs_flow_part *q = then(b, dohs_flow_add_entry(b->flow, NULL, &entry, "e"), queue(b, "q", PLACES - 1));
    dohs_flow_part *w = then(b, q, dohs_flow_add_workstation(b->flow, NULL, &server, "w"));
    for (int i = 0; i < 3; i++)
        dohs_flow_connect(b->flow, w, dohs_flow_add_exit(b->flow, NULL, NULL, "x%d", i),
                          &(dohs_flow_link){.percent = i * 100.0 / 3});
}

/* The tolerances are about five standard deviations. */
static void a_bounded_queue_loses_what_theory_says(void)
{
    double loss = (1 - LOAD) * pow(LOAD, PLACES) / (1 - pow(LOAD, PLACES + 1));
    struct outcome outcome = run_network((struct run){.describe = mm1k});
    CU_ASSERT_DOUBLE_EQUAL(statistic(&outcome, "e.refused") / CUSTOMERS, loss, 0.01);
    CU_ASSERT_DOUBLE_EQUAL(statistic(&outcome, "w.utilisation"), LOAD * (1 - loss), 0.012);
    CU_ASSERT_EQUAL(statistic(&outcome, "x0.completed"), 0);
    CU_ASSERT_DOUBLE_EQUAL(statistic(&outcome, "x1.completed") / statistic(&outcome, "w.completed"), 1.0 / 3,
                           0.008);
    outcome_free(&outcome);
}

enum { DRAWS = 10000 };

static void delay(const struct bench *b)
{
    dohs_flow_workstation wide = {.time = *(const dohs_flow_time *)b->user, .capacity = DRAWS};
    then(b, then(b, source(b, "e", 0, DRAWS, 0), dohs_flow_add_workstation(b->flow, NULL, &wide, "w")),
         dohs_flow_add_exit(b->flow, NULL, NULL, "x"));
}

static void each_distribution_has_its_mean(void)
{
    static const struct {
        dohs_flow_time time;
        double mean;
    } cases[] = {{{DOHS_FLOW_UNIFORM, 1, 3, 0}, 2},    {{DOHS_FLOW_NORMAL, 0, 2, 0}, 1.5958},
                 {{DOHS_FLOW_TRIANGULAR, 1, 2, 6}, 3}, {{DOHS_FLOW_LOGNORMAL, 3, 2, 0}, 3},
                 {{DOHS_FLOW_GAMMA, 4, 0.5, 0}, 2},    {{DOHS_FLOW_WEIBULL, 2, 3, 0}, 2.6587},
                 {{DOHS_FLOW_LOGNORMAL, 3, 0, 0}, 3},  {{DOHS_FLOW_NORMAL, 3, 0, 0}, 3}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct outcome outcome = run_network((struct run){.describe = delay, .user = &cases[i].time});
        CU_ASSERT_DOUBLE_EQUAL(statistic(&outcome, "x.stay"), cases[i].mean, 0.1);
        outcome_free(&outcome);
    }
}

UNIT_SUITE(parts, UNIT_TEST(data_goes_from_a_feed_through_assembly_to_a_drain),
           UNIT_TEST(a_dead_ring_is_named_once), UNIT_TEST(a_ring_with_one_gap_turns),
           UNIT_TEST(a_ring_with_a_way_out_lives_as_long_as_that_does),
           UNIT_TEST(a_bounded_queue_loses_what_theory_says), UNIT_TEST(each_distribution_has_its_mean))
