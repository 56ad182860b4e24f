/* The statistics over simulated time. Node 0 adds samples as they commit, in the fixed order, so a series
 * depends on no layout or slice, and its size on no number of components. */
#ifndef DOHS_KERNEL_STATISTICS_SERIES_H
#define DOHS_KERNEL_STATISTICS_SERIES_H

#include "base/table.h"
#include "devs/tally.h"

struct cell {
    uint64_t count;
    double sum;
};

struct series {
    struct series *next;
    const char *name;
    dohs_statistic_kind kind;
    struct recording recording; /* with the interval that it has grown to */
    struct cell *cells;
    size_t count, capacity; /* up to DOHS_MAX_POINTS + 1 */
};

/* All zeroes is an empty one. It lasts from slice to slice. */
struct chronicle {
    struct series *first;
    struct table table;
    struct pool pool;
};

/* NULL if there is none. */
struct series *chronicle_find(const struct chronicle *chronicle, const char *name, dohs_statistic_kind kind);
struct series *chronicle_enter(struct chronicle *chronicle, struct recording recording, const char *name,
                               dohs_statistic_kind kind);

/* Adds empty cells until there are so many. */
void series_extend(struct series *series, struct pool *pool, size_t count);
void series_add(struct series *series, struct pool *pool, const struct sample *sample);
/* Leaves one cell for each interval that starts before the end. The last takes what happened at the end. */
void series_close(struct series *series, struct pool *pool, double end_time);
/* Of a closed one. holders is the number of atomic models that have the statistic. */
dohs_point series_point(const struct series *series, size_t index, double end_time, uint64_t holders);

#endif
