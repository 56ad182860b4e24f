#include "workshop.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct Entry {
    struct Entry *next;
    WorkshopEvent event;
} Entry;

typedef struct {
    double clock;
    uint64_t random;
    uint64_t busy, waiting;
} Counters;

struct Workshop {
    WorkshopPlan plan;
    Counters counters;
    Entry *events; /* by time, and oldest first among equals */
    Entry *queue;  /* the parts that wait, likewise by the time at which they came */
};

static bool insert(Entry **list, WorkshopEvent event)
{
    while (*list && (*list)->event.time <= event.time)
        list = &(*list)->next;
    Entry *entry = malloc(sizeof *entry);
    if (!entry)
        return false;
    *entry = (Entry){*list, event};
    *list = entry;
    return true;
}

static WorkshopEvent take_first(Entry **list)
{
    Entry first = **list;
    free(*list);
    *list = first.next;
    return first.event;
}

static void empty(Workshop *workshop)
{
    while (workshop->events)
        take_first(&workshop->events);
    while (workshop->queue)
        take_first(&workshop->queue);
}

static double uniform(Workshop *workshop)
{
    workshop->counters.random = workshop->counters.random * 6364136223846793005U + 1442695040888963407U;
    return (double)(workshop->counters.random >> 11) * 0x1p-53;
}

static double exponential(Workshop *workshop, double mean)
{
    return -mean * log1p(-uniform(workshop));
}

static bool await_part(Workshop *workshop)
{
    double time = workshop->counters.clock + exponential(workshop, workshop->plan.interval);
    return insert(&workshop->events, (WorkshopEvent){time, time, PART_COMES_IN});
}

static bool start_machines(Workshop *workshop)
{
    const WorkshopPlan *plan = &workshop->plan;
    Counters *counters = &workshop->counters;
    while (workshop->queue && counters->busy < plan->machines) {
        WorkshopEvent done = take_first(&workshop->queue);
        counters->waiting--;
        counters->busy++;
        done.time = counters->clock + plan->setup + exponential(workshop, plan->cutting);
        done.kind = uniform(workshop) < plan->onward ? PART_IS_SENT_ON : PART_IS_FINISHED;
        if (!insert(&workshop->events, done))
            return false;
    }
    return true;
}

Workshop *workshop_open(const WorkshopPlan *plan, uint64_t seed)
{
    Workshop *workshop = malloc(sizeof *workshop);
    if (!workshop)
        return NULL;
    *workshop = (Workshop){.plan = *plan, .counters.random = seed};
    if (await_part(workshop))
        return workshop;
    free(workshop);
    return NULL;
}

void workshop_close(Workshop *workshop)
{
    empty(workshop);
    free(workshop);
}

const WorkshopEvent *workshop_peek(const Workshop *workshop)
{
    return &workshop->events->event;
}

bool workshop_deliver(Workshop *workshop, double time, double born)
{
    workshop->counters.clock = time;
    workshop->counters.waiting++;
    return insert(&workshop->queue, (WorkshopEvent){time, born, PART_COMES_IN}) && start_machines(workshop);
}

bool workshop_step(Workshop *workshop)
{
    WorkshopEvent event = take_first(&workshop->events);
    if (event.kind == PART_COMES_IN)
        return workshop_deliver(workshop, event.time, event.born) && await_part(workshop);
    workshop->counters.clock = event.time;
    workshop->counters.busy--;
    return start_machines(workshop);
}

uint64_t workshop_waiting(const Workshop *workshop)
{
    return workshop->counters.waiting;
}

/* A part that is not yet on a machine needs at least the setup. */
double workshop_notice(const Workshop *workshop)
{
    for (const Entry *entry = workshop->events; entry; entry = entry->next)
        if (entry->event.kind == PART_IS_SENT_ON)
            return fmin(entry->event.time - workshop->counters.clock, workshop->plan.setup);
    return workshop->plan.setup;
}

/* ---- A snapshot is the counters, the queue and the events. It has no pointers, and no padding. ---- */

typedef struct {
    double time, born;
    uint64_t kind;
} Record;

static char *dump_list(const Entry *list, char *to)
{
    for (; list; list = list->next, to += sizeof(Record))
        memcpy(to, &(Record){list->event.time, list->event.born, list->event.kind}, sizeof(Record));
    return to;
}

static size_t snapshot_size(const Counters *counters)
{
    return sizeof *counters + (counters->waiting + counters->busy + 1) * sizeof(Record);
}

size_t workshop_dump(const Workshop *workshop, void *bytes, size_t room)
{
    size_t size = snapshot_size(&workshop->counters);
    if (size <= room) {
        memcpy(bytes, &workshop->counters, sizeof(Counters));
        dump_list(workshop->events, dump_list(workshop->queue, (char *)bytes + sizeof(Counters)));
    }
    return size;
}

bool workshop_load(Workshop *workshop, const void *bytes, size_t size)
{
    if (size < sizeof(Counters))
        return false;
    memcpy(&workshop->counters, bytes, sizeof(Counters));
    if (size != snapshot_size(&workshop->counters))
        return false;
    empty(workshop);
    for (size_t i = 0; i < (size - sizeof(Counters)) / sizeof(Record); i++) {
        Record record;
        memcpy(&record, (const char *)bytes + sizeof(Counters) + i * sizeof record, sizeof record);
        WorkshopEvent event = {record.time, record.born, (WorkshopEventKind)record.kind};
        if (!insert(i < workshop->counters.waiting ? &workshop->queue : &workshop->events, event))
            return false;
    }
    return true;
}
