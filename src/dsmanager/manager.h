/* The DSManager of Wang, Turner and Taylor. Every manager keeps the same picture of all entry points and of
 * who waits for them, so all agree, without a further message, on whose turn it is to transfer. */
#ifndef DOHS_DSMANAGER_MANAGER_H
#define DOHS_DSMANAGER_MANAGER_H

#include "dsmanager/link.h"

#include <dohs/dsmanager.h>

enum { DS_NAME_SIZE = DOHS_DS_MAX_NAME + 1 };

/* What one simulator tells the others at the start: its name, and each of its registrations. */
enum ds_role { DS_SIMULATOR, DS_ENTRY, DS_EXIT };

struct ds_names {
    char entry[DS_NAME_SIZE], simulator[DS_NAME_SIZE], type[DS_NAME_SIZE];
};

/* Of an entry point, or of an exit: a simulator's way to one entry point. */
struct ds_state {
    bool is_ready; /* an entry point is idle; an exit has an entity waiting */
    uint32_t priority;
};

struct ds_point {
    enum ds_role role;
    struct ds_names names;
    uint32_t owner; /* as the link numbers it */
    bool is_restricted;
    bool is_closed;         /* its simulator has finished */
    bool has_declined;      /* a local exit let its turn pass, and nothing has happened here since */
    struct ds_state shared; /* as every manager knows it */
    struct ds_state local;  /* as its owner will next announce it */
    struct ds_point *entry; /* of an exit */
};

struct ds_arrival {
    const struct ds_point *exit;
    uint32_t sequence;
    void *data;
    size_t size;
};

enum ds_phase { DS_REGISTERING, DS_RUNNING, DS_FINISHED, DS_BROKEN };

struct dohs_ds {
    enum ds_phase phase;
    struct ds_link *link;
    char name[DS_NAME_SIZE];
    struct ds_stamp now;

    /* Once running: those of all simulators, by role, entry point and simulator, so the same everywhere. */
    struct ds_point *points;
    size_t point_count, point_capacity;
    struct ds_point *turn; /* the local exit that may transfer now */

    struct ds_arrival *arrivals;
    size_t arrival_count, arrival_capacity;
    size_t delivered, received; /* arrivals that the simulator may see, and has seen */
    uint32_t sequence;          /* of the entities sent at this stamp */
    dohs_ds_entity entity;
    void *entity_data;

    struct error failure; /* ends the run */
    struct error refusal; /* of the last call that was bad usage */
};

/* ---- manager.c ---- */

DOHS_PRINTF(2) dohs_status ds_refuse(dohs_ds *ds, const char *format, ...);
dohs_status ds_expect_phase(dohs_ds *ds, enum ds_phase phase, const char *call);
/* Ends every call that may have set ds->failure: if so, tells the others and leaves. */
dohs_status ds_conclude(dohs_ds *ds);
/* The array with room for one more item; NULL, with the failure set, without memory. */
void *ds_grow(dohs_ds *ds, void *items, size_t count, size_t *capacity, size_t item_size);

/* ---- roster.c ---- */

bool ds_add_point(dohs_ds *ds, const struct ds_point *point);
struct ds_point *ds_find_point(const dohs_ds *ds, enum ds_role role, const char *entry,
                               const char *simulator);

/* ---- passing.c ---- */

void ds_add_arrival(dohs_ds *ds, const struct ds_point *exit, uint32_t sequence, const void *data,
                    size_t size);
void ds_deliver_arrivals(dohs_ds *ds);

/* ---- turns.c ---- */

/* Something has happened in this simulator, so a turn that it declined may be of use now. */
void ds_forget_declines(dohs_ds *ds);

/* ---- wire.c. Each sets ds->failure if it fails, and does nothing once that is set. ---- */

static inline struct ds_stamp ds_next_age(const dohs_ds *ds)
{
    return (struct ds_stamp){ds->now.time, ds->now.turn, ds->now.age + 1};
}

void ds_send_registration(dohs_ds *ds, const struct ds_point *point);
void ds_send_state(dohs_ds *ds, const struct ds_point *point);
void ds_send_entity(dohs_ds *ds, const struct ds_point *exit, const void *data, size_t size);
void ds_send_finish(dohs_ds *ds);
void ds_send_failure(dohs_ds *ds); /* the exception: it passes on ds->failure */
/* Moves ds->now to the request, or to an earlier stamp that has messages, and takes those in. */
bool ds_await(dohs_ds *ds, struct ds_stamp request);

#endif
