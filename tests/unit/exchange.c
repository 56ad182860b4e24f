/* On real threads, so that ThreadSanitizer checks the memory orders. CUnit is called only after joining. */
#include "net/exchange.h"
#include "base/clock.h"
#include "net/mailbox.h"
#include "unit.h"

#include <pthread.h>

enum { THREADS = 3, LETTERS = 3000, ROUNDS = 40, PER_ROUND = 20 };

struct party {
    pthread_t thread;
    uint32_t index;
    struct mailbox *mailbox;
    struct transport *transport;
    uint64_t sent, heard[THREADS];
    unsigned faults;
};

struct note {
    uint64_t sender, serial;
};

static void write_note(struct batch *batch, const struct party *party)
{
    memcpy(batch->bytes, &(struct note){party->index, party->sent}, sizeof(struct note));
    batch->size = sizeof(struct note);
}

static void read_note(const struct batch *batch, struct party *party)
{
    struct note note;
    memcpy(&note, batch->bytes, sizeof note);
    party->faults += note.sender >= THREADS || note.serial != party->heard[note.sender]++;
}

static void *fill_mailbox(void *argument)
{
    struct party *party = argument;
    for (struct batch *batch; party->sent < LETTERS; party->sent++) {
        if (!(batch = malloc(sizeof *batch + sizeof(struct note))))
            abort();
        write_note(batch, party);
        mailbox_put(party->mailbox, batch);
    }
    return NULL;
}

static void a_mailbox_keeps_each_senders_order(void)
{
    struct mailbox mailbox = {NULL};
    struct party senders[THREADS], owner = {0};
    for (uint32_t i = 0; i < THREADS; i++) {
        senders[i] = (struct party){.index = i, .mailbox = &mailbox};
        UNIT_REQUIRE(pthread_create(&senders[i].thread, NULL, fill_mailbox, &senders[i]) == 0);
    }
    struct patience patience = {0};
    for (size_t count = 0; count < THREADS * LETTERS; patience_wait(&patience, true)) {
        for (struct batch *batch = mailbox_take(&mailbox), *next; batch; batch = next, count++) {
            read_note(batch, &owner);
            next = batch->next;
            free(batch);
        }
    }
    for (uint32_t i = 0; i < THREADS; i++)
        pthread_join(senders[i].thread, NULL);
    CU_ASSERT(owner.faults == 0 && !mailbox_take(&mailbox));
}

static void receive_notes(struct party *party)
{
    bool starved = false;
    for (struct batch *batch = party->transport->receive(party->transport, &starved), *next; batch;
         batch = next) {
        party->faults += batch->to != party->index;
        read_note(batch, party);
        next = batch->next;
        party->transport->recycle(party->transport, batch);
    }
}

/* Only to later threads: traffic that goes one way makes the batches travel back. */
static void send_notes(struct party *party)
{
    for (uint32_t to = party->index + 1; to < THREADS; to++) {
        size_t capacity = party->sent % 50 ? sizeof(struct note) : 1 << 16;
        struct batch *batch = party->transport->blank(party->transport, capacity);
        if (!batch)
            abort();
        party->faults += batch->capacity < capacity;
        write_note(batch, party);
        batch->to = to;
        party->transport->send(party->transport, batch);
    }
    party->sent++;
}

static void *take_part(void *argument)
{
    struct party *party = argument;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < PER_ROUND; i++)
            send_notes(party);
        struct census total, mine = {.earliest = stamp_at(round + (round + party->index) % THREADS, 0),
                                     .in_flight = round,
                                     .flags = UINT64_C(1) << party->index};
        party->transport->contribute(party->transport, &mine);
        for (struct patience patience = {0}; !party->transport->conclude(party->transport, &total);)
            patience_wait(&patience, true);
        party->faults += total.earliest != stamp_at(round, 0) ||
                         total.in_flight != THREADS * (int64_t)round || total.flags != (1U << THREADS) - 1;
        receive_notes(party);
    }
    return NULL;
}

static void threads_trade_batches_and_agree_on_every_round(void)
{
    struct exchange *exchange = exchange_create(THREADS, NULL);
    UNIT_REQUIRE(exchange);
    struct party parties[THREADS];
    for (uint32_t i = 0; i < THREADS; i++) {
        parties[i] = (struct party){.index = i, .transport = exchange_transport(exchange, i)};
        UNIT_REQUIRE(pthread_create(&parties[i].thread, NULL, take_part, &parties[i]) == 0);
    }
    for (uint32_t i = 0; i < THREADS; i++) {
        pthread_join(parties[i].thread, NULL);
        CU_ASSERT_EQUAL(parties[i].faults, 0);
        for (uint32_t sender = 0; sender < THREADS; sender++)
            CU_ASSERT_EQUAL(parties[i].heard[sender], sender < i ? ROUNDS * PER_ROUND : 0);
    }
    exchange_destroy(exchange);
}

UNIT_SUITE(exchange, UNIT_TEST(a_mailbox_keeps_each_senders_order),
           UNIT_TEST(threads_trade_batches_and_agree_on_every_round))
