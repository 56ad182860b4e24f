/* A node is the paper's computer node: a shard of the model, a local controller, and the DOHS-manager that
 * drives them. It is a step function that never waits, so that a thread can loop on one, or a test can
 * interleave many. */
#ifndef DOHS_KERNEL_NODE_H
#define DOHS_KERNEL_NODE_H

#include "gvt/eit.h"
#include "kernel/scribe.h"

#include <pthread.h>

/* Every node sees the same rounds of GVT, and so passes through these together. */
enum stage {
    STAGE_NEW,
    STAGE_RESUMING, /* for another slice */
    STAGE_RUNNING,
    STAGE_ENDING,  /* one round, to agree on the last event's time and on whether the model failed */
    STAGE_CLOSING, /* until all that was sent has arrived */
    STAGE_DONE
};

enum ending { ENDING_REACHED, ENDING_HALTED, ENDING_INTERRUPTED };

/* After STEP_ASLEEP, nothing needs the node before its pacer's wake. */
enum step { STEP_BUSY, STEP_IDLE, STEP_ASLEEP, STEP_DONE };

struct node {
    _Alignas(FALSE_SHARING) const struct plan *plan;
    const struct controller_type *type;
    struct controller *controller;
    struct transport *transport;
    uint32_t id;
    enum stage stage;
    pthread_t thread; /* that is stepping it; else 0 */

    struct batch *arrived; /* and not yet unpacked */
    struct gvt gvt;
    struct eit eit;
    struct pacer pacer;
    bool was_asleep;
    bool awaits_round;
    bool is_pausing; /* until GVT reaches all that cannot be undone; meanwhile nothing past that is safe */
    uint64_t flags;  /* for the census */
    uint64_t last_round; /* the first that may end STAGE_CLOSING */
    enum ending ending;
    double last_time;  /* the end of the slice, as far as this node knows until the last rounds */
    stamp frontier;    /* likewise: all before it has committed, and nothing after it has run */
    stamp last_cut;    /* of an interruption; the next waits for GVT to pass it, so that slices get on */
    double next_time;  /* after a slice, nothing is pending before this */
    bool is_abandoned; /* some node broke, so that the effects may have gaps */

    size_t burst; /* events that take about as long as a burst should */
    size_t events_since_round;
    uint64_t busy_since_round, blocked;           /* nanoseconds */
    bool was_idle, has_waited;                    /* in the last step, and since the last round */
    uint64_t started, now, contributed, reported; /* nanoseconds */
    dohs_progress progress;

    struct scribe scribe;
    jmp_buf exhausted;
    struct error error;
};

/* transport gives a node that runs alone only its clock. outcome is node 0's to fill. NULL without memory. */
struct node *node_create(const struct plan *plan, uint32_t id, struct transport *transport,
                         struct outcome *outcome);
void node_destroy(struct node *node);
enum step node_step(struct node *node);
/* Readies a node that is done for the plan's next slice. */
void node_resume(struct node *node);
/* Fails the run, once this node's error or another's says why. The node takes steps until the others have
 * learnt of it. */
void node_break(struct node *node);

static inline bool node_is_broken(const struct node *node)
{
    return node->flags & CENSUS_BROKEN;
}

#endif
