/* The event-stepped local controller that Algorithm 3 drives: the whole dohs model, on all of its ranks. Rank
 * 0 calls these, and passes each call on to the others, which follow. */
#ifndef DOHS_INTEROP_HLA_LOCAL_H
#define DOHS_INTEROP_HLA_LOCAL_H

#include "interop/bridge.h"
#include "interop/hla/bag.h"
#include "interop/hla/ports.h"

struct local {
    const struct bridge_host *host;
    const struct port_map *inputs;
    struct error *error; /* set by a call that returns false */
};

bool local_start(struct local *local);
double local_next_time(const struct local *local); /* the paper's compute_tN */
bool local_has_stopped(const struct local *local);
/* Outputs go to the simulation's callback. */
bool local_compute_output(struct local *local, double time);
bool local_apply_input(struct local *local, double time, const struct bag *bag);

/* The other ranks return this status from local_follow. */
void local_dismiss(struct local *local, dohs_status status);
dohs_status local_follow(struct local *local);

#endif
