#include "cli/study/columns.h"

#include "cli/study/estimate.h"
#include "cli/study/record.h"

#include <stdlib.h>
#include <string.h>

struct interval {
    double start, end;
    struct moments values;
};

/* What is summed over the runs of one point. */
struct sums {
    uint64_t runs; /* that had the statistic */
    dohs_bin *bins;
    size_t bin_count, bin_capacity;
    struct interval *series;
    size_t series_count, series_capacity;
};

struct column {
    struct study_statistic statistic;
    size_t arrival;
    double *values[MEASURES]; /* by run */
    struct sums *sums;        /* by point */
};

static dohs_statistic_kind kind_named(const char *name)
{
    for (dohs_statistic_kind kind = DOHS_COUNTER; kind <= DOHS_HISTOGRAM; kind++)
        if (strcmp(name, dohs_statistic_kind_name(kind)) == 0)
            return kind;
    return DOHS_OBSERVATIONS;
}

static struct column *create_column(struct columns *columns, struct study_statistic statistic)
{
    struct pool *pool = columns->pool;
    uint64_t runs = columns->grid->run_count;
    struct column *column = pool_take_zeroed(pool, sizeof *column);
    column->statistic = statistic;
    column->arrival = columns->count;
    column->sums = pool_take_zeroed(pool, columns->grid->point_count * sizeof *column->sums);
    for (enum measure measure = 0; measure < MEASURES; measure++) {
        if (!measure_applies(measure, statistic.kind))
            continue;
        column->values[measure] = pool_take(pool, runs * sizeof(double));
        for (uint64_t run = 0; run < runs; run++)
            column->values[measure][run] = NAN;
    }
    if (columns->count == columns->capacity)
        columns->all = pool_grow(pool, columns->all, sizeof(struct column *), &columns->capacity, 1);
    return columns->all[columns->count++] = column;
}

/* Each entry of the table is the scope of the next: the kind, then the name, then the component. */
static struct column *find_column(struct columns *columns, const json_t *statistic)
{
    dohs_statistic_kind kind = kind_named(record_text(statistic, "kind"));
    const char *name = record_text(statistic, "name");
    const char *path = json_string_value(json_object_get(statistic, "component"));
    struct table_entry *entry = table_enter(&columns->names, columns->pool, NULL, &kind, sizeof kind);
    entry = table_enter(&columns->names, columns->pool, entry, name, strlen(name));
    name = entry->key;
    if (path)
        entry = table_enter(&columns->names, columns->pool, entry, path, strlen(path));
    if (!entry->value)
        entry->value = create_column(columns, (struct study_statistic){name, path ? entry->key : NULL, kind});
    return entry->value;
}

static double item(const json_t *array, size_t index)
{
    return record_real(json_array_get(array, index));
}

static void add_bins(struct pool *pool, struct sums *sums, const json_t *bins)
{
    for (size_t i = 0, at = 0; i < json_array_size(bins); i++) {
        const json_t *bin = json_array_get(bins, i);
        while (at < sums->bin_count && sums->bins[at].value < item(bin, 0))
            at++;
        if (at == sums->bin_count || sums->bins[at].value != item(bin, 0)) {
            if (sums->bin_count == sums->bin_capacity)
                sums->bins = pool_grow(pool, sums->bins, sizeof *sums->bins, &sums->bin_capacity, 1);
            memmove(sums->bins + at + 1, sums->bins + at, (sums->bin_count++ - at) * sizeof *sums->bins);
            sums->bins[at] = (dohs_bin){item(bin, 0), item(bin, 1), item(bin, 2), 0};
        }
        sums->bins[at].count += (uint64_t)json_integer_value(json_array_get(bin, 3));
    }
}

/* A long run doubles its interval. One that differs in this from the point's first run is left out. */
static void add_series(struct pool *pool, struct sums *sums, const json_t *series)
{
    size_t count = json_array_size(series);
    if (count > 1 && sums->series_count > 1 && item(json_array_get(series, 1), 0) != sums->series[1].start)
        return;
    if (count > sums->series_capacity)
        sums->series = pool_grow(pool, sums->series, sizeof *sums->series, &sums->series_capacity, count);
    for (size_t i = 0; i < count; i++) {
        const json_t *point = json_array_get(series, i);
        if (i == sums->series_count)
            sums->series[sums->series_count++] = (struct interval){.start = item(point, 0)};
        sums->series[i].end = fmax(sums->series[i].end, item(point, 1));
        moments_add(&sums->series[i].values, item(point, 2));
    }
}

