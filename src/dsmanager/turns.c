/* Time advance. Within an instant, messages pass one age at a time until none is left. The next stamp is then
 * a turn: of all the senders that wait for an idle entry point, the one of highest priority may transfer one
 * entity. What that sets off comes to rest before the next turn, so every choice is made on certain facts. */
#include "base/spelling.h"
#include "dsmanager/manager.h"

#include <inttypes.h>

void ds_forget_declines(dohs_ds *ds)
{
    for (size_t i = 0; i < ds->point_count; i++)
        ds->points[i].has_declined = false;
}

static void announce_changes(dohs_ds *ds)
{
    for (struct ds_point *point = ds->points; point < ds->points + ds->point_count; point++) {
        if (point->owner != ds->link->self || (point->role != DS_EXIT && !point->is_restricted))
            continue;
        bool matters = point->local.is_ready && point->local.priority != point->shared.priority;
        if (matters || point->local.is_ready != point->shared.is_ready) {
            point->shared = point->local;
            ds_send_state(ds, point);
        }
    }
}

static bool can_move(const struct ds_point *exit)
{
    return exit->role == DS_EXIT && exit->shared.is_ready && !exit->is_closed &&
           exit->entry->shared.is_ready && !exit->entry->is_closed;
}

/* Ties go to the first in the roster, which is ordered by name and not by rank. */
static struct ds_point *first_in_line(const dohs_ds *ds)
{
    struct ds_point *first = NULL;
    for (struct ds_point *exit = ds->points; exit < ds->points + ds->point_count; exit++)
        if (can_move(exit) && (!first || exit->entry->shared.priority < first->entry->shared.priority))
            first = exit;
    return first;
}

static bool is_in_line(const dohs_ds *ds)
{
    for (size_t i = 0; i < ds->point_count; i++)
        if (ds->points[i].owner == ds->link->self && can_move(&ds->points[i]))
            return true;
    return false;
}

static struct ds_stamp next_request(const dohs_ds *ds, double until)
{
    if (ds->arrival_count) /* from this simulator to itself */
        return ds_next_age(ds);
    if (until == ds->now.time || is_in_line(ds))
        return (struct ds_stamp){ds->now.time, ds->now.turn + 1, 0};
    return (struct ds_stamp){until, 0, 0};
}

/* One age is kept back, in which to tell the others. */
static bool check_hidden_fields(dohs_ds *ds)
{
    char time[REAL_TEXT_SIZE];
    bool has_turns = ds->now.turn < ds->link->last_turn;
    if (has_turns && ds->now.age + 1 < ds->link->last_age)
        return true;
    return error_set(&ds->failure, DOHS_FAILED,
                     "time stands still at %s: the limit of %" PRIu32 " %s in one instant is reached",
                     spell_real(ds->now.time, time), has_turns ? ds->link->last_age : ds->link->last_turn,
                     has_turns ? "exchanges in a row" : "turns");
}

/* Returns true if it got as far as until, which for the present time means that the instant has settled. */
static bool wait_for(dohs_ds *ds, double until)
{
    double start = ds->now.time;
    if (ds->turn)
        ds->turn->has_declined = true;
    ds->turn = NULL;
    announce_changes(ds);
    while (check_hidden_fields(ds) && ds_await(ds, next_request(ds, until))) {
        if (ds->delivered || ds->now.time > start)
            ds_forget_declines(ds);
        if (ds->now.age > 0 && ds->delivered)
            return false;
        if (ds->now.age > 0)
            continue;
        struct ds_point *first = ds->now.turn ? first_in_line(ds) : NULL;
        if (first && first->owner == ds->link->self) {
            ds->turn = first;
            first->local.is_ready = false;
            return false;
        }
        if (!first && ds->now.time == until) {
            ds_forget_declines(ds);
            return true;
        }
    }
    return false;
}

static dohs_status check_may_wait(dohs_ds *ds, const void *result, const char *call)
{
    dohs_status status = ds_expect_phase(ds, DS_RUNNING, call);
    if (!ds || status != DOHS_OK)
        return ds ? status : DOHS_FAILED;
    if (!result) {
        (void)ds_refuse(ds, "%s needs a place for its result", call);
        return DOHS_USAGE;
    }
    if (ds->received < ds->delivered)
        return ds_refuse(ds,
                         "%s was called while an entity waits at '%s': call dohs_ds_receive until it is NULL",
                         call, ds->arrivals[ds->received].exit->names.entry);
    return DOHS_OK;
}

dohs_status dohs_ds_advance(dohs_ds *ds, double until, double *now)
{
    if (ds && now)
        *now = ds->now.time;
    dohs_status status = check_may_wait(ds, now, __func__);
    if (status != DOHS_OK)
        return status;
    char from[REAL_TEXT_SIZE], to[REAL_TEXT_SIZE];
    if (isnan(until) || until < ds->now.time)
        return ds_refuse(ds, "cannot advance from time %s to %s", spell_real(ds->now.time, from),
                         spell_real(until, to));
    if (until > ds->now.time)
        (void)wait_for(ds, until);
    *now = ds->now.time;
    return ds_conclude(ds);
}

dohs_status dohs_ds_settle(dohs_ds *ds, bool *has_settled)
{
    if (has_settled)
        *has_settled = false;
    dohs_status status = check_may_wait(ds, has_settled, __func__);
    if (status != DOHS_OK)
        return status;
    *has_settled = ds->now.time == DOHS_NEVER || wait_for(ds, ds->now.time);
    return ds_conclude(ds);
}
