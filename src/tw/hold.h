/* Messages to other nodes that wait until their events are certain. Like an effect, one is made void when its
 * event is undone, so no anti-message is needed. */
#ifndef DOHS_TW_HOLD_H
#define DOHS_TW_HOLD_H

#include "devs/context.h"
#include "devs/message_heap.h"
#include "net/courier.h"

struct hold {
    struct message_heap heap; /* by the stamp of the event that sent each */
    size_t sweep_at;          /* the count at which the void ones are next cleared out */
    struct pool *pool;
};

void hold_init(struct hold *hold, struct pool *pool);
/* During the event that sent the message. */
void hold_add(struct hold *hold, dohs_ctx *ctx, struct message *message);
/* The stamp of the earliest event that has a message here. */
stamp hold_next(struct hold *hold);
/* The earliest arrival of any, or bound if that is earlier. */
stamp hold_horizon(const struct hold *hold, stamp bound);
/* Sends those of the events before bound. Returns the phase after the last such event, or 0. */
stamp hold_release(struct hold *hold, struct courier *courier, stamp bound);

#endif
