/* The p-coordinators of a node: each knows which p-simulator below it is next due, and when.
 *
 * They form a balanced binary tree over the node's p-simulators in depth-first order, so a coupled model is
 * one contiguous run of the tree, but its depth and width cost nothing. Coordinator i has the children 2i and
 * 2i + 1, so a climb knows all its addresses before it starts. They hold only the stamps that open an
 * instant; later steps and tiers are the node-coordinator's. */
#ifndef DOHS_DEVS_P_COORDINATOR_H
#define DOHS_DEVS_P_COORDINATOR_H

#include "devs/p_simulator.h"

struct p_coordinator {
    uint64_t urgency;  /* TIME_NEVER less the time's bits, so that untouched memory means "never" */
    uint64_t imminent; /* its tag, so that a climb need not wait for the p-simulator to come from memory */
};

struct p_coordinators {
    struct p_coordinator *tree; /* the root is tree[1] */
    size_t width;               /* a power of two; a p-simulator reports to tree[width + its place] */
    char *simulators;
};

static ALWAYS_INLINE uint64_t p_coordinators_next_time(const struct p_coordinators *all)
{
    return TIME_NEVER - all->tree[1].urgency;
}

/* Which of two siblings wins is a coin toss, so this must not become a branch. */
static ALWAYS_INLINE struct p_coordinator more_urgent(struct p_coordinator a, struct p_coordinator b)
{
#if defined(__x86_64__)
    __asm__("cmp %2, %0\n\tcmovb %2, %0\n\tcmovb %3, %1"
            : "+&r"(a.urgency), "+&r"(a.imminent)
            : "r"(b.urgency), "rm"(b.imminent)
            : "cc");
    return a;
#else
    return a.urgency < b.urgency ? b : a;
#endif
}

/* The paper's (done) message, and its hierarchical schedule cancellation when time is TIME_NEVER.
 * It climbs only while a minimum changes. */
static ALWAYS_INLINE void p_coordinators_schedule(const struct p_coordinators *all,
                                                  struct p_simulator *simulator, uint64_t time)
{
    uint64_t tag = simulator->tag;
    struct p_coordinator *tree = all->tree, best = {TIME_NEVER - time, tag};
    size_t at = all->width + tag_place(tag);
    tree[at] = best;
    for (; at > 1; at /= 2) {
        struct p_coordinator *parent = &tree[at / 2];
        if (parent->imminent != tag && parent->urgency >= best.urgency)
            break;
        *parent = best = more_urgent(best, tree[at ^ 1]);
    }
}

/* What taking this p-simulator will read. */
static ALWAYS_INLINE void p_coordinators_prefetch(const struct p_coordinators *all, uint64_t tag)
{
    enum { CACHED_WIDTH = 1024, COLD_LEVELS = 8 };
    const struct p_simulator *simulator = tag_simulator(tag, all->simulators);
    prefetch(simulator);
    prefetch(simulator->state - 1);
    if (UNLIKELY(all->width > CACHED_WIDTH))
        for (int level = 0; level < COLD_LEVELS; level++)
            prefetch(&all->tree[(all->width + tag_place(tag)) >> level]);
}

/* The paper's (*) message: removes the p-simulator that is next due. Every minimum above it changes. */
static ALWAYS_INLINE struct p_simulator *p_coordinators_take(const struct p_coordinators *all)
{
    struct p_coordinator *tree = all->tree, best = {0};
    struct p_simulator *simulator = tag_simulator(tree[1].imminent, all->simulators);
    size_t at = all->width + tag_place(tree[1].imminent);
    tree[at] = best;
    for (; at > 1; at /= 2)
        tree[at / 2] = best = more_urgent(best, tree[at ^ 1]);
    p_coordinators_prefetch(all, best.imminent);
    return simulator;
}

#endif
