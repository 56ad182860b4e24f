/* The event loop, with every call that it makes to the DSManager. */
#include "emulator.h"

#include <string.h>

static bool comes_in(const struct factory *factory, const struct route *route)
{
    return !is_here(factory, route->from) && is_here(factory, route->to);
}

static bool goes_out(const struct factory *factory, const struct route *route)
{
    return is_here(factory, route->from) && !is_here(factory, route->to);
}

/* The first route through an entry point; with needs_room, the one that an entity would take now, if any. */
static struct route *route_through(struct factory *factory, const char *entry, bool needs_room)
{
    for (struct route *route = factory->routes; route < factory->routes + factory->route_count; route++)
        if (route->entry && strcmp(route->entry, entry) == 0 && (!needs_room || has_room(factory, route)))
            return route;
    return NULL;
}

bool register_entries(struct factory *factory)
{
    dohs_status status = DOHS_OK;
    for (int i = 0; i < factory->route_count && status == DOHS_OK; i++) {
        const struct route *route = &factory->routes[i];
        if (!route->entry || route != route_through(factory, route->entry, false))
            continue;
        if (comes_in(factory, route))
            status =
                dohs_ds_register_in(factory->ds, route->entry, route->type, can_block(factory, route->to));
        else if (goes_out(factory, route))
            status = dohs_ds_register_out(factory->ds, route->entry, route->type);
    }
    return status == DOHS_OK;
}

static void receive_entities(struct factory *factory)
{
    for (const dohs_ds_entity *entity; (entity = dohs_ds_receive(factory->ds));) {
        struct route *route = route_through(factory, entity->entry, true);
        if (route)
            take(factory, route);
        else
            dohs_ds_fail(factory->ds, "an entity came to an entry point without room");
    }
}

/* These entities are only counted, so they carry no bytes. */
static bool transfer(struct factory *factory, const struct route *route)
{
    dohs_ds_entry_status status;
    return dohs_ds_get_status(factory->ds, route->entry, &status) == DOHS_OK && status == DOHS_DS_IDLE &&
           dohs_ds_transfer(factory->ds, route->entry, NULL, 0) == DOHS_OK;
}

static bool move_one(struct factory *factory)
{
    for (struct route *route = factory->routes; route < factory->routes + factory->route_count; route++) {
        if (!can_give(factory, route))
            continue;
        if (goes_out(factory, route) ? !transfer(factory, route) : !has_room(factory, route))
            continue;
        give(factory, route);
        if (is_here(factory, route->to))
            take(factory, route);
        return true;
    }
    return false;
}

/* An entry point has the priority of the route that its next entity would take. */
static bool set_statuses(struct factory *factory)
{
    for (int i = 0; i < factory->route_count; i++) {
        const char *entry = factory->routes[i].entry;
        if (!entry || !comes_in(factory, &factory->routes[i]))
            continue;
        const struct route *route = route_through(factory, entry, true);
        if (dohs_ds_set_status(factory->ds, entry, route ? DOHS_DS_IDLE : DOHS_DS_BLOCKED,
                               route ? route->priority : 0) != DOHS_OK)
            return false;
    }
    return true;
}

/* An arrival is refused only if there is no room once all other moves of the instant are made. */
static bool arrive_when_settled(struct factory *factory)
{
    bool has_settled = true;
    if (factory->ds && dohs_ds_settle(factory->ds, &has_settled) != DOHS_OK)
        return false;
    if (has_settled)
        make_arrivals(factory);
    return true;
}

static bool advance(struct factory *factory, double next)
{
    if (factory->ds)
        return dohs_ds_advance(factory->ds, next, &factory->now) == DOHS_OK;
    factory->now = next;
    return true;
}

bool run_factory(struct factory *factory, double until)
{
    start_parts(factory);
    while (factory->now < until) {
        if (factory->ds)
            receive_entities(factory);
        do
            complete_work(factory);
        while (move_one(factory));
        if (!set_statuses(factory))
            return false;
        double arrival = next_due(factory, ENTRY);
        double next = fmin(fmin(arrival, next_due(factory, STATION)), until);
        if (!(arrival == factory->now ? arrive_when_settled(factory) : advance(factory, next)))
            return false;
    }
    return true;
}
