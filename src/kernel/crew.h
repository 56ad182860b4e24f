/* Runs one rank's nodes to the end, each on a thread of its own. Node 0 stays on the caller's. */
#ifndef DOHS_KERNEL_CREW_H
#define DOHS_KERNEL_CREW_H

#include "kernel/node.h"
#include "kernel/placement.h"

/* placement is NULL if the nodes are not to be pinned. */
void crew_run(struct node **nodes, uint32_t count, const struct placement *placement);

#endif
