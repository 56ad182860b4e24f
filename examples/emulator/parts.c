/* How entries, queues, stations and exits behave. Nothing here knows of the DSManager. */
#include "emulator.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool is_here(const struct factory *factory, int part)
{
    return !factory->line || strcmp(factory->parts[part].line, factory->line) == 0;
}

/* Each part has a random stream of its own, so that it draws the same whichever lines run beside it. */
void start_parts(struct factory *factory)
{
    for (int i = 0; i < factory->part_count; i++) {
        struct part *part = &factory->parts[i];
        part->due = part->kind == ENTRY && is_here(factory, i) ? 0 : DOHS_NEVER;
        part->random[0] = part->random[1] = part->random[2] = (unsigned short)(7919 * (i + 1));
    }
}

static double work_time(const struct factory *factory, struct part *station)
{
    if (!factory->is_stochastic)
        return station->time;
    double radius = sqrt(-2 * log(1 - erand48(station->random)));
    double normal = radius * cos(2 * M_PI * erand48(station->random));
    return fmax(0, station->time + normal * station->time / 4);
}

bool can_block(const struct factory *factory, int part)
{
    const struct part *to = &factory->parts[part];
    return to->kind == STATION || (to->kind == QUEUE && factory->limit && !to->is_unbounded);
}

bool can_give(const struct factory *factory, const struct route *route)
{
    const struct part *from = &factory->parts[route->from];
    return from->holds > 0 && from->way == route->way;
}

bool has_room(const struct factory *factory, const struct route *route)
{
    const struct part *to = &factory->parts[route->to];
    if (!can_block(factory, route->to))
        return true;
    if (to->kind == QUEUE)
        return to->holds < factory->limit;
    return to->due == DOHS_NEVER && !to->holds && (!route->needs || route->collected < route->needs);
}

void give(struct factory *factory, const struct route *route)
{
    factory->parts[route->from].holds--;
}

static void start_work_if_supplied(struct factory *factory, int station)
{
    struct route *routes = factory->routes;
    for (int i = 0; i < factory->route_count; i++)
        if (routes[i].to == station && routes[i].collected < routes[i].needs)
            return;
    for (int i = 0; i < factory->route_count; i++)
        if (routes[i].to == station)
            routes[i].collected = 0;
    factory->parts[station].due = factory->now + work_time(factory, &factory->parts[station]);
}

void take(struct factory *factory, struct route *route)
{
    struct part *to = &factory->parts[route->to];
    to->entered++;
    if (to->kind == QUEUE)
        to->holds++;
    if (to->kind == STATION) {
        route->collected++;
        start_work_if_supplied(factory, route->to);
    }
}

void complete_work(struct factory *factory)
{
    for (struct part *part = factory->parts; part < factory->parts + factory->part_count; part++) {
        if (part->kind != STATION || part->due > factory->now)
            continue;
        if (part->first_share > 0)
            part->way = factory->is_stochastic ? erand48(part->random) >= part->first_share
                                               : part->completed % 2 == 1;
        part->due = DOHS_NEVER;
        part->holds = 1;
        part->completed++;
    }
}

void make_arrivals(struct factory *factory)
{
    for (struct route *route = factory->routes; route < factory->routes + factory->route_count; route++) {
        struct part *entry = &factory->parts[route->from];
        if (entry->kind != ENTRY || entry->due > factory->now)
            continue;
        entry->due += entry->time;
        entry->entered++;
        if (has_room(factory, route))
            take(factory, route);
        else
            entry->refused++;
    }
}

double next_due(const struct factory *factory, enum kind kind)
{
    double next = DOHS_NEVER;
    for (int i = 0; i < factory->part_count; i++)
        if (factory->parts[i].kind == kind)
            next = fmin(next, factory->parts[i].due);
    return next;
}

/* As in the paper's tables, a station is busy while it holds anything: pieces, work, or what it has done. */
static bool is_busy(const struct factory *factory, int station)
{
    for (int i = 0; i < factory->route_count; i++)
        if (factory->routes[i].to == station && factory->routes[i].collected)
            return true;
    return factory->parts[station].holds || factory->parts[station].due < DOHS_NEVER;
}

void print_parts(const struct factory *factory)
{
    for (int i = 0; i < factory->part_count; i++) {
        const struct part *part = &factory->parts[i];
        if (!is_here(factory, i))
            continue;
        if (part->kind == ENTRY)
            printf("%s arrived %ld refused %ld\n", part->name, part->entered, part->refused);
        else if (part->kind == QUEUE)
            printf("%s entered %ld length %ld\n", part->name, part->entered, part->holds);
        else if (part->kind == STATION)
            printf("%s completed %ld %s\n", part->name, part->completed,
                   is_busy(factory, i) ? "busy" : "idle");
        else
            printf("%s completed %ld\n", part->name, part->entered);
    }
}
