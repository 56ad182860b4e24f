#include "devs/dohs_queue.h"

enum {
    WORD = 64,              /* buckets that the cursor passes at once */
    FEWEST = 24,            /* messages for which a calendar beats the heap alone */
    MIN_BUCKETS = 4096,     /* enough for one word of them to hold a small part of a small queue */
    SPARSE_UP_TO = 1 << 18, /* buckets; past this, memory matters more than sharing a bucket */
    STAYS_AHEAD = 5,        /* the calendar spans this many times a message's usual stay */
    LONGEST_RUN = 128,
    LONGEST_SCAN = 32 * WORD,
    LONGEST_SHIFT = 8, /* a message that sorts further back in the run than this goes to the heap */
    CACHED = 256,      /* messages that, with their receivers, need no prefetching */
    SAMPLES = 128,
    SERVED_PER_STRAIN = 8, /* below which the calendar does not fit */
    MOST_TOLERANCE = 64
};

static void close_calendar(struct dohs_queue *queue)
{
    queue->cursor = queue->end = INFINITY;
    queue->origin = queue->days_per_time = 0;
    queue->run_tickets[0] = (struct ticket){.at = STAMP_NEVER};
    queue->run = queue->run_tickets;
}

void dohs_queue_init(struct dohs_queue *queue, struct pool *pool, struct p_simulator *const *simulator_of)
{
    *queue =
        (struct dohs_queue){.next = STAMP_NEVER, .tolerance = 1, .pool = pool, .simulator_of = simulator_of};
    message_heap_init(&queue->early, pool);
    message_heap_init(&queue->late, pool);
    queue->run_tickets =
        pool_grow(pool, NULL, sizeof(struct ticket), &queue->run_capacity, 2 * (LONGEST_RUN + WORD));
    close_calendar(queue);
}

void dohs_queue_file_all(struct dohs_queue *queue)
{
    struct message **buckets = queue->buckets;
    uint64_t *occupied = queue->occupied;
    for (size_t i = 0, count = queue->unfiled_count; i < count; i++) {
        struct unfiled unfiled = queue->unfiled[i];
        message_push(&buckets[unfiled.bucket], unfiled.message);
        occupied[unfiled.bucket / WORD] |= UINT64_C(1) << unfiled.bucket % WORD;
    }
    queue->unfiled_count = 0;
}

/* ---- Taking the next run out of the calendar ---- */

static void move_cursor(struct dohs_queue *queue, double cursor)
{
    queue->cursor = cursor;
    queue->end = cursor + (double)(int64_t)queue->bucket_count;
    for (double day;
         queue->late.count && (day = dohs_queue_day(queue, queue->late.tickets->at)) < queue->end;)
        dohs_queue_file(queue, message_heap_pop(&queue->late), day);
}

/* Gathers the first message of each bucket, in order, and never more than run_length + WORD. */
static size_t take_buckets(struct dohs_queue *queue, struct message **heads)
{
    dohs_queue_file_all(queue);
    size_t taken = 0, passed = 0, cursor = (size_t)(int64_t)queue->cursor;
    for (; taken < queue->run_length && passed < queue->bucket_count; passed += WORD) {
        size_t first = (cursor + passed) & (queue->bucket_count - 1);
        struct message **buckets = queue->buckets + first;
        for (uint64_t bits = queue->occupied[first / WORD]; bits; bits &= bits - 1) {
            struct message **bucket = &buckets[__builtin_ctzll(bits)];
            prefetch(heads[taken] = *bucket);
            prefetch(&heads[taken++]->size);
            *bucket = NULL;
        }
        queue->occupied[first / WORD] = 0;
        if (taken && passed > LONGEST_SCAN) {
            passed += WORD; /* a cursor far ahead would send all that comes next to the heap */
            break;
        }
    }
    queue->strain += passed / WORD / SERVED_PER_STRAIN;
    move_cursor(queue, queue->cursor + (double)(int64_t)passed);
    return taken;
}

