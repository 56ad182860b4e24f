/* What a study found, as rank 0 holds it for the table, the CSV, the JSON and the page. A figure that does
 * not exist is NaN. */
#ifndef DOHS_CLI_STUDY_RESULTS_H
#define DOHS_CLI_STUDY_RESULTS_H

#include <dohs/sim.h>

/* The figures that one run gives for a statistic. */
enum measure {
    MEASURE_MEAN,
    MEASURE_TOTAL,
    MEASURE_RATE,
    MEASURE_COUNT,
    MEASURE_DEVIATION,
    MEASURE_MIN,
    MEASURE_MAX,
    MEASURE_P50,
    MEASURE_P90,
    MEASURE_P95,
    MEASURE_P99,
    MEASURES
};

const char *measure_name(enum measure measure); /* "mean", "total", "p50", ... */
bool measure_applies(enum measure measure, dohs_statistic_kind kind);

static inline enum measure measure_to_quote(dohs_statistic_kind kind)
{
    return kind == DOHS_COUNTER ? MEASURE_TOTAL : MEASURE_MEAN;
}

/* One figure over the replications. */
struct estimate {
    uint64_t runs; /* that gave the figure */
    double mean, deviation;
    double low, high; /* Student's 95% interval for the mean; it needs two runs */
};

struct series_estimate {
    double start, end;
    struct estimate value;
};

struct study_statistic {
    const char *name;
    const char *path; /* of a component; NULL for the whole model */
    dohs_statistic_kind kind;
};

/* One statistic at one point of the grid. */
struct study_cell {
    struct estimate estimates[MEASURES];
    double *values[MEASURES]; /* by replication; NULL where the measure does not apply */
    dohs_bin *bins;           /* of all replications together, ascending */
    size_t bin_count;
    struct series_estimate *series;
    size_t series_count;
};

/* One --sweep. */
struct study_axis {
    const char *name;
    const char **values;
    size_t count;
    size_t stride; /* points from one value to the next; the last axis has 1 */
};

struct study_point {
    uint64_t finished;        /* runs that succeeded */
    struct study_cell *cells; /* one for each of the study's statistics, in their order */
};

struct study_failure {
    uint64_t run; /* from 0: point * replications + replication */
    dohs_status status;
    const char *reason, *command;
};

struct study_parameter {
    const char *name, *value;
};

struct study_results {
    const char *model;
    const struct study_parameter *parameters; /* all but the swept ones, defaults included */
    size_t parameter_count;
    uint64_t seed, replications;
    double until;

    const struct study_axis *axes;
    size_t axis_count;
    struct study_point *points; /* the whole grid; one point if nothing is swept */
    size_t point_count;
    struct study_statistic *statistics; /* that any run had, sorted by name, each before its components */
    size_t statistic_count;
    bool *succeeded;                /* by run */
    struct study_failure *failures; /* in the order of the runs */
    size_t failure_count;

    bool has_finished;        /* every run was tried */
    uint64_t finished, saved; /* runs that succeeded, and those of them that came from a checkpoint */
    uint64_t transitions, messages, log_lines;
    uint32_t ranks, threads;
    double wall_seconds;
};

static inline const char *study_axis_value(const struct study_axis *axis, size_t point)
{
    return axis->values[point / axis->stride % axis->count];
}

#endif
