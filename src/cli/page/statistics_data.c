/* A single run's statistics, with series and parts cut down to what a chart can show. */
#include "cli/page/data.h"

enum { MOST_POINTS = 250, MOST_PARTS = 10 };

/* Neighbouring intervals as one. A counter gives its rate, which does not depend on how many there are. */
static json_t *merged_point(dohs_statistic_kind kind, const dohs_point *points, size_t count)
{
    double sum = 0, weights = 0;
    for (const dohs_point *point = points; point < points + count; point++) {
        bool is_over_time = kind == DOHS_COUNTER || kind == DOHS_LEVEL;
        double weight = is_over_time ? point->end - point->start : (double)point->count;
        if (isnan(point->value))
            continue;
        sum += kind == DOHS_COUNTER ? point->value : weight * point->value;
        weights += weight;
    }
    return json_pack("[ooo]", real_value(points->start), real_value(points[count - 1].end),
                     real_value(weights > 0 ? sum / weights : NAN));
}

static json_t *series_value(const dohs_statistic *statistic)
{
    json_t *array = json_array();
    size_t count = statistic->point_count, step = (count + MOST_POINTS - 1) / MOST_POINTS;
    for (size_t i = 0; i < count; i += step)
        array = appended(
            array, merged_point(statistic->kind, statistic->points + i, count - i < step ? count - i : step));
    return array;
}

static json_t *highest_parts(const dohs_statistic *statistic)
{
    const dohs_statistic *highest[MOST_PARTS + 1], *part;
    size_t count = 0;
    for (size_t i = 0; (part = dohs_statistic_part(statistic, i)); i++) {
        if (!isfinite(part->value))
            continue;
        size_t place = count;
        for (; place > 0 && highest[place - 1]->value < part->value; place--)
            highest[place] = highest[place - 1];
        highest[place] = part;
        count += count < MOST_PARTS;
    }
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        array =
            appended(array, json_pack("[oo]", label_value(highest[i]->path), real_value(highest[i]->value)));
    return array;
}

static json_t *figures_value(const dohs_statistic *statistic)
{
    const struct member members[] = {
        {"name", label_value(statistic->name)},
        {"kind", text_value(dohs_statistic_kind_name(statistic->kind))},
        {"count", whole_value(statistic->count)},
        {"value", real_value(statistic->value)},
        {"deviation", real_value(statistic->deviation)},
        {"min", real_value(statistic->min)},
        {"max", real_value(statistic->max)},
        {"median", real_value(dohs_statistic_quantile(statistic, 0.5))},
        {"p95", real_value(dohs_statistic_quantile(statistic, 0.95))},
        {"p99", real_value(dohs_statistic_quantile(statistic, 0.99))},
        {NULL, NULL},
    };
    return object_of(members);
}

static json_t *with_charts(json_t *object, const dohs_statistic *statistic)
{
    if (statistic->bin_count)
        object = with(object, "histogram", page_histogram(statistic));
    if (statistic->point_count)
        object = with(object, "series", series_value(statistic));
    if (statistic->part_count)
        object = with(with(object, "parts", highest_parts(statistic)), "part_count",
                      whole_value(statistic->part_count));
    return object;
}

json_t *page_statistics(const dohs_sim *sim)
{
    json_t *rows = json_array();
    size_t count = 0, chartable = 0;
    for (const dohs_statistic *statistic; (statistic = dohs_sim_statistic(sim, count)); count++) {
        bool has_charts = statistic->bin_count || statistic->point_count || statistic->part_count;
        chartable += has_charts;
        if (count >= PAGE_MOST_STATISTICS)
            continue;
        json_t *row = figures_value(statistic);
        rows =
            appended(rows, has_charts && chartable <= PAGE_MOST_CHARTED ? with_charts(row, statistic) : row);
    }
    const struct member members[] = {
        {"rows", rows}, {"count", whole_value(count)}, {"chartable", whole_value(chartable)}, {NULL, NULL}};
    return object_of(members);
}
