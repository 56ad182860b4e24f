/* A local controller decides which of its node's phases may run, and what must be remembered of them.
 * The DOHS-manager does the rest for all of them alike: receiving, GVT, commit and termination. */
#ifndef DOHS_CONTROL_CONTROLLER_H
#define DOHS_CONTROL_CONTROLLER_H

#include "devs/shard.h"
#include "net/courier.h"

struct setbacks {
    uint64_t rollbacks, rolled_back, anti_messages;
};

/* The start of each controller's own struct, which the kernel allocates, zeroed. */
struct controller {
    struct shard shard; /* first, so that a hook can find its controller */
    struct courier courier;
    size_t memory;       /* that speculation may hold */
    size_t round_events; /* how many events the node may run before a new GVT is worth its cost */
    bool is_mostly_idle; /* it waited for most of the last round */
};

/* Only advance is required. */
struct controller_type {
    const char *name, *summary;
    size_t size;
    bool runs_alone; /* as the only node, and so without GVT */

    /* After the models' init, which is never undone. */
    void (*start)(struct controller *controller);
    /* Runs about most events before limit, and returns how many; 0 if it must wait. A phase at GVT must run.
     */
    size_t (*advance)(struct controller *controller, stamp limit, size_t most);
    /* Takes each message from another node. The default is shard_accept. */
    void (*accept)(struct controller *controller, struct message *message);
    /* Nothing will arrive before gvt any more. It may fall between slices, but never to an event that ran. */
    void (*commit)(struct controller *controller, stamp gvt);
    /* The run ends or pauses before this stamp: undo whatever ran past it. */
    void (*halt)(struct controller *controller, stamp end);
    struct setbacks (*setbacks)(const struct controller *controller);
};

extern const struct controller_type sequential_controller, time_warp_controller;

/* NULL past the last. */
const struct controller_type *controller_at(size_t index);

#endif
