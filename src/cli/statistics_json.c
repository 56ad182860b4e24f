#include "cli/statistics_json.h"

#include "cli/json_values.h"

static json_t *quantiles_value(const dohs_statistic *statistic)
{
    const struct member members[] = {
        {"p50", real_value(dohs_statistic_quantile(statistic, 0.5))},
        {"p90", real_value(dohs_statistic_quantile(statistic, 0.9))},
        {"p95", real_value(dohs_statistic_quantile(statistic, 0.95))},
        {"p99", real_value(dohs_statistic_quantile(statistic, 0.99))},
        {NULL, NULL},
    };
    return object_of(members);
}

static json_t *bins_value(const dohs_statistic *statistic)
{
    json_t *array = json_array();
    for (size_t i = 0; i < statistic->bin_count; i++) {
        const dohs_bin *bin = &statistic->bins[i];
        const struct member members[] = {
            {"value", real_value(bin->value)},
            {"low", real_value(bin->low)},
            {"high", real_value(bin->high)},
            {"count", whole_value(bin->count)},
            {NULL, NULL},
        };
        array = appended(array, object_of(members));
    }
    return array;
}

static json_t *series_value(const dohs_statistic *statistic)
{
    json_t *array = json_array();
    for (size_t i = 0; i < statistic->point_count; i++) {
        const dohs_point *point = &statistic->points[i];
        const struct member members[] = {
            {"start", real_value(point->start)},
            {"end", real_value(point->end)},
            {"count", whole_value(point->count)},
            {"value", real_value(point->value)},
            {NULL, NULL},
        };
        array = appended(array, object_of(members));
    }
    return array;
}

static json_t *figures_value(const dohs_statistic *statistic)
{
    const struct member members[] = {
        {"count", whole_value(statistic->count)},
        {"mean", real_value(statistic->mean)},
        {"deviation", real_value(statistic->deviation)},
        {"min", real_value(statistic->min)},
        {"max", real_value(statistic->max)},
        {"kind", text_value(dohs_statistic_kind_name(statistic->kind))},
        {"value", real_value(statistic->value)},
        {"total", real_value(statistic->total)},
        {NULL, NULL},
    };
    json_t *object = object_of(members);
    if (statistic->kind == DOHS_COUNTER)
        object = with(object, "rate", real_value(statistic->rate));
    if (statistic->kind == DOHS_HISTOGRAM)
        object = with(with(object, "quantiles", quantiles_value(statistic)), "bins", bins_value(statistic));
    return statistic->point_count ? with(object, "series", series_value(statistic)) : object;
}

static json_t *components_value(const dohs_statistic *statistic)
{
    json_t *object = json_object();
    const dohs_statistic *part;
    for (size_t i = 0; (part = dohs_statistic_part(statistic, i)); i++)
        object = with(object, part->path, figures_value(part));
    return object;
}

json_t *statistics_json(const dohs_sim *sim)
{
    json_t *object = json_object();
    const dohs_statistic *statistic;
    for (size_t i = 0; (statistic = dohs_sim_statistic(sim, i)); i++) {
        json_t *figures = figures_value(statistic);
        if (statistic->part_count)
            figures = with(figures, "components", components_value(statistic));
        object = with(object, statistic->name, figures);
    }
    return object;
}
