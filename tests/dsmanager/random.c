/* Seeded traffic. Each simulator has one bounded store with two entry points, and sends from it to the
 * others', so moves set each other off. The priorities change with every entity. The same rules in one
 * program, with no DSManager, say what must happen. */
#include "cases.h"

enum { TICKS = 120, LIMIT = 3, ENTRIES = 2 * SIMULATORS };

struct store {
    uint64_t history; /* a hash of all that has happened to it, which also draws its next choices */
    int holds, received;
    int budget; /* of the entities that it may send in this tick */
};

static void record(struct store *store, int event)
{
    store->history = (store->history + (uint64_t)event + 1) * 0x9E3779B97F4A7C15U;
    store->history ^= store->history >> 29;
}

static void begin_tick(struct store *store, int tick)
{
    record(store, tick);
    int holds = store->holds + (int)(store->history % 3) - 1;
    store->holds = holds < 0 ? 0 : holds > LIMIT ? LIMIT : holds;
    store->budget = (int)(store->history >> 8 & 3);
}

/* Entry points and senders are numbered in the order of their names, which is against that of the ranks. */
static int owner_of(int entry)
{
    return A - entry / 2;
}

static uint32_t priority_of(const struct store *owner, int entry)
{
    return (uint32_t)(owner->history >> (16 + 4 * entry)) % 3;
}

static bool wants(const struct store *store, int rank, int entry)
{
    return owner_of(entry) != rank && store->holds && store->budget && store->history >> (48 + entry) & 1;
}

static void note_sent(struct store *store, int entry)
{
    store->holds--;
    store->budget--;
    record(store, entry);
}

static void note_received(struct store *store, int entry, int sender)
{
    CHECK(++store->holds <= LIMIT);
    store->received++;
    record(store, 10 * entry + sender);
}

static bool move_in_one_program(struct store *stores)
{
    for (uint32_t priority = 0; priority < 3; priority++)
        for (int i = 0; i < ENTRIES * SIMULATORS; i++) {
            int entry = i / SIMULATORS, sender = A - i % SIMULATORS;
            struct store *to = &stores[owner_of(entry)];
            if (to->holds == LIMIT || priority_of(to, entry) != priority ||
                !wants(&stores[sender], sender, entry))
                continue;
            note_sent(&stores[sender], entry);
            note_received(to, entry, sender);
            return true;
        }
    return false;
}

static void take_part(dohs_ds *ds, struct store *store, int rank)
{
    for (const dohs_ds_entity *entity; (entity = dohs_ds_receive(ds));)
        note_received(store, entity->entry[0] - '0', *(const int *)entity->data);
    for (int entry = 0; entry < ENTRIES; entry++) {
        const char name[] = {(char)('0' + entry), '\0'};
        if (owner_of(entry) == rank) {
            OK(dohs_ds_set_status(ds, name, store->holds < LIMIT ? DOHS_DS_IDLE : DOHS_DS_BLOCKED,
                                  priority_of(store, entry)));
        } else if (wants(store, rank, entry) && is_idle(ds, name)) {
            OK(dohs_ds_transfer(ds, name, &rank, sizeof rank));
            note_sent(store, entry);
            take_part(ds, store, rank);
            return;
        }
    }
}

void random_traffic_is_served_as_in_one_program(dohs_ds *ds, int rank)
{
    for (int entry = 0; entry < ENTRIES; entry++) {
        const char name[] = {(char)('0' + entry), '\0'};
        OK(owner_of(entry) == rank ? dohs_ds_register_in(ds, name, "job", true)
                                   : dohs_ds_register_out(ds, name, "job"));
    }
    OK(dohs_ds_start(ds, name_of(rank)));
    struct store expected[SIMULATORS] = {{.history = 1}, {.history = 2}, {.history = 3}},
                 own = expected[rank];
    for (int tick = 0; tick < TICKS; tick++) {
        for (int i = 0; i < SIMULATORS; i++)
            begin_tick(&expected[i], tick);
        while (move_in_one_program(expected))
            continue;
        begin_tick(&own, tick);
        do
            take_part(ds, &own, rank);
        while (advance(ds, tick + 1) == tick);
        CHECK(own.history == expected[rank].history);
    }
    CHECK(own.received > TICKS / 4);
    OK(dohs_ds_finish(ds));
}
