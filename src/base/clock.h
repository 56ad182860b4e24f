/* Wall time, and what a thread does while it has nothing to do. */
#ifndef DOHS_BASE_CLOCK_H
#define DOHS_BASE_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

uint64_t clock_nanoseconds(void);
/* A signal may end it early. */
void clock_sleep_until(uint64_t nanoseconds);

static inline double clock_seconds(void)
{
    return 1e-9 * (double)clock_nanoseconds();
}

/* All zeroes at first. */
struct patience {
    uint32_t polls;
    uint32_t naps_left;
    uint64_t since;
};

/* Call after each fruitless poll: spins briefly (unless crowded, when others need the core), then yields,
 * and sleeps once the wait is so long that waking late no longer matters. */
void patience_wait(struct patience *patience, bool crowded);

/* Call when a wait is over, if the same patience is to serve the next. */
static inline void patience_renew(struct patience *patience)
{
    patience->polls = 0;
    patience->since = 0;
}

#endif
