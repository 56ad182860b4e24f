#include "cli/study/record.h"

#include "cli/json_values.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    unsigned kinds;
    double share; /* of a quantile */
} MEASURE_ROWS[MEASURES] = {
#define SAMPLES (1U << DOHS_OBSERVATIONS | 1U << DOHS_HISTOGRAM)
    [MEASURE_MEAN] = {"mean", SAMPLES | 1U << DOHS_LEVEL, 0},
    [MEASURE_TOTAL] = {"total", 1U << DOHS_COUNTER | 1U << DOHS_LEVEL, 0},
    [MEASURE_RATE] = {"rate", 1U << DOHS_COUNTER, 0},
    [MEASURE_COUNT] = {"count", ~0U, 0},
    [MEASURE_DEVIATION] = {"deviation", SAMPLES | 1U << DOHS_LEVEL, 0},
    [MEASURE_MIN] = {"min", SAMPLES | 1U << DOHS_LEVEL, 0},
    [MEASURE_MAX] = {"max", SAMPLES | 1U << DOHS_LEVEL, 0},
    [MEASURE_P50] = {"p50", 1U << DOHS_HISTOGRAM, 0.5},
    [MEASURE_P90] = {"p90", 1U << DOHS_HISTOGRAM, 0.9},
    [MEASURE_P95] = {"p95", 1U << DOHS_HISTOGRAM, 0.95},
    [MEASURE_P99] = {"p99", 1U << DOHS_HISTOGRAM, 0.99},
};

const char *measure_name(enum measure measure)
{
    return MEASURE_ROWS[measure].name;
}

bool measure_applies(enum measure measure, dohs_statistic_kind kind)
{
    return MEASURE_ROWS[measure].kinds >> kind & 1;
}

static double measure_of(const dohs_statistic *statistic, enum measure measure)
{
    const double plain[MEASURES] = {[MEASURE_MEAN] = statistic->mean,
                                    [MEASURE_TOTAL] = statistic->total,
                                    [MEASURE_RATE] = statistic->rate,
                                    [MEASURE_COUNT] = (double)statistic->count,
                                    [MEASURE_DEVIATION] = statistic->deviation,
                                    [MEASURE_MIN] = statistic->min,
                                    [MEASURE_MAX] = statistic->max};
    double share = MEASURE_ROWS[measure].share;
    return share > 0 ? dohs_statistic_quantile(statistic, share) : plain[measure];
}

/* Jansson writes 17 digits, so every bit comes back. */
static json_t *exact_value(double value)
{
    return isinf(value) ? json_string(value > 0 ? "inf" : "-inf") : real_value(value);
}

