/* The runs of a study: every point of the sweeps' grid, with every replication's seed. */
#ifndef DOHS_CLI_STUDY_GRID_H
#define DOHS_CLI_STUDY_GRID_H

#include "base/table.h"
#include "cli/options.h"
#include "cli/study/results.h"

enum { MAX_AXES = 16, MAX_GRID_POINTS = 100 * 1000, MAX_RUNS = 1000 * 1000 };

/* Run number point * replications + replication, all from 0. It must not move once it is planned. */
struct grid {
    struct study_axis axes[MAX_AXES];
    size_t axis_count, point_count;
    uint64_t seed, replications, run_count;
    struct table positions; /* from an axis and a value to the value's place */
    struct pool pool;
};

/* grid_free is due whether or not this succeeds. */
bool grid_plan(struct grid *grid, const struct options *options, struct error *error);
void grid_free(struct grid *grid);

/* The same at every point, which gives common random numbers. */
uint64_t grid_seed(const struct grid *grid, uint64_t replication);

const struct study_axis *grid_axis(const struct grid *grid, const char *name); /* NULL if it is not swept */
/* Adds the value's share to the number of a point. False if the axis lacks the value. */
bool grid_locate(const struct grid *grid, const struct study_axis *axis, const char *value, size_t *point);

#endif
