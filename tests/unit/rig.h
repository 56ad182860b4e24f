/* One node, by default under Time Warp, with the test playing the other node and GVT. */
#ifndef DOHS_TESTS_RIG_H
#define DOHS_TESTS_RIG_H

#include "kernel/node.h"
#include "trial.h"

/* The model's first atomic model is on the other node, and the rest are here. */
enum { RIG_FAR, RIG_NEAR, RIG_ATOMICS = 8 };

struct setbacks {
    uint64_t rollbacks, rolled_back, anti_messages;
};

struct rig {
    struct model model;
    struct plan plan;
    struct outcome outcome;
    struct exchange *exchange;
    struct node *node;
    struct shard *shard;
    uint32_t node_of[RIG_ATOMICS];
    struct p_simulator *simulator_of[RIG_ATOMICS];
    struct transcript sent;      /* "+TIME " for each message to the other node, and "-TIME " for an anti */
    struct transcript committed; /* "TIME TEXT;" for each line or failure */
};

struct rig *rig_create(builder *build, size_t memory);
struct rig *rig_create_under(const struct controller_type *controller, builder *build, size_t memory);
void rig_destroy(struct rig *rig);

/* From the far model to the first near one. The value is both the payload and the message's name. */
void rig_send(struct rig *rig, double time, int value);
void rig_cancel(struct rig *rig, double time, int value);

/* Runs for as long as the controller will, and returns the time of the next phase. */
double rig_advance(struct rig *rig, double until);
void rig_commit(struct rig *rig, stamp gvt);
/* Runs and commits all that comes before until. */
void rig_settle(struct rig *rig, double until);
struct setbacks rig_setbacks(const struct rig *rig);

#endif
