/* Section 6.2 of Wang, Turner and Taylor, "COTS Simulation Package (CSP) Interoperability - A Solution to
 * Synchronous Entity Passing": three lines feed two workstations, and the second line's priority differs
 * between them. The paper gives no times; these are one choice that yields its Table 6.2. */
#include "../support.h"

#include <dohs/flow.h>

enum { HIGH, LOW };
enum { W4A_TIME = 50, W4B_TIME = 30 };

/* Returns its workstation. */
static dohs_flow_part *add_line(dohs_flow *flow, uint32_t number, double interval, double time)
{
    dohs_flow_group *line = dohs_flow_add_group(flow, NULL, "M%u", number);
    dohs_flow_entry arrivals = {.interval = {.a = interval}, .type = number};
    dohs_flow_part *entry = dohs_flow_add_entry(flow, line, &arrivals, "En%u", number);
    dohs_flow_part *queue = dohs_flow_add_queue(flow, line, NULL, "Q%u", number);
    dohs_flow_part *station =
        dohs_flow_add_workstation(flow, line, &(dohs_flow_workstation){.time = {.a = time}}, "W%u", number);
    dohs_flow_connect(flow, entry, queue, NULL);
    dohs_flow_connect(flow, queue, station, NULL);
    return station;
}

static dohs_flow_part *add_receiver(dohs_flow *flow, dohs_flow_group *group, char letter, double time)
{
    dohs_flow_part *station =
        dohs_flow_add_workstation(flow, group, &(dohs_flow_workstation){.time = {.a = time}}, "W4%c", letter);
    dohs_flow_connect(flow, station, dohs_flow_add_exit(flow, group, NULL, "Ex4%c", letter), NULL);
    return station;
}

static void join(dohs_flow *flow, dohs_flow_part *from, dohs_flow_part *to, uint32_t priority, double swap)
{
    dohs_flow_change change = {.time = swap, .priority = priority == HIGH ? LOW : HIGH};
    dohs_flow_connect(flow, from, to,
                      &(dohs_flow_link){.priority = priority, .changes = &change, .change_count = swap > 0});
}

static void build(dohs_component *root)
{
    double swap = dohs_param_real_within(root, "swap", 0, 0, MAX_DURATION,
                                         "time at which every priority is reversed; 0 for never");
    dohs_flow *flow = dohs_flow_begin(root, &(dohs_flow_options){.summary = true});
    dohs_flow_part *w1 = add_line(flow, 1, 10, 10);
    dohs_flow_part *w2 = add_line(flow, 2, 10, 40);
    dohs_flow_part *w3 = add_line(flow, 3, 20, 40);
    dohs_flow_group *m4 = dohs_flow_add_group(flow, NULL, "M4");
    dohs_flow_part *w4a = add_receiver(flow, m4, 'a', W4A_TIME);
    dohs_flow_part *w4b = add_receiver(flow, m4, 'b', W4B_TIME);
    join(flow, w1, w4a, HIGH, swap);
    join(flow, w2, w4a, LOW, swap);
    join(flow, w2, w4b, HIGH, swap);
    join(flow, w3, w4b, LOW, swap);
    dohs_flow_end(flow);
}

DOHS_MODEL("priorities", build);
