/* A bridge makes a model one simulator among others, through its root's ports. dohs-run chooses it by the
 * first name in --controller. It reaches the kernel only through <dohs/sim.h>. */
#ifndef DOHS_INTEROP_BRIDGE_H
#define DOHS_INTEROP_BRIDGE_H

#include "base/error.h"

/* From the command line. What was not given is NULL or 0. */
struct bridge_options {
    const char *federation, *rti, *federates, *publish, *subscribe, *save_fom;
    const char *name;
    const char *join, *peers, *payload, *ca_file;
    double delay;
};

/* What dohs-run lends to a bridge. Only rank 0 should talk to the outside. */
struct bridge_host {
    dohs_sim *sim; /* loaded, before its first slice; dohs_sim_on_output is the bridge's */
    const struct bridge_options *options;
    double until; /* the finish functions run at this time, which the bridge may lower */
    bool is_rank_0;
    void (*broadcast)(const struct bridge_host *host, void *bytes, size_t size); /* from rank 0; collective */
    /* On rank 0: by a signal to any rank or by --wall-limit, so a wait should end within a second. */
    bool (*is_stopping)(const void *context);
    void *context; /* of these two */
    struct error *error;
};

/* A broadcast in pieces, so that a rank without memory, whose data is NULL, can keep step. */
static inline void bridge_share(const struct bridge_host *host, char *data, size_t size)
{
    char spare[1 << 16];
    for (size_t done = 0; done < size; done += sizeof spare)
        host->broadcast(host, data ? data + done : spare,
                        size - done < sizeof spare ? size - done : sizeof spare);
}

struct bridge {
    const char *name, *summary;
    const char *needs, *takes; /* the options that it must and may be given, as "name join" */
    const char *absence;       /* if run is NULL: how to get a dohs that has it */
    /* Runs the slices before host->until, on every rank. All return the same: DOHS_OK, DOHS_INTERRUPTED, or a
     * failure, whose reason at least one rank has put in host->error. */
    dohs_status (*run)(struct bridge_host *host);
};

/* NULL past the last. */
const struct bridge *bridge_at(size_t index);

#endif
