/* What the bundled models share: limits of parameters, and busy work. */
#ifndef DOHS_MODELS_SUPPORT_H
#define DOHS_MODELS_SUPPORT_H

#include <dohs/model.h>
#include <inttypes.h>

#define MAX_MODEL_SIZE 100000000 /* past this a model refuses at once, rather than fill the memory slowly */
#define MAX_DURATION 1e100       /* leaves room to add and to square without overflow */
#define MAX_WORK 1e6             /* microseconds */

/* A round is a multiplication and an addition that wait for each other: four cycles, at about 3 GHz.
 * Counting rounds, and not reading a clock, keeps the work the same when cores are shared. */
#define ROUNDS_PER_MICROSECOND 750

static inline void busy_work(double microseconds)
{
    if (microseconds <= 0)
        return;
    uint64_t value = 1;
    for (uint64_t rounds = (uint64_t)(microseconds * ROUNDS_PER_MICROSECOND); rounds > 0; rounds--) {
        value = value * 0x9E3779B97F4A7C15U + 1;
        __asm__ volatile("" : "+r"(value)); /* or the compiler drops the loop */
    }
}

#endif
