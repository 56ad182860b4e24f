/* What v1.json means, written with <dohs/flow.h>. */
#include <dohs/flow.h>

enum { BOLT = 1, NUT, PAIR };

#define STATION(group, name, ...)                                                                            \
    dohs_flow_add_workstation(flow, group, &(dohs_flow_workstation){__VA_ARGS__}, name)
#define LINK(from, to, ...) dohs_flow_connect(flow, from, to, &(dohs_flow_link){__VA_ARGS__})

static void build(dohs_component *root)
{
    dohs_flow *flow = dohs_flow_begin(root, &(dohs_flow_options){.summary = true});
    dohs_flow_group *hall = dohs_flow_add_group(flow, NULL, "hall");
    dohs_flow_entry pairs = {.interval = {DOHS_FLOW_UNIFORM, 4, 6, 0},
                             .start = 1,
                             .arrivals = 40,
                             .batch = 2,
                             .type = BOLT,
                             .statistics = "in"};
    dohs_flow_entry singles = {.interval = {DOHS_FLOW_EXPONENTIAL, 3, 0, 0}, .type = NUT, .statistics = "in"};
    dohs_flow_part *bolts = dohs_flow_add_entry(flow, hall, &pairs, "bolts");
    dohs_flow_part *nuts = dohs_flow_add_entry(flow, hall, &singles, "nuts");
    dohs_flow_part *bin = dohs_flow_add_queue(
        flow, hall, &(dohs_flow_queue){.capacity = 2, .routing = DOHS_FLOW_BY_TYPE}, "bin");
    dohs_flow_group *cell = dohs_flow_add_group(flow, hall, "cell");
    dohs_flow_part *check = STATION(cell, "prüfen", .time = {DOHS_FLOW_TRIANGULAR, 1, 2, 4}, .capacity = 2);
    dohs_flow_part *tap =
        STATION(cell, "tap", .time = {DOHS_FLOW_NORMAL, 2, 0.5, 0}, .routing = DOHS_FLOW_PERCENT);
    dohs_flow_part *join =
        STATION(cell, "join", .time = {.a = 1.5}, .type = PAIR, .routing = DOHS_FLOW_IN_TURN);
    dohs_flow_part *fitter = dohs_flow_add_resource(flow, hall, &(dohs_flow_resource){.units = 3}, "fitter");
    dohs_flow_group *paint = dohs_flow_add_group(flow, NULL, "paint");
    dohs_flow_part *booths[3];
    booths[0] = STATION(paint, "a", .time = {DOHS_FLOW_LOGNORMAL, 5, 1, 0});
    booths[1] = STATION(paint, "b", .time = {DOHS_FLOW_GAMMA, 2, 3, 0});
    booths[2] = STATION(paint, "c", .time = {DOHS_FLOW_WEIBULL, 1.5, 4, 0});
    dohs_flow_part *scrap = dohs_flow_add_exit(flow, NULL, &(dohs_flow_exit){.statistics = ""}, "scrap");
    dohs_flow_part *out = dohs_flow_add_exit(flow, NULL, NULL, "out");

    LINK(bolts, bin, .priority = 1);
    LINK(nuts, bin, .changes = (dohs_flow_change[]){{50, 2}, {90, 0}}, .change_count = 2);
    LINK(bin, check, .type = BOLT);
    LINK(bin, tap, .type = 0);
    LINK(check, join, .collect = 1);
    dohs_flow_require(flow, check, fitter, NULL);
    LINK(tap, scrap, .percent = 30);
    LINK(tap, join, .percent = 70, .collect = 1);
    dohs_flow_require(flow, tap, fitter, &(dohs_flow_need){.units = 2, .priority = 1});
    for (int i = 0; i < 3; i++)
        dohs_flow_connect(flow, join, booths[i], NULL);
    for (int i = 0; i < 3; i++)
        dohs_flow_connect(flow, booths[i], out, NULL);
    dohs_flow_end(flow);
}

DOHS_MODEL("twin", build);
