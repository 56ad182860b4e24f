/* A shard is one node's share of the model: its p-simulators, node-coordinator and DOHS-queue. It knows how
 * to run the next phase; a controller decides whether to, and what to remember of it. */
#ifndef DOHS_DEVS_SHARD_H
#define DOHS_DEVS_SHARD_H

#include "devs/context.h"
#include "devs/dohs_queue.h"
#include "devs/meter.h"
#include "devs/node_coordinator.h"

/* Where every atomic model is, by id. Each node fills in and reads only its own part of simulator_of. */
struct directory {
    const struct model *model;
    const uint32_t *node_of; /* NULL if there is one node */
    struct p_simulator **simulator_of;
};

struct shard {
    dohs_ctx ctx;
    struct node_coordinator coordinator;
    struct dohs_queue queue;
    struct p_simulator **simulator_of;
    uint64_t transitions, messages; /* executed and not undone */
    dohs_message *bag;
    size_t bag_capacity;
    ptrdiff_t events_left; /* of the present burst */
    struct meter *meter;

    char *simulators, *simulators_end; /* side by side, by priority */
    size_t count, largest_state;
    uint64_t inherited; /* of the transitions, those that a checkpoint brought */
};

#define FOR_EACH_SIMULATOR(simulator, shard)                                                                 \
    for (struct p_simulator * (simulator) = (void *)(shard)->simulators;                                     \
         (char *)(simulator) < (shard)->simulators_end;                                                      \
         (simulator) = (void *)((char *)(simulator) + p_simulator_size((simulator)->leaf->type)))

/* The shard is all zeroes before, but for ctx.pool.exhausted. pool_fini(&shard->ctx.pool) frees it. */
void shard_init(struct shard *shard, const struct directory *directory, uint32_t node, uint64_t seed);
/* Runs init. What is sent stays on this shard, unless intercept takes it over and returns true. */
void shard_start(struct shard *shard, bool (*intercept)(void *user, struct message *message), void *user);
void shard_finish(struct shard *shard, double end_time);
stamp shard_last(const struct shard *shard); /* of its latest event */

/* Takes a message from outside, between phases. */
void shard_accept(struct shard *shard, struct message *message);
/* Moves what the node-coordinator's lists hold into the DOHS-queue, so that an earlier phase can run. */
void shard_defer(struct shard *shard);
/* Tidies up after a function that failed. */
void shard_abandon_event(struct shard *shard);
/* Passes a message of the present phase, or all that the DOHS-queue has of it, to the node-coordinator. */
void shard_admit(struct shard *shard, struct message *message);
void shard_gather(struct shard *shard);
void shard_remind(struct shard *shard, struct p_simulator *simulator);

/* At or after STAMP_NEVER if nothing is pending. */
static ALWAYS_INLINE stamp shard_next(const struct shard *shard)
{
    uint64_t coordinated = p_coordinators_next_time(&shard->coordinator.below);
    uint64_t queued = stamp_time_bits(shard->queue.next);
    if (LIKELY(stamp_time_bits(shard->coordinator.agenda) == TIME_NEVER && coordinated != queued))
        return queued < coordinated ? shard->queue.next : stamp_make(coordinated, FIRST_PHASE);
    return stamp_min(node_coordinator_next(&shard->coordinator), shard->queue.next);
}

static ALWAYS_INLINE void shard_schedule(struct shard *shard, struct p_simulator *simulator, stamp next)
{
    bool was_coordinated = stamp_opens_instant(simulator->next);
    simulator->next = next;
    if (stamp_opens_instant(next)) {
        p_coordinators_schedule(&shard->coordinator.below, simulator, stamp_time_bits(next));
        return;
    }
    if (was_coordinated)
        p_coordinators_schedule(&shard->coordinator.below, simulator, TIME_NEVER);
    if (stamp_time_bits(next) == TIME_NEVER)
        return;
    if (next == stamp_after(shard->ctx.now))
        node_coordinator_add_imminent(&shard->coordinator, simulator);
    else
        shard_remind(shard, simulator);
}

static ALWAYS_INLINE void shard_deliver(struct shard *shard, struct message *message)
{
    struct p_simulator *receiver = shard->simulator_of[message->receiver];
    message_push(&receiver->inbox, message);
    node_coordinator_activate(&shard->coordinator, receiver);
}

/* Takes a message for one of this shard's p-simulators, during a phase. */
static ALWAYS_INLINE void shard_post(struct shard *shard, struct message *message)
{
    if (message->at == (shard->ctx.now | 1))
        shard_deliver(shard, message);
    else
        dohs_queue_push(&shard->queue, message);
}

#endif
