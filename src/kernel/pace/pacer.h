/* One node's part in real time. No event runs before it is due, so a model that drives a device acts on time,
 * and input can always be given at the present. GVT stops at the latest of the nodes' clocks.
 *
 * A round that finds nothing pending before that tells every node how long all of them may sleep. */
#ifndef DOHS_KERNEL_PACER_H
#define DOHS_KERNEL_PACER_H

#include "gvt/gvt.h"
#include "kernel/pace/lateness.h"
#include "kernel/pace/pace.h"

struct pacer {
    double present;        /* all up to this time may run */
    uint64_t next_tick;    /* present stands still until then */
    stamp pending;         /* the earliest anywhere, by the last round */
    unsigned quiet_rounds; /* in a row, that found it the same and not yet due */
    uint64_t wake;
};

void pacer_restart(struct pacer *pacer, const struct pace *pace);
void pacer_tick(struct pacer *pacer, const struct pace *pace);

static inline stamp stamp_past_time(double time)
{
    return stamp_before(time_from_bits(time_bits(time) + 1));
}

/* The furthest that a round takes GVT. All nodes find the same, whatever their clocks say. */
stamp pacer_bound(const struct census *total, stamp end);
/* Takes a round that is not void. lateness is NULL on all nodes but one. */
void pacer_conclude(struct pacer *pacer, const struct pace *pace, const struct census *total, stamp gvt,
                    struct lateness *lateness);
/* Sets wake. A node that runs alone lets its lines out at once; others take two more rounds. */
bool pacer_may_sleep(struct pacer *pacer, const struct pace *pace, double until, bool runs_alone);

#endif
