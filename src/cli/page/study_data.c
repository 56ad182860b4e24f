/* A study's results. A grid that is too large is thinned evenly along its longest axes. */
#include "cli/page/data.h"

#include <stdlib.h>

enum {
    MOST_POINTS = 1000,
    MOST_ESTIMATES = 6000,
    MOST_DETAILS = 64, /* cells with a histogram or a series */
    MOST_SERIES_POINTS = 100,
    MOST_VALUES = 200,
    MOST_FAILURES = 10
};

static const enum measure QUANTILES[] = {MEASURE_P50, MEASURE_P95, MEASURE_P99};
enum { QUANTILE_COUNT = sizeof QUANTILES / sizeof *QUANTILES };

struct selection {
    const struct study_results *study;
    size_t *kept; /* values of each axis */
    size_t points, detailed_points;
    size_t statistics[PAGE_MOST_STATISTICS], statistic_count;
    bool has_quantiles;
};

/* The position of the nth of kept items, which are spread evenly over count and include both ends. */
static size_t spread(size_t nth, size_t kept, size_t count)
{
    return kept > 1 ? (nth * (count - 1) + (kept - 1) / 2) / (kept - 1) : 0;
}

static size_t lesser(size_t a, size_t b)
{
    return a < b ? a : b;
}

static void choose_points(struct selection *chosen)
{
    const struct study_results *study = chosen->study;
    for (size_t i = 0; i < study->axis_count; i++)
        chosen->kept[i] = study->axes[i].count;
    for (chosen->points = study->point_count; chosen->points > MOST_POINTS;) {
        size_t *longest = chosen->kept;
        for (size_t i = 1; i < study->axis_count; i++)
            longest = chosen->kept[i] > *longest ? &chosen->kept[i] : longest;
        --*longest;
        chosen->points = 1;
        for (size_t i = 0; i < study->axis_count; i++)
            chosen->points *= chosen->kept[i];
    }
}

static const struct study_point *chosen_point(const struct selection *chosen, size_t nth)
{
    size_t point = 0;
    for (size_t i = chosen->study->axis_count; i-- > 0; nth /= chosen->kept[i]) {
        const struct study_axis *axis = &chosen->study->axes[i];
        point += spread(nth % chosen->kept[i], chosen->kept[i], axis->count) * axis->stride;
    }
    return &chosen->study->points[point];
}

/* Those of single components only if all fit, and likewise the quantiles. */
static void choose_statistics(struct selection *chosen)
{
    const struct study_results *study = chosen->study;
    size_t room = MOST_ESTIMATES / chosen->points, most = lesser(PAGE_MOST_STATISTICS, room), histograms = 0;
    for (size_t i = 0; i < study->statistic_count && chosen->statistic_count < most; i++) {
        if (study->statistics[i].path && study->statistic_count > most)
            continue;
        chosen->statistics[chosen->statistic_count++] = i;
        histograms += study->statistics[i].kind == DOHS_HISTOGRAM;
    }
    chosen->has_quantiles = chosen->statistic_count + QUANTILE_COUNT * histograms <= room;
}

static void choose_details(struct selection *chosen)
{
    size_t detailed = 0;
    for (size_t i = 0; i < lesser(chosen->statistic_count, PAGE_MOST_CHARTED); i++) {
        bool has_details = false;
        for (size_t n = 0; n < chosen->points && !has_details; n++) {
            const struct study_cell *cell = &chosen_point(chosen, n)->cells[chosen->statistics[i]];
            has_details = cell->bin_count || cell->series_count;
        }
        detailed += has_details;
    }
    chosen->detailed_points = detailed ? lesser(MOST_DETAILS / detailed, chosen->points) : 0;
}

static json_t *estimate_value(const struct estimate *estimate)
{
    return json_pack("[oooo]", real_value(estimate->mean), real_value(estimate->low),
                     real_value(estimate->high), whole_value(estimate->runs));
}

/* Intervals cannot be merged, so a long series is thinned. */
static json_t *series_value(const struct study_cell *cell)
{
    json_t *array = json_array();
    size_t kept = lesser(cell->series_count, MOST_SERIES_POINTS);
    for (size_t i = 0; i < kept; i++) {
        const struct series_estimate *point = &cell->series[spread(i, kept, cell->series_count)];
        array = appended(array, json_pack("[ooo]", real_value(point->start), real_value(point->end),
                                          estimate_value(&point->value)));
    }
    return array;
}

static json_t *pooled_histogram(const struct study_cell *cell)
{
    dohs_statistic pooled = {.kind = DOHS_HISTOGRAM,
                             .bins = cell->bins,
                             .bin_count = cell->bin_count,
                             .min = cell->bins[0].low,
                             .max = cell->bins[cell->bin_count - 1].high};
    for (size_t i = 0; i < cell->bin_count; i++)
        pooled.count += cell->bins[i].count;
    return page_histogram(&pooled);
}

