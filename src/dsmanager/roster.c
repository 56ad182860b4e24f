/* Registrations: each simulator's own, their exchange at the start, and the check that they agree. */
#include "base/spelling.h"
#include "dsmanager/manager.h"

#include <stdlib.h>
#include <string.h>

static dohs_status copy_name(dohs_ds *ds, char copy[DS_NAME_SIZE], const char *name, const char *of)
{
    if (!name || !*name)
        return ds_refuse(ds, "the name of %s must not be empty", of);
    size_t length = strlen(name);
    if (length > DOHS_DS_MAX_NAME)
        return ds_refuse(ds, "the name of %s may have at most %d bytes, but '%.*s...' has %zu", of,
                         DOHS_DS_MAX_NAME, DOHS_DS_MAX_NAME / 2, name, length);
    memcpy(copy, name, length + 1);
    return DOHS_OK;
}

bool ds_add_point(dohs_ds *ds, const struct ds_point *point)
{
    struct ds_point *points = ds_grow(ds, ds->points, ds->point_count, &ds->point_capacity, sizeof *points);
    if (!points)
        return false;
    ds->points = points;
    struct ds_point *added = &points[ds->point_count++];
    *added = *point;
    added->shared.is_ready = added->local.is_ready = point->role == DS_ENTRY;
    return true;
}

static dohs_status enrol(dohs_ds *ds, struct ds_point point, const char *entry, const char *type,
                         const char *call)
{
    dohs_status status = ds_expect_phase(ds, DS_REGISTERING, call);
    if (status == DOHS_OK)
        status = copy_name(ds, point.names.entry, entry, "an entry point");
    if (status == DOHS_OK)
        status = copy_name(ds, point.names.type, type, "a type of entity");
    if (status != DOHS_OK)
        return status;
    for (size_t i = 0; i < ds->point_count; i++)
        if (ds->points[i].role == point.role && strcmp(ds->points[i].names.entry, entry) == 0)
            return ds_refuse(ds, "%s was called twice for the entry point '%s'", call, entry);
    (void)ds_add_point(ds, &point);
    return ds_conclude(ds);
}

dohs_status dohs_ds_register_in(dohs_ds *ds, const char *entry, const char *type, bool is_restricted)
{
    return enrol(ds, (struct ds_point){.role = DS_ENTRY, .is_restricted = is_restricted}, entry, type,
                 __func__);
}

dohs_status dohs_ds_register_out(dohs_ds *ds, const char *entry, const char *type)
{
    return enrol(ds, (struct ds_point){.role = DS_EXIT}, entry, type, __func__);
}

struct key {
    enum ds_role role;
    const char *entry, *simulator; /* NULL for any simulator */
};

static int compare_key(const void *wanted, const void *item)
{
    const struct key *key = wanted;
    const struct ds_point *point = item;
    if (key->role != point->role)
        return key->role < point->role ? -1 : 1;
    int order = strcmp(key->entry, point->names.entry);
    return order || !key->simulator ? order : strcmp(key->simulator, point->names.simulator);
}

static int compare_points(const void *first, const void *second)
{
    const struct ds_point *point = first;
    return compare_key(&(struct key){point->role, point->names.entry, point->names.simulator}, second);
}

struct ds_point *ds_find_point(const dohs_ds *ds, enum ds_role role, const char *entry, const char *simulator)
{
    struct key key = {role, entry, simulator};
    return bsearch(&key, ds->points, ds->point_count, sizeof *ds->points, compare_key);
}

static bool check_distinct(dohs_ds *ds, const struct ds_point *first, const struct ds_point *second)
{
    const struct ds_names *a = &first->names, *b = &second->names;
    if (second->role == DS_SIMULATOR && strcmp(a->simulator, b->simulator) == 0)
        return error_set(&ds->failure, DOHS_USAGE, "two simulators are named '%s'", a->simulator);
    if (second->role == DS_ENTRY && strcmp(a->entry, b->entry) == 0)
        return error_set(&ds->failure, DOHS_USAGE, "both '%s' and '%s' have an entry point named '%s'",
                         a->simulator, b->simulator, a->entry);
    return true;
}

static bool refuse_missing_entry(dohs_ds *ds, const struct ds_names *exit)
{
    struct suggestion nearest = {.typed = exit->entry};
    for (size_t i = 0; i < ds->point_count; i++)
        if (ds->points[i].role == DS_ENTRY)
            suggestion_offer(&nearest, ds->points[i].names.entry);
    return error_set(&ds->failure, DOHS_USAGE,
                     "'%s' sends to the entry point '%s', which no simulator has%s%s%s", exit->simulator,
                     exit->entry, nearest.name ? "; did you mean '" : "", nearest.name ? nearest.name : "",
                     nearest.name ? "'?" : "");
}

static bool connect_exit(dohs_ds *ds, struct ds_point *exit)
{
    exit->entry = ds_find_point(ds, DS_ENTRY, exit->names.entry, NULL);
    if (!exit->entry)
        return refuse_missing_entry(ds, &exit->names);
    const struct ds_names *from = &exit->names, *to = &exit->entry->names;
    return strcmp(from->type, to->type) == 0 ||
           error_set(&ds->failure, DOHS_USAGE,
                     "'%s' sends '%s' to the entry point '%s', where '%s' takes '%s'", from->simulator,
                     from->type, from->entry, to->simulator, to->type);
}

/* Every manager checks the whole roster, so all report the same mistake. */
static bool check_roster(dohs_ds *ds)
{
    qsort(ds->points, ds->point_count, sizeof *ds->points, compare_points);
    for (size_t i = 1; i < ds->point_count; i++) {
        struct ds_point *point = &ds->points[i];
        if (!check_distinct(ds, point - 1, point) || (point->role == DS_EXIT && !connect_exit(ds, point)))
            return false;
    }
    return true;
}

dohs_status dohs_ds_start(dohs_ds *ds, const char *simulator)
{
    dohs_status status = ds_expect_phase(ds, DS_REGISTERING, __func__);
    if (status != DOHS_OK)
        return status;
    if (!ds->link)
        return ds_refuse(
            ds, "there is no link to the other simulators: call dohs_ds_use_mpi first, or dohs_ds_use_hla");
    status = copy_name(ds, ds->name, simulator, "a simulator");
    if (status != DOHS_OK)
        return status;
    (void)ds_add_point(ds, &(struct ds_point){.role = DS_SIMULATOR});
    for (size_t i = 0; i < ds->point_count; i++) {
        memcpy(ds->points[i].names.simulator, ds->name, sizeof ds->name);
        ds->points[i].owner = ds->link->self;
        ds_send_registration(ds, &ds->points[i]);
    }
    if (ds_await(ds, ds_next_age(ds)) && check_roster(ds))
        ds->phase = DS_RUNNING;
    return ds_conclude(ds);
}
