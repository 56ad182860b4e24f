/* GVT over wall time, in a fixed space: whenever that is full, every other sample goes. */
#ifndef DOHS_CLI_PAGE_TIMELINE_H
#define DOHS_CLI_PAGE_TIMELINE_H

#include <dohs/sim.h>

enum { TIMELINE_SAMPLES = 256 };

/* All zeroes is one that records nothing. */
struct timeline {
    dohs_sim *sim;
    uint64_t started; /* by clock_nanoseconds */
    double spacing;   /* the least seconds between samples */
    double length;    /* in seconds, once it has ended */
    size_t count;
    dohs_progress samples[TIMELINE_SAMPLES];
};

/* Asks for frequent progress at first, so that a short run has a curve too. */
void timeline_start(struct timeline *timeline, dohs_sim *sim, const dohs_progress *origin);
void timeline_record(struct timeline *timeline, const dohs_progress *now);
void timeline_end(struct timeline *timeline); /* before printing the results, which can take long */

#endif
