#include "net/courier.h"
#include "net/exchange.h"
#include "unit.h"

enum { NODES = 3 };
static const uint32_t node_of[NODES] = {0, 1, 2};

struct office {
    struct courier courier;
    struct exchange *exchange;
    struct gvt gvt;
    struct pool pool;
};

static void open_office(struct office *office)
{
    *office = (struct office){.exchange = exchange_create(NODES, NULL)};
    UNIT_REQUIRE(office->exchange);
    gvt_init(&office->gvt);
    office->courier = (struct courier){.node_of = node_of,
                                       .transport = exchange_transport(office->exchange, 0),
                                       .gvt = &office->gvt,
                                       .pool = &office->pool};
    courier_init(&office->courier, NODES);
}

static void close_office(struct office *office)
{
    exchange_destroy(office->exchange);
    pool_fini(&office->pool);
}

/* From nothing to several batches' worth. */
static uint32_t size_of(uint64_t serial)
{
    return serial % 97 == 50 ? 100000 : (uint32_t)serial % 71;
}

static struct message *letter(struct office *office, uint32_t receiver, double time, uint64_t serial)
{
    struct message header = {
        .at = stamp_at(time, 0), .serial = serial, .receiver = receiver, .size = size_of(serial)};
    struct message *message = message_create(&office->pool, &header, NULL);
    for (uint32_t i = 0; i < message->size; i++)
        message->data[i] = (unsigned char)(serial + i);
    return message;
}

static bool is_letter(const struct message *message, uint32_t receiver, uint64_t serial)
{
    bool is_same =
        message->receiver == receiver && message->serial == serial && message->size == size_of(serial);
    for (uint32_t i = 0; is_same && i < message->size; i++)
        is_same = message->data[i] == (unsigned char)(serial + i);
    return is_same && (uintptr_t)message->data % 8 == 0;
}

/* Expects the serials from 0 up. Returns how many came, and adds to *batches. */
static uint64_t collect(struct office *office, uint32_t node, int64_t *batches)
{
    struct transport *transport = exchange_transport(office->exchange, node);
    bool starved = false;
    uint64_t count = 0;
    for (struct batch *batch = transport->receive(transport, &starved), *next; batch; batch = next) {
        for (uint32_t offset = 0; offset < batch->size;) {
            const struct message *message = (const void *)(batch->bytes + offset);
            CU_ASSERT(is_letter(message, node, count++));
            offset += packed_size(message);
        }
        ++*batches;
        next = batch->next;
        transport->recycle(transport, batch);
    }
    return count;
}

static struct census survey(struct office *office)
{
    struct census census = {.earliest = STAMP_NEVER};
    gvt_contribute(&office->gvt, &census);
    return census;
}

static void delivers_whole_and_in_order_and_counts_each_batch(void)
{
    enum { COUNT = 1000 };
    struct office office;
    open_office(&office);
    for (uint64_t serial = 0; serial < COUNT; serial++)
        for (uint32_t node = 1; node < NODES; node++)
            CU_ASSERT(courier_takes(&office.courier, letter(&office, node, serial == 400 ? 2 : 9, serial)));
    courier_flush(&office.courier);
    int64_t batches = 0;
    CU_ASSERT_EQUAL(collect(&office, 1, &batches), COUNT);
    CU_ASSERT_EQUAL(collect(&office, 2, &batches), COUNT);
    CU_ASSERT(batches < COUNT / 4);
    CU_ASSERT(survey(&office).earliest == stamp_at(2, 0));
    struct census next = survey(&office);
    CU_ASSERT(next.earliest == STAMP_NEVER && next.in_flight == batches);
    close_office(&office);
}

static void leaves_local_messages_and_lets_effects_hold_back_no_gvt(void)
{
    struct office office;
    open_office(&office);
    CU_ASSERT_FALSE(courier_takes(&office.courier, letter(&office, 0, 1, 0)));
    courier_pack(&office.courier, 1, letter(&office, 1, 1, 0));
    courier_flush(&office.courier);
    int64_t batches = 0;
    CU_ASSERT_EQUAL(collect(&office, 0, &batches), 0);
    CU_ASSERT_EQUAL(collect(&office, 1, &batches), 1);
    CU_ASSERT(survey(&office).earliest == STAMP_NEVER);
    CU_ASSERT_EQUAL(survey(&office).in_flight, 1);
    close_office(&office);
}

UNIT_SUITE(courier, UNIT_TEST(delivers_whole_and_in_order_and_counts_each_batch),
           UNIT_TEST(leaves_local_messages_and_lets_effects_hold_back_no_gvt))
