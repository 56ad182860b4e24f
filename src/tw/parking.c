#include "tw/parking.h"

void parking_init(struct parking *parking, struct shard *shard)
{
    message_heap_init(&parking->heap, &shard->ctx.pool);
    FOR_EACH_SIMULATOR (simulator, shard)
        parking->is_needed |= p_simulator_is_irreversible(simulator);
}

void parking_add(struct parking *parking, struct shard *shard, struct p_simulator *simulator)
{
    struct pool *pool = &shard->ctx.pool;
    struct message star = {.at = shard->ctx.now, .receiver = simulator->id, .kind = MESSAGE_STAR};
    if (simulator->next == star.at)
        message_heap_push(&parking->heap, pool, message_create(pool, &star, NULL));
    while (stamp_is_transition(star.at) && simulator->inbox)
        message_heap_push(&parking->heap, pool, message_pop(&simulator->inbox));
}

void parking_return(struct parking *parking, struct shard *shard, stamp bound)
{
    if (!parking->heap.count || parking_next(parking) >= bound)
        return;
    shard_defer(shard);
    while (parking->heap.count && parking_next(parking) < bound) {
        struct message *message = message_heap_pop(&parking->heap);
        if (!stamp_opens_instant(message->at)) {
            dohs_queue_push(&shard->queue, message);
            continue;
        }
        /* That phase is the p-coordinators', which have let go of it. */
        struct p_simulator *simulator = shard->simulator_of[message->receiver];
        if (simulator->next == message->at)
            shard_schedule(shard, simulator, message->at);
        message_free(&shard->ctx.pool, message);
    }
}
