/* Measures where a node's time goes, and each atomic model's load. Only a metered run has one. */
#ifndef DOHS_DEVS_METER_H
#define DOHS_DEVS_METER_H

#include "base/table.h"
#include "devs/p_simulator.h"

enum part {
    PART_P_SIMULATORS,
    PART_P_COORDINATORS,
    PART_NODE_COORDINATOR,
    PART_MANAGER,
    PART_WAITING,
    PARTS
};

struct flow {
    struct flow *next;
    uint32_t sender, receiver;
    uint64_t messages;
};

struct meter {
    uint64_t lap_start;
    int64_t away;     /* wall time less the thread's own, when last read */
    int64_t lap_cost; /* of reading the clock, which is taken off each lap */
    int64_t nanoseconds[PARTS];
    int64_t *work; /* nanoseconds, by place; NULL unless load is measured */
    struct flow *flows;
    struct table flow_of;
    struct pool *pool;
};

struct meter *meter_create(struct pool *pool, size_t simulators, bool measures_load);
/* After a pause. */
void meter_restart(struct meter *meter);
/* Books the time since the last lap. */
int64_t meter_lap(struct meter *meter, enum part part);
void meter_work(struct meter *meter, const struct p_simulator *simulator);
void meter_inbox(struct meter *meter, const struct p_simulator *simulator);

#endif
