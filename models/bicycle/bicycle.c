/* The bicycle factory of Wang, Turner and Taylor, "COTS Simulation Package (CSP) Interoperability - A
 * Solution to Synchronous Entity Passing", section 6.1. The layout is inferred from their Table 6.1. */
#include "../support.h"

#include <dohs/flow.h>

enum { WHEEL = 1, FRAME, BICYCLE };
enum { INTERVAL = 20, MACHINING = 20, INSPECTION = 100, ASSEMBLY = 100, FAULTY_PERCENT = 25 };

struct factory {
    dohs_flow *flow;
    dohs_flow_group *line; /* the one being added to */
    uint32_t limit;
    bool is_stochastic;
};

static dohs_flow_part *add_entry(const struct factory *factory, const char *name, uint32_t type)
{
    dohs_flow_entry entry = {.interval = {.a = INTERVAL}, .type = type};
    return dohs_flow_add_entry(factory->flow, factory->line, &entry, "%s", name);
}

static dohs_flow_part *add_queue(const struct factory *factory, const char *name)
{
    return dohs_flow_add_queue(factory->flow, factory->line, &(dohs_flow_queue){.capacity = factory->limit},
                               "%s", name);
}

static dohs_flow_part *add_workstation(const struct factory *factory, const char *name, double mean,
                                       dohs_flow_workstation station)
{
    station.time = factory->is_stochastic
                       ? (dohs_flow_time){.distribution = DOHS_FLOW_NORMAL, .a = mean, .b = mean / 4}
                       : (dohs_flow_time){.a = mean};
    return dohs_flow_add_workstation(factory->flow, factory->line, &station, "%s", name);
}

static void add_lines(struct factory *factory)
{
    dohs_flow *flow = factory->flow;
    const dohs_flow_workstation plain = {0};
    bool is_random = factory->is_stochastic;

    factory->line = dohs_flow_add_group(flow, NULL, "wheels");
    dohs_flow_part *en1a = add_entry(factory, "En1a", WHEEL);
    dohs_flow_part *q1a = add_queue(factory, "Q1a");
    dohs_flow_part *w1a = add_workstation(factory, "W1a", MACHINING, plain);
    dohs_flow_part *q1b = add_queue(factory, "Q1b");
    dohs_flow_part *w1b = add_workstation(factory, "W1b", MACHINING, plain);

    factory->line = dohs_flow_add_group(flow, NULL, "frames");
    dohs_flow_part *en2 = add_entry(factory, "En2", FRAME);
    dohs_flow_part *q2 = add_queue(factory, "Q2");
    dohs_flow_part *w2 = add_workstation(factory, "W2", MACHINING, plain);

    factory->line = dohs_flow_add_group(flow, NULL, "assembly");
    dohs_flow_part *q3a = add_queue(factory, "Q3a");
    dohs_flow_part *w3a = add_workstation(
        factory, "W3a", INSPECTION,
        (dohs_flow_workstation){.routing = is_random ? DOHS_FLOW_PERCENT : DOHS_FLOW_IN_TURN});
    dohs_flow_part *q3b = add_queue(factory, "Q3b");
    dohs_flow_part *q3c = add_queue(factory, "Q3c");
    dohs_flow_part *w3b = add_workstation(factory, "W3b", ASSEMBLY, (dohs_flow_workstation){.type = BICYCLE});
    dohs_flow_part *ex1 = dohs_flow_add_exit(flow, factory->line, NULL, "Ex1");

    dohs_flow_connect(flow, en1a, q1a, NULL);
    dohs_flow_connect(flow, q1a, w1a, NULL);
    dohs_flow_connect(flow, w1a, q3a, &(dohs_flow_link){.priority = 1}); /* remachined wheels go first */
    dohs_flow_connect(flow, q1b, w1b, NULL);
    dohs_flow_connect(flow, w1b, q3a, NULL);
    dohs_flow_connect(flow, en2, q2, NULL);
    dohs_flow_connect(flow, q2, w2, NULL);
    dohs_flow_connect(flow, w2, q3c, NULL);
    dohs_flow_connect(flow, q3a, w3a, NULL);
    dohs_flow_connect(flow, w3a, q1b, &(dohs_flow_link){.percent = is_random ? FAULTY_PERCENT : 0});
    dohs_flow_connect(flow, w3a, q3b, &(dohs_flow_link){.percent = is_random ? 100 - FAULTY_PERCENT : 0});
    dohs_flow_connect(flow, q3b, w3b, &(dohs_flow_link){.collect = 2});
    dohs_flow_connect(flow, q3c, w3b, &(dohs_flow_link){.collect = 1});
    dohs_flow_connect(flow, w3b, ex1, NULL);
}

static void build(dohs_component *root)
{
    int64_t limit =
        dohs_param_int_within(root, "limit", 1, 0, MAX_MODEL_SIZE, "capacity of every queue; 0 is unbounded");
    int64_t stochastic = dohs_param_int_within(root, "stochastic", 0, 0, 1,
                                               "1 for normal times, and a random quarter of wheels faulty");
    struct factory factory = {.flow = dohs_flow_begin(root, &(dohs_flow_options){.summary = true}),
                              .limit = (uint32_t)limit,
                              .is_stochastic = stochastic};
    add_lines(&factory);
    dohs_flow_end(factory.flow);
}

DOHS_MODEL("bicycle", build);