double record_real(const json_t *value)
{
    if (json_is_string(value))
        return *json_string_value(value) == '-' ? -INFINITY : INFINITY;
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static json_t *triple(double first, double second, double third)
{
    return json_pack("[ooo]", exact_value(first), exact_value(second), exact_value(third));
}

static json_t *statistic_value(const dohs_statistic *statistic)
{
    json_t *measures = json_object(), *bins = json_array(), *series = json_array();
    for (enum measure measure = 0; measure < MEASURES; measure++)
        if (measure_applies(measure, statistic->kind))
            measures = with(measures, measure_name(measure), exact_value(measure_of(statistic, measure)));
    for (size_t i = 0; i < statistic->bin_count; i++) {
        const dohs_bin *bin = &statistic->bins[i];
        bins = appended(bins, appended(triple(bin->value, bin->low, bin->high), whole_value(bin->count)));
    }
    for (size_t i = 0; i < statistic->point_count; i++) {
        const dohs_point *point = &statistic->points[i];
        series = appended(series, triple(point->start, point->end, point->value));
    }
    const struct member members[] = {
        {"name", text_value(statistic->name)},
        {"component", statistic->path ? text_value(statistic->path) : json_null()},
        {"kind", json_string(dohs_statistic_kind_name(statistic->kind))},
        {"measures", measures},
        {"bins", bins},
        {"series", series},
        {NULL, NULL},
    };
    return object_of(members);
}

json_t *record_of_success(const dohs_sim *sim, const struct grid *grid, uint64_t run)
{
    json_t *point = json_object(), *statistics = json_array();
    for (const struct study_axis *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++)
        point = with(point, axis->name, text_value(study_axis_value(axis, run / grid->replications)));
    const dohs_statistic *statistic;
    for (size_t i = 0; (statistic = dohs_sim_statistic(sim, i)); i++) {
        statistics = appended(statistics, statistic_value(statistic));
        for (size_t part = 0; part < statistic->part_count; part++)
            statistics = appended(statistics, statistic_value(dohs_statistic_part(statistic, part)));
    }
    const struct member members[] = {
        {"point", point},
        {"replication", whole_value(run % grid->replications + 1)},
        {"transitions", whole_value(dohs_sim_report(sim)->transitions)},
        {"messages", whole_value(dohs_sim_report(sim)->messages)},
        {"statistics", statistics},
        {NULL, NULL},
    };
    return object_of(members);
}

json_t *record_of_failure(const struct error *error)
{
    return json_pack("{si so}", "status", (int)error->status, "reason", text_value(error->text));
}

json_t *record_of_stop(int cause)
{
    return json_pack("{si si}", "status", DOHS_INTERRUPTED, "cause", cause);
}

/* Lines are any bytes, but a JSON string is UTF-8. Where they are not, each byte becomes one character. */
json_t *record_with_log(json_t *record, const char *lines)
{
    json_t *text = json_string(lines);
    char *wide = text ? NULL : malloc(2 * strlen(lines)), *end = wide;
    if (!wide)
        return with(record, "log", text);
    for (const unsigned char *byte = (const unsigned char *)lines; *byte; byte++) {
        if (*byte >= 0x80)
            *end++ = (char)(0xC0 | *byte >> 6);
        *end++ = (char)(*byte >= 0x80 ? *byte & 0xBF : *byte);
    }
    text = json_stringn(wide, (size_t)(end - wide));
    free(wide);
    return with(record, "log_latin1", text);
}

char *record_log(const json_t *record)
{
    const char *wide = record_text(record, "log_latin1");
    char *lines = strdup(*wide ? wide : record_text(record, "log")), *end = lines;
    if (!lines || !*wide)
        return lines;
    for (const unsigned char *at = (const unsigned char *)wide; *at; at += *at >= 0x80 && at[1] ? 2 : 1)
        *end++ = (char)(*at >= 0x80 ? *at << 6 | (at[1] & 0x3F) : *at);
    *end = '\0';
    return lines;
}

dohs_status record_status(const json_t *record)
{
    return (dohs_status)record_whole(record, "status");
}

int record_stop_cause(const json_t *record)
{
    return (int)record_whole(record, "cause");
}

/* A value that is not UTF-8 was stored as text_value spells it. */
static const char *as_swept(const struct study_axis *axis, const char *stored)
{
    const char *found = stored;
    for (size_t i = 0; found == stored && strstr(stored, "\\x") && i < axis->count; i++) {
        json_t *spelt = text_value(axis->values[i]);
        if (spelt && strcmp(json_string_value(spelt), stored) == 0)
            found = axis->values[i];
        json_decref(spelt);
    }
    return found;
}

bool record_find_run(const json_t *record, const struct grid *grid, uint64_t *run)
{
    const json_t *values = json_object_get(record, "point");
    size_t point = 0;
    for (const struct study_axis *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++)
        if (!grid_locate(grid, axis, as_swept(axis, record_text(values, axis->name)), &point))
            return false;
    uint64_t replication = record_whole(record, "replication") - 1;
    *run = point * grid->replications + replication;
    return replication < grid->replications && record_status(record) == DOHS_OK;
}

const char *record_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

uint64_t record_whole(const json_t *object, const char *key)
{
    return (uint64_t)json_integer_value(json_object_get(object, key));
}

char *record_spell(json_t *record)
{
    char *text = json_dumps(record, JSON_COMPACT);
    json_decref(record);
    return text;
}
