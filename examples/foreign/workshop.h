/* A workshop, simulated with an event list. It stands for an engine that you already have: it keeps its state
 * behind pointers, draws its own random numbers, and knows nothing of DEVS or of dohs.
 *
 * Parts come in from the street or are delivered, queue for a machine, and are then either finished or sent
 * on for more work elsewhere. */
#ifndef WORKSHOP_H
#define WORKSHOP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t machines;
    double interval;       /* mean time between parts from the street */
    double setup, cutting; /* a part holds a machine for setup, and an exponential time of mean cutting */
    double onward;         /* probability that a part is then sent on */
} WorkshopPlan;

typedef enum { PART_COMES_IN, PART_IS_FINISHED, PART_IS_SENT_ON } WorkshopEventKind;

typedef struct {
    double time;
    double born; /* when the part first came in from a street */
    WorkshopEventKind kind;
} WorkshopEvent;

typedef struct Workshop Workshop;

/* Whatever allocates returns NULL or false if it cannot. */
Workshop *workshop_open(const WorkshopPlan *plan, uint64_t seed);
void workshop_close(Workshop *workshop);

const WorkshopEvent *workshop_peek(const Workshop *workshop); /* there is always a next event */
bool workshop_step(Workshop *workshop);
bool workshop_deliver(Workshop *workshop, double time, double born);

uint64_t workshop_waiting(const Workshop *workshop);
/* How long it is until a part can be sent on at the earliest, whatever is delivered. */
double workshop_notice(const Workshop *workshop);

/* Returns the size of the snapshot, and writes it if there is room. */
size_t workshop_dump(const Workshop *workshop, void *bytes, size_t room);
bool workshop_load(Workshop *workshop, const void *bytes, size_t size);

#endif
