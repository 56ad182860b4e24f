/* The earliest input time: no message, anti-message or stop from another node will still arrive before it.
 *
 * Each node contributes its earliest output on the condition that nothing reaches it first. The least of
 * these, and of the messages in flight, needs no condition: whatever came earlier would have no cause. This
 * is Chandy and Sherman's conditional event, and is why no cycle without lookahead can deadlock. */
#ifndef DOHS_GVT_EIT_H
#define DOHS_GVT_EIT_H

#include "gvt/gvt.h"

struct eit {
    stamp value;
    stamp stop; /* no stop ends the run before this, which is no earlier */

    /* A pause has to wait until GVT reaches all that cannot be undone. Up to here that should take under a
     * second, at the pace that GVT has kept of late. */
    stamp within_reach;
    double older_time, newer_time; /* of GVT */
    double latest_time;
    double older_leap, newer_leap; /* GVT's longest step since each, which says nothing of its pace */
    uint64_t sampled;              /* nanoseconds, of the newer */
};

/* At the start of a slice, since a host may have injected input. */
void eit_restart(struct eit *eit, stamp frontier);
/* Takes a round that is not void. is_prompt: as in struct transport. */
void eit_conclude(struct eit *eit, const struct census *total, bool is_prompt);
void eit_keep_pace(struct eit *eit, stamp gvt, uint64_t nanoseconds);

#endif
