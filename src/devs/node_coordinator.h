/* The node-coordinator: the root of a node's p-coordinators, and the two lists of the present instant.
 * Within a phase the order of events shows nowhere, so the lists are stacks, which reuse the cache best. */
#ifndef DOHS_DEVS_NODE_COORDINATOR_H
#define DOHS_DEVS_NODE_COORDINATOR_H

#include "devs/p_coordinator.h"

struct roster {
    struct p_simulator **first, **end; /* with room for each p-simulator once */
};

struct node_coordinator {
    struct p_coordinators below;
    struct roster imminent; /* to run output; a rollback may have made an entry stale */
    struct roster active;   /* to make a transition */
    stamp agenda;           /* the phase that the lists wait for; STAMP_NEVER if they are empty */
};

static ALWAYS_INLINE bool roster_is_empty(const struct roster *roster)
{
    return roster->first == roster->end;
}

/* A long list is a mass of ties, which may not fit the cache. */
static ALWAYS_INLINE struct p_simulator *roster_pop(struct roster *roster)
{
    enum { FAR = 16, NEAR = 10, NEAREST = 5 };
    if (UNLIKELY(roster->end - roster->first >= FAR)) {
        prefetch(roster->end[-FAR]);
        prefetch(roster->end[-FAR]->state - 1);
        prefetch(roster->end[-NEAR]->inbox);
        prefetch(roster->end[-NEAR]->leaf);
        prefetch(&roster->end[-NEAR]->leaf->route_count);
        prefetch(roster->end[-NEAREST]->leaf->config);
        prefetch(roster->end[-NEAREST]->leaf->routes);
    }
    return *--roster->end;
}

static ALWAYS_INLINE void node_coordinator_add_imminent(struct node_coordinator *coordinator,
                                                        struct p_simulator *simulator)
{
    if (!simulator->is_imminent) {
        simulator->is_imminent = true;
        *coordinator->imminent.end++ = simulator;
    }
}

static ALWAYS_INLINE void node_coordinator_activate(struct node_coordinator *coordinator,
                                                    struct p_simulator *simulator)
{
    if (!simulator->is_active) {
        simulator->is_active = true;
        *coordinator->active.end++ = simulator;
    }
}

static ALWAYS_INLINE stamp node_coordinator_next(const struct node_coordinator *coordinator)
{
    uint64_t time = p_coordinators_next_time(&coordinator->below);
    return stamp_min(coordinator->agenda, stamp_make(time, FIRST_PHASE));
}

#endif
