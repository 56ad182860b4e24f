/* Who gets a free place, and when. */
#include "cases.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LOG_SIZE = 256 };

/* Notes each entity as "TIME:SENDER NUMBER", and returns how many there were. */
static int note_arrivals(dohs_ds *ds, double now, char log[LOG_SIZE])
{
    int count = 0;
    for (const dohs_ds_entity *entity; (entity = dohs_ds_receive(ds)); count++) {
        size_t used = strlen(log);
        CHECK(entity->size == sizeof(int) && strcmp(entity->type, "job") == 0);
        (void)snprintf(log + used, LOG_SIZE - used, "%g:%s%d ", now, entity->sender,
                       *(const int *)entity->data);
    }
    return count;
}

static dohs_ds_entry_status status_for(int room)
{
    CHECK(room >= 0);
    return room ? DOHS_DS_IDLE : DOHS_DS_BLOCKED;
}

/* A queue that gains so many places at each of the times 0, 1, 2, ... */
static void serve(dohs_ds *ds, int places, double until, const char *expected)
{
    char log[LOG_SIZE] = "";
    int room = 0, tick = 0;
    for (double now = 0; now < until;) {
        if (now == tick) {
            room += places;
            tick++;
        }
        room -= note_arrivals(ds, now, log);
        OK(dohs_ds_set_status(ds, "in", status_for(room), 0));
        now = advance(ds, tick);
    }
    check(strcmp(log, expected) == 0, log, __FILE__, __LINE__);
}

void senders_share_one_place(dohs_ds *ds, int rank)
{
    start_with_entry(ds, rank, "in", true);
    if (rank == C)
        serve(ds, 1, 3, "0:a2 1:a1 2:b2 ");
    else
        CHECK(offer(ds, "in", 2, 3) == (rank == A ? 0 : 1));
    OK(dohs_ds_finish(ds));
}

void one_sender_fills_a_queue(dohs_ds *ds, int rank)
{
    start_with_entry(ds, rank, "in", true);
    if (rank == C)
        serve(ds, 3, 2, "0:b7 0:b6 0:b5 1:b4 1:b3 1:b2 ");
    else
        CHECK(offer(ds, "in", rank == B ? 7 : 0, 2) == (rank == B));
    OK(dohs_ds_finish(ds));
}

/* Whoever was served last goes to the back, so the order changes within an instant too. */
void priorities_change(dohs_ds *ds, int rank)
{
    if (rank != C) {
        start_with_entry(ds, rank, name_of(rank), true);
        CHECK(offer(ds, name_of(rank), 3, 2) == 0);
        OK(dohs_ds_finish(ds));
        return;
    }
    OK(dohs_ds_register_in(ds, "a", "job", true));
    start_with_entry(ds, rank, "b", true);
    char log[LOG_SIZE] = "";
    int served = 0;
    for (double now = 0; now < 2;) {
        served += note_arrivals(ds, now, log);
        dohs_ds_entry_status status = status_for((now < 1 ? 3 : 6) - served);
        OK(dohs_ds_set_status(ds, "a", status, served % 2 ? 0 : UINT32_MAX));
        OK(dohs_ds_set_status(ds, "b", status, 5));
        now = advance(ds, now < 1 ? 1 : 2);
    }
    check(strcmp(log, "0:b3 0:a3 0:b2 1:a2 1:b1 1:a1 ") == 0, log, __FILE__, __LINE__);
    OK(dohs_ds_finish(ds));
}

static void take_unrestricted(dohs_ds *ds, const char *largest)
{
    char log[LOG_SIZE] = "";
    OK(dohs_ds_set_status(ds, "a", DOHS_DS_IDLE, 1));
    CHECK(note_arrivals(ds, advance(ds, DOHS_NEVER), log) == 4);
    check(strcmp(log, "0:b2 0:b1 0:a2 0:a1 ") == 0, log, __FILE__, __LINE__);
    CHECK(advance(ds, DOHS_NEVER) == 0.1);
    for (int i = 0; i < 2; i++) {
        const dohs_ds_entity *entity = dohs_ds_receive(ds);
        CHECK(largest && entity && entity->size == DOHS_DS_MAX_ENTITY &&
              memcmp(entity->data, largest, entity->size) == 0);
    }
}

