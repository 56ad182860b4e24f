/* Statistics are kept per atomic model and merged by priority, so that their last bit depends on no layout.
 */
#ifndef DOHS_DEVS_TALLY_H
#define DOHS_DEVS_TALLY_H

#include <stdint.h>

/* So that no sum of squares overflows. */
#define MAX_OBSERVED 1e140

struct moments {
    uint64_t count;
    double mean, squares; /* Welford's: the sum of squared differences from the mean */
    double min, max;
};

struct tally {
    struct tally *next;
    struct moments moments;
    char name[];
};

void moments_merge(struct moments *total, const struct moments *part);

#endif