void columns_add(struct columns *columns, uint64_t run, const json_t *statistic)
{
    struct column *column = find_column(columns, statistic);
    struct sums *sums = &column->sums[run / columns->grid->replications];
    const json_t *measures = json_object_get(statistic, "measures");
    for (enum measure measure = 0; measure < MEASURES; measure++)
        if (column->values[measure])
            column->values[measure][run] = record_real(json_object_get(measures, measure_name(measure)));
    sums->runs++;
    add_bins(columns->pool, sums, json_object_get(statistic, "bins"));
    add_series(columns->pool, sums, json_object_get(statistic, "series"));
}

static bool starts_at_zero(dohs_statistic_kind kind)
{
    return kind == DOHS_COUNTER || kind == DOHS_LEVEL;
}

/* A run that never counted has a total of 0; to leave it out would inflate the mean of a rare event. */
static void fill_silent_runs(struct study_cell *cell, dohs_statistic_kind kind, const bool *succeeded,
                             uint64_t runs)
{
    for (uint64_t run = 0; run < runs; run++) {
        if (!succeeded[run] || !isnan(cell->values[MEASURE_COUNT][run]))
            continue;
        for (enum measure measure = 0; measure < MEASURES; measure++)
            if (cell->values[measure] && (measure == MEASURE_COUNT || starts_at_zero(kind)))
                cell->values[measure][run] = 0;
    }
}

static void estimate_series(struct pool *pool, struct study_cell *cell, struct sums *sums, uint64_t zeroes)
{
    cell->series_count = sums->series_count;
    cell->series = sums->series_count ? pool_take(pool, sums->series_count * sizeof *cell->series) : NULL;
    for (size_t i = 0; i < sums->series_count; i++) {
        struct interval *interval = &sums->series[i];
        for (uint64_t zero = 0; zero < zeroes; zero++)
            moments_add(&interval->values, 0);
        cell->series[i] =
            (struct series_estimate){interval->start, interval->end, moments_estimate(&interval->values)};
    }
}

static struct study_cell make_cell(struct pool *pool, struct column *column,
                                   const struct study_results *results, size_t point)
{
    struct sums *sums = &column->sums[point];
    struct study_cell cell = {.bins = sums->bins, .bin_count = sums->bin_count};
    uint64_t runs = results->replications;
    dohs_statistic_kind kind = column->statistic.kind;
    for (enum measure measure = 0; measure < MEASURES; measure++)
        cell.values[measure] = column->values[measure] ? column->values[measure] + point * runs : NULL;
    /* What no run of a point has may not be in its model at all. */
    if (sums->runs || (kind == DOHS_COUNTER && !column->statistic.path))
        fill_silent_runs(&cell, kind, results->succeeded + point * runs, runs);
    for (enum measure measure = 0; measure < MEASURES; measure++) {
        struct moments moments = {0};
        for (uint64_t run = 0; cell.values[measure] && run < runs; run++)
            moments_add(&moments, cell.values[measure][run]);
        cell.estimates[measure] = moments_estimate(&moments);
    }
    estimate_series(pool, &cell, sums,
                    starts_at_zero(kind) ? results->points[point].finished - sums->runs : 0);
    return cell;
}

static int compare_columns(const void *left, const void *right)
{
    const struct column *a = *(struct column *const *)left, *b = *(struct column *const *)right;
    int by_name = strcmp(a->statistic.name, b->statistic.name);
    return by_name ? by_name : (a->arrival > b->arrival) - (a->arrival < b->arrival);
}

void columns_conclude(struct columns *columns, struct study_results *results)
{
    size_t count = columns->count;
    if (!count)
        return;
    qsort(columns->all, count, sizeof(struct column *), compare_columns);
    results->statistics = pool_take(columns->pool, count * sizeof *results->statistics);
    results->statistic_count = count;
    for (size_t i = 0; i < count; i++)
        results->statistics[i] = columns->all[i]->statistic;
    for (size_t point = 0; point < results->point_count; point++) {
        results->points[point].cells = pool_take(columns->pool, count * sizeof(struct study_cell));
        for (size_t i = 0; i < count; i++)
            results->points[point].cells[i] = make_cell(columns->pool, columns->all[i], results, point);
    }
}
