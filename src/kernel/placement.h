/* Which core each of this rank's nodes runs on, inside the cpuset that the job was given. */
#ifndef DOHS_KERNEL_PLACEMENT_H
#define DOHS_KERNEL_PLACEMENT_H

#include "base/error.h"

/* What a rank tells all the others, as plain bytes, so that those on one host can share out its cores. */
struct seat {
    uint64_t host;
    uint64_t cpus[16]; /* its cpuset; indices past 1,023 fold back */
    uint32_t cores;
};

struct placement;

/* Reads the topology, and the calling thread's cpuset. NULL on failure. */
struct placement *placement_create(struct seat *mine, struct error *error);
/* Gives the calling thread its binding back. */
void placement_unpin(const struct placement *placement);
/* NULL is allowed. */
void placement_destroy(struct placement *placement);

/* Threads per rank for "all": at least 1, and the same on every rank. */
uint32_t placement_share(const struct seat *seats, uint32_t ranks);

/* Chooses this rank's cores. Returns false if its nodes must share cores, and then none is pinned. */
bool placement_plan(struct placement *placement, const struct seat *seats, uint32_t ranks, uint32_t rank,
                    uint32_t threads);
/* The first processor of the core chosen for a node; -1 if it is not to be pinned. */
int placement_cpu(const struct placement *placement, uint32_t thread);
/* Each node calls this on its own thread, all at once. A refusal by the system is no error. */
void placement_pin(const struct placement *placement, uint32_t thread);
/* False once the host has bound the calling thread otherwise, so that the plan no longer holds. */
bool placement_is_current(const struct placement *placement);

#endif
