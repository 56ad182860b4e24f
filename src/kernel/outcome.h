/* What a run leaves behind. Each node sends its part to node 0 as messages, after the effects of finish. */
#ifndef DOHS_KERNEL_OUTCOME_H
#define DOHS_KERNEL_OUTCOME_H

#include "devs/tally.h"
#include "kernel/account.h"
#include "kernel/load.h"

struct statistic {
    dohs_statistic shown;
    struct moments moments;
    char name[MAX_NAME_SIZE + 1];
};

/* All zeroes is an empty one. */
struct outcome {
    dohs_report report;
    struct accounts accounts;
    uint32_t nodes_heard;
    struct statistic *statistics;
    size_t statistic_count, statistic_capacity;
    struct load load;
    size_t traffic_capacity;
    struct table positions; /* of the statistics, by name */
    struct pool pool;
};

/* The messages that tell a node's part. */
struct message *outcome_of_node(struct controller *controller, double next_time);
/* They must come in their sorted order. Takes memory from outcome->pool. */
void outcome_add(struct outcome *outcome, const struct model *model, const struct message *message);
/* Sorts the statistics, and fills in what users see. Again after they were copied. */
void outcome_complete(struct outcome *outcome);

#endif
