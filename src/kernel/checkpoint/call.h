/* What the public calls begin with. */
#ifndef DOHS_KERNEL_CHECKPOINT_CALL_H
#define DOHS_KERNEL_CHECKPOINT_CALL_H

#include "kernel/checkpoint/folder.h"
#include "kernel/sim.h"

static inline uint32_t rank_of(const dohs_sim *sim)
{
    return sim->link ? sim->link->rank : 0;
}

/* Collective: rank 0 claims the folder, and then the others open it. */
bool open_together(dohs_sim *sim, struct folder *folder);

#endif
