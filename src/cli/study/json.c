#include "cli/study/json.h"

#include "base/spelling.h"
#include "cli/json_values.h"
#include "cli/study/command.h"
#include "cli/study/rows.h"

/* A number where it is one, so that a table sorts and plots by it. */
static json_t *swept_value(const char *text)
{
    int64_t whole;
    double real;
    if (read_integer(text, &whole))
        return json_integer(whole);
    return read_real(text, &real) && isfinite(real) ? json_real(real) : text_value(text);
}

static json_t *point_value(const struct study_results *results, size_t point)
{
    json_t *object = json_object();
    for (size_t i = 0; i < results->axis_count; i++)
        object = with(object, results->axes[i].name, swept_value(study_axis_value(&results->axes[i], point)));
    return object;
}

static json_t *keys_value(const struct study_results *results, const struct row *row)
{
    const struct member members[] = {
        {"point", point_value(results, row->point)},
        {"statistic", text_value(row->statistic->name)},
        {"component", row->statistic->path ? text_value(row->statistic->path) : json_null()},
        {"kind", text_value(dohs_statistic_kind_name(row->statistic->kind))},
        {NULL, NULL},
    };
    return object_of(members);
}

static json_t *with_estimate(json_t *object, const struct estimate *estimate)
{
    object = with(object, "runs", whole_value(estimate->runs));
    object = with(object, "mean", real_value(estimate->mean));
    object = with(object, "deviation", real_value(estimate->deviation));
    object = with(object, "low", real_value(estimate->low));
    return with(object, "high", real_value(estimate->high));
}

static json_t *result_value(const struct study_results *results, const struct row *row)
{
    json_t *values = json_array();
    for (uint64_t i = 0; i < results->replications; i++)
        values = appended(values, real_value(row->cell->values[row->measure][i]));
    json_t *object = with(keys_value(results, row), "measure", text_value(measure_name(row->measure)));
    return with(with_estimate(object, row->estimate), "values", values);
}

static json_t *histogram_value(const struct study_results *results, const struct row *row)
{
    json_t *bins = json_array();
    for (const dohs_bin *bin = row->cell->bins; bin < row->cell->bins + row->cell->bin_count; bin++)
        bins = appended(bins, json_pack("{so so so so}", "value", real_value(bin->value), "low",
                                        real_value(bin->low), "high", real_value(bin->high), "count",
                                        whole_value(bin->count)));
    return with(keys_value(results, row), "bins", bins);
}

static json_t *series_value(const struct study_results *results, const struct row *row)
{
    json_t *intervals = json_array();
    for (size_t i = 0; i < row->cell->series_count; i++) {
        const struct series_estimate *at = &row->cell->series[i];
        json_t *times = json_pack("{so so}", "start", real_value(at->start), "end", real_value(at->end));
        intervals = appended(intervals, with_estimate(times, &at->value));
    }
    return with(keys_value(results, row), "intervals", intervals);
}

static json_t *with_rows(json_t *report, const struct study_results *results)
{
    json_t *rows = json_array(), *histograms = json_array(), *series = json_array();
    for (struct row row = {0}; next_row(results, &row);) {
        rows = appended(rows, result_value(results, &row));
        if (row_stands_for_cell(&row) && row.cell->bin_count)
            histograms = appended(histograms, histogram_value(results, &row));
        if (row_stands_for_cell(&row) && row.cell->series_count)
            series = appended(series, series_value(results, &row));
    }
    return with(with(with(report, "results", rows), "histograms", histograms), "series", series);
}

static json_t *failure_value(const struct study_results *results, const struct grid *grid,
                             const struct study_failure *failure)
{
    uint64_t replication = failure->run % grid->replications;
    const struct member members[] = {
        {"run", whole_value(failure->run + 1)},
        {"point", point_value(results, failure->run / grid->replications)},
        {"replication", whole_value(replication + 1)},
        {"seed", whole_value(grid_seed(grid, replication))},
        {"reason", text_value(failure->reason)},
        {"command", text_value(failure->command)},
        {NULL, NULL},
    };
    return object_of(members);
}

static json_t *sweeps_value(const struct study_results *results)
{
    json_t *object = json_object();
    for (size_t axis = 0; axis < results->axis_count; axis++) {
        json_t *values = json_array();
        for (size_t i = 0; i < results->axes[axis].count; i++)
            values = appended(values, text_value(results->axes[axis].values[i]));
        object = with(object, results->axes[axis].name, values);
    }
    return object;
}

json_t *study_report(const struct options *options, const struct study_results *results,
                     const struct grid *grid)
{
    json_t *parameters = json_object(), *seeds = json_array(), *failures = json_array();
    for (size_t i = 0; i < results->failure_count; i++)
        failures = appended(failures, failure_value(results, grid, &results->failures[i]));
    for (size_t i = 0; i < results->parameter_count; i++)
        parameters = with(parameters, results->parameters[i].name, text_value(results->parameters[i].value));
    for (uint64_t i = 0; i < results->replications; i++)
        seeds = appended(seeds, whole_value(grid_seed(grid, i)));
    const struct member members[] = {
        {"version", text_value(dohs_version())},
        {"model", text_value(results->model)},
        {"parameters", parameters},
        {"seed", whole_value(results->seed)},
        {"until", real_value(results->until)},
        {"command", command_value(options)},
        {"replications", whole_value(results->replications)},
        {"seeds", seeds},
        {"sweeps", sweeps_value(results)},
        {"ranks", whole_value(results->ranks)},
        {"threads", whole_value(results->threads)},
        {"finished", json_boolean(results->has_finished)},
        {"runs", whole_value(grid->run_count)},
        {"runs_succeeded", whole_value(results->finished)},
        {"runs_resumed", whole_value(results->saved)},
        {"transitions", whole_value(results->transitions)},
        {"messages", whole_value(results->messages)},
        {"wall_seconds", real_value(results->wall_seconds)},
        {"failures", failures},
        {NULL, NULL},
    };
    return with_rows(object_of(members), results);
}
