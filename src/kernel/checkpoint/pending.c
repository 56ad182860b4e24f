#include "kernel/checkpoint/pending.h"

#include "tw/rollback.h"

#include <stdlib.h>

enum { LINE_SIZE = 64, CACHED_SIMULATORS = 4096 };

void pending_to_inboxes(struct shard *shard)
{
    bool has_antis = false;
    shard_defer(shard);
    for (struct message *pending = dohs_queue_drain(&shard->queue); pending;) {
        struct message *message = message_pop(&pending);
        has_antis |= message->kind == MESSAGE_ANTI;
        if (message->kind == MESSAGE_STAR)
            dohs_queue_push(&shard->queue, message);
        else
            message_push(&shard->simulator_of[message->receiver]->inbox, message);
    }
    if (!has_antis)
        return;
    struct rollbacks rollbacks = {.shard = shard};
    FOR_EACH_SIMULATOR (simulator, shard)
        simulator->inbox = annihilate(&rollbacks, simulator->inbox);
}

/* Adds the inboxes to a list, roughly by address if bin_count, a power of two, is about their number. */
static void gather_inboxes(struct shard *shard, struct message **bins, size_t bin_count,
                           struct message **list)
{
    FOR_EACH_SIMULATOR (simulator, shard) {
        while (simulator->inbox) {
            struct message *message = message_pop(&simulator->inbox);
            message_push(&bins[(uintptr_t)message / LINE_SIZE & (bin_count - 1)], message);
        }
    }
    for (size_t i = 0; i < bin_count; i++)
        while (bins[i])
            message_push(list, message_pop(&bins[i]));
}

/* Filling the queue walks the list several times, and in any other order each step would wait for memory.
 * A small shard keeps its order, so that the seeded scheduler's runs do not depend on addresses. */
void pending_to_queue(struct shard *shard)
{
    struct message *list = dohs_queue_drain(&shard->queue), *only_bin = NULL;
    size_t bin_count = 1;
    while (shard->count > CACHED_SIMULATORS && bin_count < shard->count)
        bin_count *= 2;
    struct message **bins = calloc(bin_count, sizeof(struct message *));
    gather_inboxes(shard, bins ? bins : &only_bin, bins ? bin_count : 1, &list);
    free(bins);
    dohs_queue_fill(&shard->queue, list);
}
