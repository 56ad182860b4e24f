/* Real time: the line that ties simulated time to a clock. Both ends of it are computed from one anchor, so
 * nothing accumulates and a run cannot drift. */
#ifndef DOHS_KERNEL_PACE_H
#define DOHS_KERNEL_PACE_H

#include <dohs/sim.h>

struct pace {
    double speed;    /* 0 for as fast as possible */
    double deadline; /* seconds of lateness that are no miss */
    dohs_clock clock;
    bool is_anchored; /* and so in force */
    double origin;    /* the simulated time at the epoch */
    uint64_t epoch;
};

/* On the system's clock, and off. */
void pace_init(struct pace *pace);
void pace_anchor(struct pace *pace, double time);

static inline uint64_t pace_now(const struct pace *pace)
{
    return pace->clock.now(pace->clock.user);
}

/* The latest simulated time that is due at this reading of the clock. */
double pace_time_at(const struct pace *pace, uint64_t now);
/* Nanoseconds since this simulated time was due; negative before. */
double pace_lateness(const struct pace *pace, double time, uint64_t now);

#endif
