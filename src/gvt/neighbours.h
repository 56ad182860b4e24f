/* The nodes that one node's atomic models are coupled to, and with what least delay. */
#ifndef DOHS_GVT_NEIGHBOURS_H
#define DOHS_GVT_NEIGHBOURS_H

#include "devs/shard.h"

struct neighbour {
    uint32_t node;
    bool sends_here;
    double delay; /* of what is sent to it; DOHS_NEVER if nothing is */
};

struct neighbours {
    struct neighbour *all; /* by node */
    uint32_t count;
    bool any_sends_here;
    double least_delay;
    bool *borders; /* by a p-simulator's place: whether it can send to another node */
};

void neighbours_find(struct neighbours *neighbours, struct shard *shard, const struct directory *directory,
                     uint32_t node, uint32_t nodes);
/* The position of a node that is one. */
uint32_t neighbours_position(const struct neighbours *neighbours, uint32_t node);

#endif
