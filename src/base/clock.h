/* Wall time, and what a thread does while it has nothing to do. */
#ifndef DOHS_BASE_CLOCK_H
#define DOHS_BASE_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

uint64_t clock_nanoseconds(void);

/* All zeroes starts a wait. */
struct patience {
    uint32_t polls;
    uint64_t since;
};

/* Call after each fruitless poll: spins briefly (unless crowded, when others need the core), then yields,
 * and sleeps once the wait is so long that waking late no longer matters. */
void patience_wait(struct patience *patience, bool crowded);

#endif