static json_t *details_value(const struct selection *chosen, size_t statistic)
{
    json_t *array = json_array();
    for (size_t i = 0; i < chosen->detailed_points; i++) {
        size_t nth = spread(i, chosen->detailed_points, chosen->points);
        const struct study_cell *cell = &chosen_point(chosen, nth)->cells[statistic];
        json_t *detail = with(json_object(), "point", whole_value(nth));
        if (cell->bin_count)
            detail = with(detail, "histogram", pooled_histogram(cell));
        if (cell->series_count)
            detail = with(with(detail, "series", series_value(cell)), "intervals",
                          whole_value(cell->series_count));
        array = appended(array, detail);
    }
    return array;
}

static json_t *values_value(const struct study_results *study, const double *values)
{
    json_t *array = json_array();
    for (size_t i = 0; values && i < lesser(study->replications, MOST_VALUES); i++)
        array = appended(array, real_value(values[i]));
    return array;
}

static json_t *estimates_value(const struct selection *chosen, size_t statistic, enum measure measure)
{
    json_t *array = json_array();
    for (size_t i = 0; i < chosen->points; i++)
        array =
            appended(array, estimate_value(&chosen_point(chosen, i)->cells[statistic].estimates[measure]));
    return array;
}

static json_t *statistic_value(const struct selection *chosen, size_t nth)
{
    const struct study_results *study = chosen->study;
    size_t position = chosen->statistics[nth];
    const struct study_statistic *statistic = &study->statistics[position];
    enum measure measure = measure_to_quote(statistic->kind);
    json_t *quantiles = json_array();
    for (size_t i = 0; chosen->has_quantiles && statistic->kind == DOHS_HISTOGRAM && i < QUANTILE_COUNT; i++)
        quantiles = appended(quantiles, estimates_value(chosen, position, QUANTILES[i]));
    const struct member members[] = {
        {"name", label_value(statistic->name)},
        {"path", statistic->path ? label_value(statistic->path) : json_null()},
        {"kind", text_value(dohs_statistic_kind_name(statistic->kind))},
        {"estimates", estimates_value(chosen, position, measure)},
        {"quantiles", quantiles},
        {NULL, NULL},
    };
    json_t *object = object_of(members);
    if (nth >= PAGE_MOST_CHARTED)
        return object;
    if (study->point_count == 1)
        object = with(object, "values", values_value(study, study->points->cells[position].values[measure]));
    return with(object, "details", details_value(chosen, position));
}

static json_t *axes_value(const struct selection *chosen)
{
    json_t *array = json_array();
    for (size_t i = 0; i < chosen->study->axis_count; i++) {
        const struct study_axis *axis = &chosen->study->axes[i];
        json_t *values = json_array();
        for (size_t n = 0; n < chosen->kept[i]; n++)
            values = appended(values, label_value(axis->values[spread(n, chosen->kept[i], axis->count)]));
        array = appended(array, json_pack("{soso}", "name", label_value(axis->name), "values", values));
    }
    return array;
}

/* A command is of use only whole. */
static json_t *failures_value(const struct study_results *study)
{
    json_t *array = json_array();
    for (size_t i = 0; i < lesser(study->failure_count, MOST_FAILURES); i++)
        array = appended(array, json_pack("[oo]", text_value(study->failures[i].reason),
                                          text_value(study->failures[i].command)));
    return array;
}

json_t *page_study(const struct study_results *study)
{
    struct selection chosen = {.study = study, .kept = calloc(study->axis_count + 1, sizeof *chosen.kept)};
    if (!chosen.kept)
        return NULL;
    choose_points(&chosen);
    choose_statistics(&chosen);
    choose_details(&chosen);
    json_t *statistics = json_array();
    for (size_t i = 0; i < chosen.statistic_count; i++)
        statistics = appended(statistics, statistic_value(&chosen, i));
    const struct member members[] = {
        {"replications", whole_value(study->replications)},
        {"point_count", whole_value(study->point_count)},
        {"statistic_count", whole_value(study->statistic_count)},
        {"succeeded", whole_value(study->finished)},
        {"saved", whole_value(study->saved)},
        {"failure_count", whole_value(study->failure_count)},
        {"transitions", whole_value(study->transitions)},
        {"ranks", whole_value(study->ranks)},
        {"threads", whole_value(study->threads)},
        {"wall_seconds", real_value(study->wall_seconds)},
        {"axes", axes_value(&chosen)},
        {"statistics", statistics},
        {"failures", failures_value(study)},
        {NULL, NULL},
    };
    free(chosen.kept);
    return object_of(members);
}