/* Sorts a bucket's further message into a run of this length, and returns the new length. */
static size_t insert(struct dohs_queue *queue, size_t length, struct message *message)
{
    if (length + LONGEST_RUN + WORD + 2 > queue->run_capacity)
        queue->run_tickets =
            pool_grow(queue->pool, queue->run_tickets, sizeof(struct ticket), &queue->run_capacity, 0);
    struct ticket *run = queue->run_tickets;
    if (length > LONGEST_SHIFT && message->at < run[length - LONGEST_SHIFT].at) {
        message_heap_push(&queue->early, queue->pool, message);
        queue->strain++;
        return length;
    }
    size_t at = length;
    for (; at > 0 && message->at < run[at - 1].at; at--)
        run[at] = run[at - 1];
    run[at] = (struct ticket){message->at, message};
    return length + 1;
}

/* Walks the buckets side by side, so that their cache misses overlap. */
static void prefetch_buckets(const struct dohs_queue *queue, struct message *const *heads, size_t count)
{
    enum { ROOM = 3 * LONGEST_RUN };
    const struct message *seen[ROOM + 1];
    memcpy(seen, heads, count * sizeof(struct message *));
    for (size_t i = 0; i < count; i++) {
        prefetch(&queue->simulator_of[seen[i]->receiver]);
        prefetch(seen[count] = seen[i]->next);
        count += seen[count] && count < ROOM;
    }
    for (size_t i = 0; i < count; i++) {
        const struct p_simulator *receiver = queue->simulator_of[seen[i]->receiver];
        prefetch(receiver);
        prefetch(receiver->state - 1);
    }
}

static void take_run(struct dohs_queue *queue)
{
    struct message *heads[LONGEST_RUN + WORD];
    size_t taken = 0, length = 0;
    if (queue->count > queue->early.count + queue->late.count)
        taken = take_buckets(queue, heads);
    if (!taken && queue->late.count) {
        queue->origin = stamp_time(queue->late.tickets->at);
        move_cursor(queue, 0);
        taken = take_buckets(queue, heads);
    }
    if (!taken) {
        close_calendar(queue);
        return;
    }
    if (queue->count > CACHED)
        prefetch_buckets(queue, heads, taken);
    for (size_t i = 0; i < taken; i++) {
        queue->run_tickets[length++] = (struct ticket){heads[i]->at, heads[i]};
        for (struct message *further = heads[i]->next; UNLIKELY(further); further = further->next)
            length = insert(queue, length, further);
    }
    queue->run_tickets[length] = (struct ticket){.at = STAMP_NEVER};
    queue->run = queue->run_tickets;
    queue->served += length;
}

/* ---- Laying the calendar out ---- */

struct message *dohs_queue_drain(struct dohs_queue *queue)
{
    struct message *list = NULL;
    dohs_queue_file_all(queue);
    for (; queue->run->message; queue->run++)
        message_push(&list, queue->run->message);
    for (size_t word = 0; queue->cursor < INFINITY && word < queue->bucket_count / WORD; word++)
        for (uint64_t *bits = &queue->occupied[word]; *bits; *bits &= *bits - 1)
            for (struct message **bucket = &queue->buckets[word * WORD + (size_t)__builtin_ctzll(*bits)];
                 *bucket;)
                message_push(&list, message_pop(bucket));
    message_heap_drain(&queue->early, queue->pool, &list);
    message_heap_drain(&queue->late, queue->pool, &list);
    close_calendar(queue);
    queue->count = 0;
    queue->next = STAMP_NEVER;
    return list;
}

/* Messages per unit of time among the earliest third, from a sample; 0 if they are all at one time. */
static double front_density(const struct message *list, size_t count, double *earliest)
{
    double times[SAMPLES];
    size_t taken = 0, skip = 0;
    for (*earliest = INFINITY; list; list = list->next) {
        double time = stamp_time(list->at);
        *earliest = fmin(*earliest, time);
        if (skip--)
            continue;
        skip = count / SAMPLES;
        size_t at = taken++;
        for (; at > 0 && time < times[at - 1]; at--)
            times[at] = times[at - 1];
        times[at] = time;
    }
    for (size_t at = taken / 3; at < taken; at++)
        if (times[at] > times[0])
            return (double)count * (double)at / (double)taken / (times[at] - times[0]);
    return 0;
}

