/* How one rank reaches the others. Only one thread uses it. libdohs-mpi provides one, so that libdohs, and
 * with it every model, needs no MPI. */
#ifndef DOHS_NET_LINK_H
#define DOHS_NET_LINK_H

#include "net/transport.h"

#include <dohs/sim.h>

struct link {
    uint32_t rank, ranks;
    bool allows_threads;
    /* Optional: why the calling thread may not use the link now, or NULL if it may. */
    const char *(*obstacle)(void);

    /* During a run, and without waiting. Batches come from and go back to depot. */
    void (*send)(struct link *link, uint32_t rank, struct batch *batch);
    struct batch *(*receive)(struct link *link, struct transport *depot, bool *starved); /* one, or NULL */
    void (*contribute)(struct link *link, const struct census *census);
    bool (*conclude)(struct link *link, struct census *total);

    /* Collective, outside a run. */
    void (*drain)(struct link *link, struct transport *depot); /* takes back every batch that was sent */
    void (*broadcast)(struct link *link, uint32_t root, void *bytes, size_t size);
    void (*gather_all)(struct link *link, const void *mine, size_t size, void *all);
    uint32_t (*least)(struct link *link, uint32_t mine);
    void (*destroy)(struct link *link);
};

/* Exported for libdohs-mpi alone. The simulation takes the link over, or is told why there is none. */
DOHS_API dohs_status dohs_private_attach(dohs_sim *sim, struct link *link);
DOHS_API dohs_status dohs_private_refuse(dohs_sim *sim, dohs_status status, const char *problem);

#endif
