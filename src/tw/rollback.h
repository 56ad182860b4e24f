/* Rolling p-simulators back, and anti-messages.
 *
 * A straggler or anti-message waits in the DOHS-queue like any message. A node always runs its earliest
 * phase, so it comes out before its receiver can do more in vain, and the rollback happens then.
 * Anti-messages to this node go through the queue too, so that one rollback never starts another. */
#ifndef DOHS_TW_ROLLBACK_H
#define DOHS_TW_ROLLBACK_H

#include "devs/shard.h"
#include "net/courier.h"
#include "tw/blame.h"

struct rollbacks {
    struct shard *shard;
    struct courier *courier;
    uint64_t count, transitions, anti_messages, remote_anti_messages;
    uint64_t events;     /* outputs and transitions undone */
    size_t queued_antis; /* that have not met their messages, since the last sweep */
    struct blame blame[BLAME_SLOTS];
};

/* Undoes the events of every p-simulator of the shard at and after from, between phases. */
void roll_back_all(struct rollbacks *rollbacks, stamp from);

/* Sorts messages, and frees each anti-message together with its message. */
struct message *annihilate(struct rollbacks *rollbacks, struct message *list);
/* The loop's settle hook. */
bool settle_inbox(struct rollbacks *rollbacks, struct p_simulator *simulator);
/* Pairs that lie far ahead would pile up in the DOHS-queue. Between phases, this clears them once they are a
 * fair part of it. */
void sweep_queue(struct rollbacks *rollbacks);

#endif
