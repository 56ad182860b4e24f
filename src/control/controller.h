/* A local controller decides which of its node's phases may run, and what must be remembered of them.
 * The DOHS-manager does the rest for all of them alike: receiving, GVT, the earliest input time, commit and
 * termination. docs/architecture.md shows how to write one. */
#ifndef DOHS_CONTROL_CONTROLLER_H
#define DOHS_CONTROL_CONTROLLER_H

#include "gvt/lookahead.h"
#include "tw/rollback.h"

/* What the global control lets a node do. Each is the first stamp that is not allowed. */
struct grant {
    stamp gvt;     /* nothing before it is pending anywhere */
    stamp safe;    /* what runs before it, in order, is never undone: the earliest input time, or less */
    stamp ceiling; /* the most that a controller may call safe from knowledge of its own */
};

/* The start of each controller's own struct, which the kernel allocates, zeroed. */
struct controller {
    struct shard shard; /* first, so that a hook can find its controller */
    struct courier courier;
    struct rollbacks rollbacks; /* also where nothing rolls back, since a neighbour may send anti-messages */
    struct lookahead lookahead;
    struct grant grant;
    size_t memory;       /* that running ahead may hold */
    bool is_mostly_idle; /* it waited for most of the last round */

    /* Kept by the controller. */
    stamp reached;       /* in this slice, nothing that it cannot undo has run at or after this */
    size_t round_events; /* how many events the node may run before a new GVT is worth its cost */
    bool is_blocked;     /* see works_in_cycles */
    uint64_t saved, null_messages, null_requests;
};

/* Only advance is required. */
struct controller_type {
    const char *name, *summary;
    size_t size;
    bool runs_alone;      /* as the only node, and so without GVT */
    bool speculates;      /* it may undo what it has run */
    bool works_in_cycles; /* it joins a round once advance has set is_blocked, and not while it has work */

    /* After the models' init, which is never undone. */
    void (*start)(struct controller *controller);
    /* Before each slice. A host may have injected input from grant.gvt on. */
    void (*restart)(struct controller *controller);
    /* Runs about most events before limit, and returns how many; 0 if it must wait. A phase that is both at
     * GVT and safe must run. */
    size_t (*advance)(struct controller *controller, stamp limit, size_t most);
    /* A null message, or a request for one, from another node's controller. */
    void (*hear)(struct controller *controller, const struct message *signal);
    /* Adds to a census what the controller holds outside the shard. */
    void (*survey)(struct controller *controller, struct census *census);
    /* GVT has risen. It may fall between slices, but never to an event that ran. */
    void (*commit)(struct controller *controller, stamp gvt);
    /* The run ends or pauses before this stamp: undo whatever ran past it, and give all back to the shard. */
    void (*halt)(struct controller *controller, stamp end);
};

extern const struct controller_type sequential_controller, time_warp_controller, stepped_controller,
    conservative_controller, null_message_controller, risk_free_controller, breathing_controller,
    frames_controller;

/* NULL past the last. */
const struct controller_type *controller_at(size_t index);

/* Takes an input or an anti-message from another node. */
static inline void controller_accept(struct controller *controller, struct message *message)
{
    controller->rollbacks.queued_antis += message->kind == MESSAGE_ANTI;
    shard_accept(&controller->shard, message);
}

/* The bytes of all the batches and effects that the node has ever made. They last until GVT passes them. */
static inline size_t controller_outlay(const struct controller *controller)
{
    return controller->courier.room_taken + controller->shard.ctx.effect_bytes;
}

/* Runs about most events before limit, which is safe, and saves nothing. Returns how many there were. */
size_t controller_run_certain(struct controller *controller, stamp limit, size_t most);

#endif
