/* Entity passing between simulators that each own their main loop. Link with dohs-dsmanager.
 * dohs-dsmanager(3) describes every call. */
#ifndef DOHS_DSMANAGER_H
#define DOHS_DSMANAGER_H

#include <dohs/sim.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dohs_ds dohs_ds; /* the DSManager of one simulator */

#define DOHS_DS_MAX_NAME 63 /* bytes in the name of a simulator, an entry point or a type of entity */
#define DOHS_DS_MAX_ENTITY (1 << 20) /* bytes in an entity */

DOHS_API dohs_ds *dohs_ds_create(void); /* NULL without memory */
/* To the others, a simulator that is destroyed before dohs_ds_finish has failed. */
DOHS_API void dohs_ds_destroy(dohs_ds *ds);
DOHS_API const char *dohs_ds_error(const dohs_ds *ds); /* why the last call that failed did */

/* ---- Join. Names are copied. An entry point's name is unique among all the simulators. ---- */

/* Collective: each rank of comm is one simulator. Traffic goes over a duplicate of comm. */
DOHS_API dohs_status dohs_ds_use_mpi(dohs_ds *ds, MPI_Comm comm);
/* Or else each simulator is a federate, and MPI need not run. Waits for all that are named, as in "a,b,c",
 * this one included. rti is the RTI's local settings designator, or NULL. */
DOHS_API dohs_status dohs_ds_use_hla(dohs_ds *ds, const char *rti, const char *federation, const char *name,
                                     const char *simulators);
/* A local entry point. It is restricted if it can ever be blocked. It starts idle, with priority 0. */
DOHS_API dohs_status dohs_ds_register_in(dohs_ds *ds, const char *entry, const char *type,
                                         bool is_restricted);
/* An entry point, of any simulator, that this one sends to. */
DOHS_API dohs_status dohs_ds_register_out(dohs_ds *ds, const char *entry, const char *type);
/* Waits for every simulator, and checks that their registrations agree. The time is then 0. */
DOHS_API dohs_status dohs_ds_start(dohs_ds *ds, const char *simulator);

/* ---- Pass entities ---- */

typedef enum { DOHS_DS_IDLE = 0, DOHS_DS_BLOCKED = 1 } dohs_ds_entry_status;

/* Of a local entry point. Priority 0 is served first. Repeating the present values costs nothing. */
DOHS_API dohs_status dohs_ds_set_status(dohs_ds *ds, const char *entry, dohs_ds_entry_status status,
                                        uint32_t priority);
/* Ask with an entity in hand. After a blocked answer, dohs_ds_advance returns as soon as it would be idle. */
DOHS_API dohs_status dohs_ds_get_status(dohs_ds *ds, const char *entry, dohs_ds_entry_status *status);
/* To an entry point that is idle. The bytes are copied, and arrive at the present time. */
DOHS_API dohs_status dohs_ds_transfer(dohs_ds *ds, const char *entry, const void *data, size_t size);

/* The library owns this struct, and only ever appends fields. */
typedef struct {
    const char *entry, *type, *sender;
    const void *data; /* 8-byte aligned */
    size_t size;
} dohs_ds_entity;

/* The next entity that has arrived, or NULL. Valid until the next call of this function. */
DOHS_API const dohs_ds_entity *dohs_ds_receive(dohs_ds *ds);

/* ---- Advance time. First receive every entity, and set the statuses that have changed. ---- */

/* Moves *now to until, the time of the next local event, or less far if an entity arrives or an entry point
 * that was asked for becomes idle. Gives DOHS_NEVER once no simulator has anything left to do. */
DOHS_API dohs_status dohs_ds_advance(dohs_ds *ds, double until, double *now);
/* Stays at the present time until no entity can move anywhere, and sets *has_settled. Returns sooner, with
 * *has_settled false, for the same reasons as dohs_ds_advance. */
DOHS_API dohs_status dohs_ds_settle(dohs_ds *ds, bool *has_settled);

/* ---- Leave ---- */

/* The others go on, and find this simulator's entry points blocked. Entities that were already on their way
 * can still be received. */
DOHS_API dohs_status dohs_ds_finish(dohs_ds *ds);
/* Ends the run: the others get DOHS_FAILED, with this reason. */
DOHS_API void dohs_ds_fail(dohs_ds *ds, const char *reason);

#ifdef __cplusplus
}
#endif

#endif
