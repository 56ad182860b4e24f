/* Stands in, at link time, for the parts of the kernel that touch the machine: threads, cores and transports.
 * It also deals the atomic models out at random. All else is the real kernel, driven through <dohs/sim.h>. */
#ifndef DOHS_TESTS_WORLD_H
#define DOHS_TESTS_WORLD_H

#include "base/random.h"

#include <dohs/sim.h>

enum { MOST_WATCHED = 512 };

/* Global, since the kernel's calls have no way to carry it. */
extern struct world {
    struct random random;
    bool starves;            /* the next network runs out of memory at some point */
    dohs_sim *pestered;      /* is interrupted now and then */
    const struct pace *pace; /* of the run, which may be in real time */
    uint64_t clock;
    const char *problem;                /* the first thing that went wrong */
    uint64_t transitions[MOST_WATCHED]; /* that each irreversible model has made */
} world;

static inline uint64_t world_below(uint64_t bound)
{
    return random_below(&world.random, bound);
}

#endif
