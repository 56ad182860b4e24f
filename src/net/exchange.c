#include "net/exchange.h"

#include "base/clock.h"
#include "net/mailbox.h"

#include <stdlib.h>

/* A usual batch stays under the size at which MPI starts to wait for the receiver. */
enum { USUAL_CAPACITY = 8192 - 128, SPARES_KEPT = 16, MOST_SPARES = 1024 };

/* Its census may be read once round says so. There are two, by parity: nobody writes round k + 2 before all
 * have contributed to k + 1, and so have finished reading k. */
struct notice {
    _Alignas(FALSE_SHARING) _Atomic uint64_t round;
    struct census census;
};

struct station {
    struct transport transport;
    struct exchange *exchange;
    uint32_t thread;
    struct batch *spares;
    size_t spare_count;
    uint64_t round;
    uint32_t counted; /* threads whose contribution is in sum */
    struct census sum;
    bool awaits_link;

    struct mailbox arrivals, returns;
    struct notice contributions[2];
};

struct exchange {
    struct link *link;
    uint32_t threads, first_node;
    struct notice totals[2]; /* over all ranks, from thread 0 */
    struct station stations[];
};

static struct batch *blank(struct transport *transport, size_t capacity)
{
    struct station *station = (struct station *)transport;
    if (!station->spares) {
        station->spares = mailbox_take(&station->returns);
        for (const struct batch *batch = station->spares; batch; batch = batch->next)
            station->spare_count++;
    }
    struct batch *batch = station->spares;
    if (batch && capacity <= USUAL_CAPACITY) {
        station->spares = batch->next;
        station->spare_count--;
    } else {
        capacity = capacity > USUAL_CAPACITY ? capacity : USUAL_CAPACITY;
        if (!(batch = malloc(sizeof *batch + capacity)))
            return NULL;
        batch->capacity = capacity;
    }
    batch->lender = station->thread;
    return batch;
}

/* Batches stay where they arrive, to carry the answers. Where traffic goes one way, they are sent back. */
static void recycle(struct transport *transport, struct batch *batch)
{
    struct station *station = (struct station *)transport;
    if (batch->capacity > USUAL_CAPACITY || station->spare_count >= MOST_SPARES) {
        free(batch);
    } else if (station->spare_count >= SPARES_KEPT && batch->lender != station->thread) {
        mailbox_put(&station->exchange->stations[batch->lender].returns, batch);
    } else {
        batch->next = station->spares;
        station->spares = batch;
        station->spare_count++;
    }
}

static void send_batch(struct transport *transport, struct batch *batch)
{
    const struct station *station = (struct station *)transport;
    struct exchange *exchange = station->exchange;
    uint32_t thread = batch->to - exchange->first_node;
    if (thread < exchange->threads)
        mailbox_put(&exchange->stations[thread].arrivals, batch);
    else if (station->thread != 0)
        mailbox_put(&exchange->stations[0].arrivals, batch);
    else
        exchange->link->send(exchange->link, batch->to / exchange->threads, batch);
}

/* Appends the batch to thread 0's own, or passes it on. */
static struct batch **sort_out(struct station *station, struct batch *batch, struct batch **end)
{
    if (batch->to != station->exchange->first_node) {
        send_batch(&station->transport, batch);
        return end;
    }
    *end = batch;
    return &batch->next;
}

static struct batch *receive(struct transport *transport, bool *starved)
{
    struct station *station = (struct station *)transport;
    struct link *link = station->exchange->link;
    struct batch *batch = mailbox_take(&station->arrivals);
    if (!link || station->thread != 0)
        return batch;
    struct batch *own, **end = &own;
    for (struct batch *next; batch; batch = next) {
        next = batch->next;
        end = sort_out(station, batch, end);
    }
    while ((batch = link->receive(link, transport, starved)))
        end = sort_out(station, batch, end);
    *end = NULL;
    return own;
}

static void publish(struct notice notices[2], uint64_t round, const struct census *census)
{
    notices[round % 2].census = *census;
    atomic_store_explicit(&notices[round % 2].round, round, memory_order_release);
}

static const struct census *published(struct notice notices[2], uint64_t round)
{
    struct notice *notice = &notices[round % 2];
    return atomic_load_explicit(&notice->round, memory_order_acquire) == round ? &notice->census : NULL;
}

/* Whether all of the rank's contributions to this round are in station->sum. */
static bool add_up(struct station *station)
{
    struct exchange *exchange = station->exchange;
    for (; station->counted < exchange->threads; station->counted++) {
        if (station->counted == station->thread)
            continue;
        const struct census *part =
            published(exchange->stations[station->counted].contributions, station->round);
        if (!part)
            return false;
        census_combine(&station->sum, part);
    }
    return true;
}

static void hand_to_link(struct station *station)
{
    if (!station->awaits_link && add_up(station)) {
        station->exchange->link->contribute(station->exchange->link, &station->sum);
        station->awaits_link = true;
    }
}

static void contribute(struct transport *transport, const struct census *census)
{
    struct station *station = (struct station *)transport;
    publish(station->contributions, ++station->round, census);
    station->sum = *census;
    station->counted = 0;
    if (station->exchange->link && station->thread == 0)
        hand_to_link(station);
}

/* On a single rank each thread adds up for itself, which saves waiting for one to do it. */
static bool conclude(struct transport *transport, struct census *total)
{
    struct station *station = (struct station *)transport;
    struct exchange *exchange = station->exchange;
    const struct census *known = NULL;
    if (!exchange->link) {
        known = add_up(station) ? &station->sum : NULL;
    } else if (station->thread != 0) {
        known = published(exchange->totals, station->round);
    } else {
        hand_to_link(station);
        if (station->awaits_link && exchange->link->conclude(exchange->link, &station->sum)) {
            station->awaits_link = false;
            publish(exchange->totals, station->round, known = &station->sum);
        }
    }
    if (known)
        *total = *known;
    return known;
}

static uint64_t nanoseconds(struct transport *transport)
{
    (void)transport;
    return clock_nanoseconds();
}

struct exchange *exchange_create(uint32_t threads, struct link *link)
{
    size_t size = sizeof(struct exchange) + threads * sizeof(struct station);
    struct exchange *exchange = aligned_alloc(FALSE_SHARING, size);
    if (!exchange)
        return NULL;
    memset(exchange, 0, size);
    exchange->link = link;
    exchange->threads = threads;
    exchange->first_node = link ? link->rank * threads : 0;
    for (uint32_t thread = 0; thread < threads; thread++) {
        struct station *station = &exchange->stations[thread];
        station->transport =
            (struct transport){blank, recycle, send_batch, receive, contribute, conclude, nanoseconds, !link};
        station->exchange = exchange;
        station->thread = thread;
    }
    return exchange;
}

static void free_batches(struct batch *batch)
{
    for (struct batch *next; batch; batch = next) {
        next = batch->next;
        free(batch);
    }
}

void exchange_rest(struct exchange *exchange)
{
    if (exchange->link)
        exchange->link->drain(exchange->link, &exchange->stations[0].transport);
}

void exchange_destroy(struct exchange *exchange)
{
    if (!exchange)
        return;
    for (uint32_t thread = 0; thread < exchange->threads; thread++) {
        free_batches(exchange->stations[thread].spares);
        free_batches(mailbox_take(&exchange->stations[thread].returns));
    }
    free(exchange);
}

struct transport *exchange_transport(struct exchange *exchange, uint32_t thread)
{
    return &exchange->stations[thread].transport;
}
