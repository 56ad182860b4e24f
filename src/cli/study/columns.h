/* Each statistic's figures over all the runs of a study. A call may jump to pool->exhausted. */
#ifndef DOHS_CLI_STUDY_COLUMNS_H
#define DOHS_CLI_STUDY_COLUMNS_H

#include "cli/study/grid.h"

#include <jansson.h>

/* All zeroes at first, but for the grid and the pool. */
struct columns {
    const struct grid *grid;
    struct pool *pool;
    struct table names;
    struct column **all;
    size_t count, capacity;
};

/* Takes an item of a record's statistics. Runs come in order, so that the sums are the same on any layout. */
void columns_add(struct columns *columns, uint64_t run, const json_t *statistic);

/* Fills in the statistics and each point's cells, from the runs that succeeded. */
void columns_conclude(struct columns *columns, struct study_results *results);

#endif
