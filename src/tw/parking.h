/* The events of irreversible models, set aside until they are certain, while the rest of the node runs on.
 * They come back as stragglers do. */
#ifndef DOHS_TW_PARKING_H
#define DOHS_TW_PARKING_H

#include "devs/shard.h"

struct parking {
    struct message_heap heap; /* inputs, anti-messages, and a (*) for each phase that was due */
    bool is_needed;           /* the node has an irreversible model */
};

void parking_init(struct parking *parking, struct shard *shard);
/* Takes the p-simulator's share of the present phase. */
void parking_add(struct parking *parking, struct shard *shard, struct p_simulator *simulator);
/* Between phases: gives the shard back all that lies before bound. */
void parking_return(struct parking *parking, struct shard *shard, stamp bound);

static inline stamp parking_next(const struct parking *parking)
{
    return parking->heap.tickets->at;
}

#endif
