/* Statuses and entities, as a simulator sees them. */
#include "dsmanager/manager.h"

#include <stdlib.h>
#include <string.h>

/* This simulator's own registration for an entry point. NULL, with the status set, if the call is wrong. */
static struct ds_point *own_point(dohs_ds *ds, enum ds_role role, const char *entry, const char *call,
                                  dohs_status *status)
{
    *status = ds_expect_phase(ds, DS_RUNNING, call);
    if (*status != DOHS_OK)
        return NULL;
    struct ds_point *point = entry ? ds_find_point(ds, role, entry, ds->name) : NULL;
    if (!point)
        *status = ds_refuse(ds, "%s: '%s' has not called dohs_ds_register_%s for an entry point '%s'", call,
                            ds->name, role == DS_ENTRY ? "in" : "out", entry ? entry : "");
    return point;
}

dohs_status dohs_ds_set_status(dohs_ds *ds, const char *entry, dohs_ds_entry_status status, uint32_t priority)
{
    dohs_status result;
    struct ds_point *point = own_point(ds, DS_ENTRY, entry, __func__, &result);
    if (!point)
        return result;
    if (status != DOHS_DS_IDLE && status != DOHS_DS_BLOCKED)
        return ds_refuse(ds, "the status of '%s' must be DOHS_DS_IDLE or DOHS_DS_BLOCKED", entry);
    if (status == DOHS_DS_BLOCKED && !point->is_restricted)
        return ds_refuse(ds, "the entry point '%s' cannot be blocked: it was not registered as restricted",
                         entry);
    point->local = (struct ds_state){.is_ready = status == DOHS_DS_IDLE, .priority = priority};
    return DOHS_OK;
}

/* Outside its turn a sender cannot know what others send, or what its own last entity did: the paper's two
 * uncertain statuses. Both show as blocked. */
static bool is_idle(const dohs_ds *ds, const struct ds_point *exit)
{
    const struct ds_point *entry = exit->entry;
    if (entry->is_closed || ds->now.time == DOHS_NEVER)
        return false;
    if (!entry->is_restricted)
        return true;
    return ds->turn == exit && (entry->owner != exit->owner || entry->local.is_ready);
}

dohs_status dohs_ds_get_status(dohs_ds *ds, const char *entry, dohs_ds_entry_status *status)
{
    dohs_status result;
    if (status)
        *status = DOHS_DS_BLOCKED;
    struct ds_point *exit = own_point(ds, DS_EXIT, entry, __func__, &result);
    if (!exit)
        return result;
    if (!status)
        return ds_refuse(ds, "%s needs a place for the status", __func__);
    if (is_idle(ds, exit))
        *status = DOHS_DS_IDLE;
    else if (exit->entry->is_restricted && !exit->has_declined)
        exit->local.is_ready = true;
    return DOHS_OK;
}

static dohs_status refuse_blocked(dohs_ds *ds, const struct ds_point *entry)
{
    const struct ds_names *names = &entry->names;
    if (entry->is_closed)
        return ds_refuse(ds, "cannot transfer to '%s': its simulator '%s' has finished", names->entry,
                         names->simulator);
    if (ds->now.time == DOHS_NEVER)
        return ds_refuse(ds, "cannot transfer to '%s': the run is over", names->entry);
    return ds_refuse(ds,
                     "cannot transfer to '%s', which is blocked: ask dohs_ds_get_status before each entity",
                     names->entry);
}

dohs_status dohs_ds_transfer(dohs_ds *ds, const char *entry, const void *data, size_t size)
{
    dohs_status result;
    struct ds_point *exit = own_point(ds, DS_EXIT, entry, __func__, &result);
    if (!exit)
        return result;
    if (size > DOHS_DS_MAX_ENTITY)
        return ds_refuse(ds, "an entity may have at most %d bytes, not %zu", DOHS_DS_MAX_ENTITY, size);
    if (size && !data)
        return ds_refuse(ds, "the entity for '%s' has %zu bytes, but its data is NULL", entry, size);
    if (!is_idle(ds, exit))
        return refuse_blocked(ds, exit->entry);
    if (exit->entry->owner == exit->owner)
        ds_add_arrival(ds, exit, ds->sequence, data, size);
    else
        ds_send_entity(ds, exit, data, size);
    ds->sequence++;
    if (ds->turn == exit)
        ds->turn = NULL;
    ds_forget_declines(ds);
    return ds_conclude(ds);
}

void ds_add_arrival(dohs_ds *ds, const struct ds_point *exit, uint32_t sequence, const void *data,
                    size_t size)
{
    struct ds_arrival *all = ds_grow(ds, ds->arrivals, ds->arrival_count, &ds->arrival_capacity, sizeof *all);
    if (!all)
        return;
    ds->arrivals = all;
    void *copy = malloc(size + 1);
    if (!copy) {
        error_no_memory(&ds->failure);
        return;
    }
    if (size)
        memcpy(copy, data, size);
    all[ds->arrival_count++] = (struct ds_arrival){exit, sequence, copy, size};
}

/* Exits lie in the order of their entry points' names, and then their simulators'. */
static int compare_arrivals(const void *first, const void *second)
{
    const struct ds_arrival *a = first, *b = second;
    uint32_t a_priority = a->exit->entry->local.priority, b_priority = b->exit->entry->local.priority;
    if (a_priority != b_priority)
        return a_priority < b_priority ? -1 : 1;
    if (a->exit != b->exit)
        return a->exit < b->exit ? -1 : 1;
    return (a->sequence > b->sequence) - (a->sequence < b->sequence);
}

void ds_deliver_arrivals(dohs_ds *ds)
{
    if (ds->arrival_count > ds->delivered)
        qsort(ds->arrivals + ds->delivered, ds->arrival_count - ds->delivered, sizeof *ds->arrivals,
              compare_arrivals);
    ds->delivered = ds->arrival_count;
}

const dohs_ds_entity *dohs_ds_receive(dohs_ds *ds)
{
    if (!ds || ds->received == ds->delivered)
        return NULL;
    const struct ds_arrival *arrival = &ds->arrivals[ds->received++];
    const struct ds_names *names = &arrival->exit->names;
    free(ds->entity_data);
    ds->entity_data = arrival->data;
    ds->entity = (dohs_ds_entity){names->entry, names->type, names->simulator, arrival->data, arrival->size};
    if (ds->received == ds->arrival_count)
        ds->received = ds->delivered = ds->arrival_count = 0;
    return &ds->entity;
}
