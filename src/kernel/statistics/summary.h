/* The statistics as a host sees them, in one piece of memory, so that ranks can share them. */
#ifndef DOHS_KERNEL_STATISTICS_SUMMARY_H
#define DOHS_KERNEL_STATISTICS_SUMMARY_H

#include "kernel/statistics/sheet.h"

struct statistic {
    dohs_statistic shown;
    const struct statistic *parts;
};

/* The wholes by name, then their parts, and then all that they point to. All zeroes is an empty one. */
struct summary {
    struct statistic *statistics;
    size_t wholes, count, size;
};

/* Uses the sheet up. False if the pool runs out. */
bool summary_make(struct summary *summary, struct sheet *sheet, struct pool *pool, double warmup);
/* Makes summary that of a copy of its bytes, which may have come from another rank. */
void summary_move(struct summary *summary, struct statistic *copy);

#endif
