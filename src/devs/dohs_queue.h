/* The DOHS-queue: a node's pending messages, by stamp.
 *
 * It is a calendar with many more buckets than messages, so that adding one is a store and no search. A few
 * dozen at a time are taken out in order as the run, and their receivers prefetched. What comes in before the
 * calendar's cursor (stragglers too) or past its end waits in a heap, so that no spread of times costs more
 * than O(log n), and the calendar is laid out anew when that happens often. Nothing is ever removed from the
 * middle: an anti-message waits here as well, and meets its message in the bag. */
#ifndef DOHS_DEVS_DOHS_QUEUE_H
#define DOHS_DEVS_DOHS_QUEUE_H

#include "devs/message_heap.h"
#include "devs/p_simulator.h"

enum { MOST_UNFILED = 64 };

struct dohs_queue {
    stamp next;               /* of the first message */
    const struct ticket *run; /* sorted, ends at STAMP_NEVER, and is empty only if all that follows it is */
    struct message_heap early;

    /* A time's day is (time - origin) * days_per_time; the buckets hold the days in [cursor, end). */
    double origin, days_per_time, cursor, end;
    struct message **buckets;
    uint64_t *occupied; /* a bit per bucket */
    size_t bucket_count;
    size_t count; /* in all parts */
    size_t unfiled_count;
    struct unfiled {
        struct message *message;
        size_t bucket;
    } unfiled[MOST_UNFILED]; /* waiting for their buckets to be fetched from memory */

    struct message_heap late;
    struct ticket *run_tickets;
    size_t run_length, run_capacity;
    size_t laid_out_for; /* the count at that time */
    size_t served, strain, tolerance;
    struct pool *pool;
    struct p_simulator *const *simulator_of;
};

void dohs_queue_init(struct dohs_queue *queue, struct pool *pool, struct p_simulator *const *simulator_of);
/* Empties the queue into a list, and fills the emptied queue from one. */
struct message *dohs_queue_drain(struct dohs_queue *queue);
void dohs_queue_fill(struct dohs_queue *queue, struct message *list);

void dohs_queue_push_outside(struct dohs_queue *queue, struct message *message, double day);
void dohs_queue_file_all(struct dohs_queue *queue);
void dohs_queue_refill(struct dohs_queue *queue);
struct message *dohs_queue_pop_early(struct dohs_queue *queue);

static ALWAYS_INLINE double dohs_queue_day(const struct dohs_queue *queue, stamp at)
{
    return (stamp_time(at) - queue->origin) * queue->days_per_time;
}

static ALWAYS_INLINE void dohs_queue_file(struct dohs_queue *queue, struct message *message, double day)
{
    if (UNLIKELY(queue->unfiled_count == MOST_UNFILED))
        dohs_queue_file_all(queue);
    size_t bucket = (size_t)(int64_t)day & (queue->bucket_count - 1);
    prefetch(&queue->buckets[bucket]);
    queue->unfiled[queue->unfiled_count++] = (struct unfiled){message, bucket};
}

static ALWAYS_INLINE void dohs_queue_push(struct dohs_queue *queue, struct message *message)
{
    double day = dohs_queue_day(queue, message->at);
    queue->count++;
    if (LIKELY(day >= queue->cursor && day < queue->end))
        dohs_queue_file(queue, message, day);
    else
        dohs_queue_push_outside(queue, message, day);
}

static ALWAYS_INLINE void dohs_queue_find_next(struct dohs_queue *queue)
{
    queue->next = queue->run->at;
    if (UNLIKELY(queue->early.count))
        queue->next = stamp_min(queue->next, queue->early.tickets->at);
}

static ALWAYS_INLINE struct message *dohs_queue_pop(struct dohs_queue *queue)
{
    queue->count--;
    if (UNLIKELY(queue->early.count) && queue->run->at != queue->next)
        return dohs_queue_pop_early(queue);
    struct message *message = queue->run++->message;
    if (UNLIKELY(!queue->run->message))
        dohs_queue_refill(queue);
    dohs_queue_find_next(queue);
    return message;
}

#endif
