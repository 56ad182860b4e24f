/* A factory of many lines: entry, queue, workstation, queue, workstation, exit. A tenth of each line's work
 * crosses to the next line, where it competes for places, so every cut between nodes carries blocking. */
#include "../models/support.h"

#include <dohs/flow.h>

enum { CROSSING_PERCENT = 10, MOST_LINES = 100000 };

struct line {
    dohs_flow_part *sender, *receiver;
};

static struct line add_line(dohs_flow *flow, int64_t number, uint32_t limit)
{
    const dohs_flow_time service = {DOHS_FLOW_TRIANGULAR, 0.3, 0.8, 1.6};
    dohs_flow_group *group = dohs_flow_add_group(flow, NULL, "line%" PRId64, number);
    dohs_flow_entry orders = {.interval = {.distribution = DOHS_FLOW_EXPONENTIAL, .a = 1},
                              .statistics = "orders"};
    dohs_flow_workstation cut = {.time = service, .routing = DOHS_FLOW_PERCENT, .statistics = "cut"};
    dohs_flow_workstation weld = {.time = service, .statistics = "weld"};
    dohs_flow_part *parts[6];
    parts[0] = dohs_flow_add_entry(flow, group, &orders, "orders");
    parts[1] = dohs_flow_add_queue(flow, group, &(dohs_flow_queue){.capacity = limit, .statistics = "stock"},
                                   "stock");
    parts[2] = dohs_flow_add_workstation(flow, group, &cut, "cut");
    parts[3] = dohs_flow_add_queue(flow, group, &(dohs_flow_queue){.capacity = limit, .statistics = "buffer"},
                                   "buffer");
    parts[4] = dohs_flow_add_workstation(flow, group, &weld, "weld");
    parts[5] = dohs_flow_add_exit(flow, group, &(dohs_flow_exit){.statistics = "shipped"}, "shipped");
    for (int i = 0; i < 5; i++)
        dohs_flow_connect(flow, parts[i], parts[i + 1],
                          &(dohs_flow_link){.percent = i == 2 ? 100 - CROSSING_PERCENT : 0});
    return (struct line){parts[2], parts[3]};
}

static void build(dohs_component *root)
{
    int64_t lines = dohs_param_int_within(root, "lines", 1000, 1, MOST_LINES, "production lines");
    int64_t limit =
        dohs_param_int_within(root, "limit", 3, 0, MAX_MODEL_SIZE, "capacity of every queue; 0 is unbounded");
    dohs_flow *flow = dohs_flow_begin(root, NULL);
    struct line first = add_line(flow, 0, (uint32_t)limit), line = first;
    for (int64_t number = 1; number <= lines; number++) {
        struct line next = number < lines ? add_line(flow, number, (uint32_t)limit) : first;
        dohs_flow_connect(flow, line.sender, next.receiver, &(dohs_flow_link){.percent = CROSSING_PERCENT});
        line = next;
    }
    dohs_flow_end(flow);
}

DOHS_MODEL("factory", build);