void unrestricted_never_blocks(dohs_ds *ds, int rank)
{
    char *largest = malloc(DOHS_DS_MAX_ENTITY);
    for (size_t i = 0; largest && i < DOHS_DS_MAX_ENTITY; i++)
        largest[i] = (char)(i % 127);
    if (rank == C)
        OK(dohs_ds_register_in(ds, "a", "job", false));
    start_with_entry(ds, rank, rank == A ? "a" : "b", false);
    if (rank == C) {
        take_unrestricted(ds, largest);
    } else {
        CHECK(offer(ds, name_of(rank), 2, 0.1) == 0);
        OK(dohs_ds_transfer(ds, name_of(rank), largest, DOHS_DS_MAX_ENTITY));
    }
    CHECK(advance(ds, DOHS_NEVER) == DOHS_NEVER);
    if (rank != C)
        REFUSED(dohs_ds_transfer(ds, name_of(rank), NULL, 0), "the run is over");
    OK(dohs_ds_finish(ds));
    free(largest);
}

void a_simulator_competes_for_its_own_entry(dohs_ds *ds, int rank)
{
    if (rank == C)
        OK(dohs_ds_register_out(ds, "in", "job"));
    start_with_entry(ds, rank, "in", true);
    char log[LOG_SIZE] = "";
    for (int own = 9, room = 3; rank == C;) {
        room -= note_arrivals(ds, 0, log);
        OK(dohs_ds_set_status(ds, "in", status_for(room), 0));
        for (; is_idle(ds, "in"); own--)
            OK(dohs_ds_transfer(ds, "in", &own, sizeof own));
        if (advance(ds, 1) == 1)
            break;
    }
    CHECK(rank == C ? strcmp(log, "0:a1 0:b1 0:c9 ") == 0 : offer(ds, "in", 1, 1) == 0);
    OK(dohs_ds_finish(ds));
}

void polling_does_not_stop_time(dohs_ds *ds, int rank)
{
    OK(rank == C ? dohs_ds_register_in(ds, "other", "job", true) : dohs_ds_register_out(ds, "other", "job"));
    start_with_entry(ds, rank, "in", true);
    int idle_answers = 0;
    do
        idle_answers += rank == C ? 0 : is_idle(ds, "in") + is_idle(ds, "other");
    while (advance(ds, 1) < 1);
    CHECK(idle_answers == (rank == C ? 0 : 2));
    OK(dohs_ds_finish(ds));
}

/* a holds an entity for b, which holds one for c. Nothing moves until c has room, at time 5. */
void settling_waits_for_a_chain(dohs_ds *ds, int rank)
{
    const char *own = name_of(rank), *next = rank == A ? "b" : "c";
    OK(dohs_ds_register_in(ds, own, "job", true));
    OK(dohs_ds_register_out(ds, next, "job"));
    OK(dohs_ds_start(ds, own));
    int holds = 1;
    bool has_settled = false;
    for (double now = 0; !has_settled;) {
        holds += dohs_ds_receive(ds) != NULL;
        if (rank != C && holds && is_idle(ds, next)) {
            CHECK(now == 5);
            OK(dohs_ds_transfer(ds, next, NULL, 0));
            holds--;
            continue;
        }
        OK(dohs_ds_set_status(ds, own, status_for((rank == C && now == 5 ? 3 : 1) - holds), 0));
        if (now < 5)
            now = advance(ds, 5);
        else
            OK(dohs_ds_settle(ds, &has_settled));
    }
    CHECK(holds == (rank == C ? 3 : 0));
    OK(dohs_ds_finish(ds));
}
