/* What a run leaves behind. Each node sends its part to node 0 as messages, after the effects of finish. */
#ifndef DOHS_KERNEL_OUTCOME_H
#define DOHS_KERNEL_OUTCOME_H

#include "kernel/account.h"
#include "kernel/load.h"
#include "kernel/statistics/summary.h"

/* All zeroes is an empty one. */
struct outcome {
    dohs_report report;
    struct accounts accounts;
    uint32_t nodes_heard;
    struct sheet sheet;
    struct summary summary;
    struct load load;
    size_t traffic_capacity;
    struct pool pool;
};

/* The messages that tell a node's part. */
struct message *outcome_of_node(struct controller *controller, double next_time);
/* For all but the tallies, which go to the sheet. They must come in their sorted order. Takes memory from
 * outcome->pool. */
void outcome_add(struct outcome *outcome, const struct model *model, const struct message *message);

#endif