static void size_buckets(struct dohs_queue *queue, size_t count)
{
    size_t buckets = MIN_BUCKETS;
    while (buckets < 3 * count || (buckets < 16 * count && buckets < SPARSE_UP_TO))
        buckets *= 2;
    if (buckets == queue->bucket_count)
        return;
    if (queue->bucket_count) {
        pool_give(queue->pool, queue->buckets, queue->bucket_count * sizeof(struct message *));
        pool_give(queue->pool, queue->occupied, queue->bucket_count / 8);
    }
    queue->buckets = pool_take_zeroed(queue->pool, buckets * sizeof(struct message *));
    queue->occupied = pool_take_zeroed(queue->pool, buckets / 8);
    queue->bucket_count = buckets;
}

static void open_calendar(struct dohs_queue *queue, const struct message *list, size_t count)
{
    double density = front_density(list, count, &queue->origin);
    size_buckets(queue, count);
    double days_per_time = density * (double)queue->bucket_count / (STAYS_AHEAD * (double)count);
    queue->days_per_time = isnormal(days_per_time) ? days_per_time : 1;
    queue->run_length = count / 32 < LONGEST_RUN ? count / 32 + 1 : LONGEST_RUN;
    move_cursor(queue, 0);
}

void dohs_queue_fill(struct dohs_queue *queue, struct message *list)
{
    for (const struct message *message = list; message; message = message->next)
        queue->count++;
    if (queue->count >= FEWEST)
        open_calendar(queue, list, queue->count);
    while (list) {
        struct message *message = message_pop(&list);
        double day = dohs_queue_day(queue, message->at);
        if (day >= queue->cursor && day < queue->end)
            dohs_queue_file(queue, message, day);
        else
            message_heap_push(day < queue->cursor ? &queue->early : &queue->late, queue->pool, message);
    }
    take_run(queue);
    dohs_queue_find_next(queue);
    queue->laid_out_for = queue->count;
    queue->served = queue->strain = 0;
}

/* Fits the calendar to the messages that it holds. */
static void lay_out(struct dohs_queue *queue)
{
    dohs_queue_fill(queue, dohs_queue_drain(queue));
}

/* Laying out takes O(count), so it waits for that much strain, and for more each time that it did not help.
 */
static bool wants_lay_out(struct dohs_queue *queue)
{
    if (queue->count > 2 * queue->laid_out_for + FEWEST)
        return true;
    if (queue->strain < queue->tolerance * (queue->count + queue->bucket_count / WORD + WORD))
        return false;
    if (queue->count >= FEWEST && queue->served < SERVED_PER_STRAIN * queue->strain) {
        queue->tolerance *= queue->tolerance < MOST_TOLERANCE ? 2 : 1;
        return true;
    }
    queue->tolerance = 1;
    queue->served = queue->strain = 0;
    return false;
}

void dohs_queue_refill(struct dohs_queue *queue)
{
    if (UNLIKELY(wants_lay_out(queue)))
        lay_out(queue);
    else
        take_run(queue);
}

void dohs_queue_push_outside(struct dohs_queue *queue, struct message *message, double day)
{
    message_heap_push(day < queue->cursor ? &queue->early : &queue->late, queue->pool, message);
    queue->next = stamp_min(queue->next, message->at);
    queue->strain++;
}

struct message *dohs_queue_pop_early(struct dohs_queue *queue)
{
    struct message *message = message_heap_pop(&queue->early);
    if (UNLIKELY(wants_lay_out(queue)))
        lay_out(queue);
    dohs_queue_find_next(queue);
    return message;
}
