#include "kernel/statistics/series.h"

#include <string.h>

/* A name may be of two kinds until the end of the run finds that out. */
static const void *scope_of(dohs_statistic_kind kind)
{
    return tally_call(kind);
}

struct series *chronicle_find(const struct chronicle *chronicle, const char *name, dohs_statistic_kind kind)
{
    return table_find(&chronicle->table, scope_of(kind), name, strlen(name));
}

struct series *chronicle_enter(struct chronicle *chronicle, struct recording recording, const char *name,
                               dohs_statistic_kind kind)
{
    struct table_entry *entry =
        table_enter(&chronicle->table, &chronicle->pool, scope_of(kind), name, strlen(name));
    if (!entry->value) {
        struct series *series = pool_take(&chronicle->pool, sizeof *series);
        *series = (struct series){
            .next = chronicle->first, .name = entry->key, .kind = kind, .recording = recording};
        entry->value = chronicle->first = series;
    }
    return entry->value;
}

void series_extend(struct series *series, struct pool *pool, size_t count)
{
    if (count > series->capacity)
        series->cells = pool_grow(pool, series->cells, sizeof *series->cells, &series->capacity, count);
    while (series->count < count)
        series->cells[series->count++] = (struct cell){0};
}

static void absorb(struct cell *cell, struct cell other)
{
    cell->count += other.count;
    cell->sum += other.sum;
}

static void widen_to_reach(struct series *series, double time)
{
    while (!recording_reaches(series->recording, time)) {
        for (size_t i = 0; i < series->count; i++) {
            if (i % 2)
                absorb(&series->cells[i / 2], series->cells[i]);
            else
                series->cells[i / 2] = series->cells[i];
        }
        series->count = (series->count + 1) / 2;
        series->recording.interval *= 2;
    }
}

void series_add(struct series *series, struct pool *pool, const struct sample *sample)
{
    widen_to_reach(series, sample->end);
    struct recording recording = series->recording;
    size_t first = recording_index(recording, sample->start);
    size_t last = sample->level != 0 ? recording_index(recording, sample->end) : first;
    series_extend(series, pool, last + 1);
    absorb(&series->cells[first], (struct cell){sample->count, sample->sum});
    double from = sample->start;
    for (size_t i = first; i <= last; i++) {
        double to = i < last ? recording_edge(recording, i + 1) : sample->end;
        series->cells[i].sum += sample->level * (to - from);
        from = to;
    }
}

void series_close(struct series *series, struct pool *pool, double end_time)
{
    if (end_time < series->recording.warmup) {
        series->count = 0;
        return;
    }
    widen_to_reach(series, end_time);
    size_t last = recording_index(series->recording, end_time);
    series_extend(series, pool, last + 1);
    for (; last > 0 && recording_edge(series->recording, last) == end_time; last--)
        absorb(&series->cells[last - 1], series->cells[last]);
    series->count = last + 1;
}

dohs_point series_point(const struct series *series, size_t index, double end_time, uint64_t holders)
{
    struct cell cell = series->cells[index];
    dohs_point point = {.start = recording_edge(series->recording, index),
                        .end = fmin(recording_edge(series->recording, index + 1), end_time),
                        .count = cell.count};
    double weight = series->kind == DOHS_COUNTER ? 1
                    : series->kind == DOHS_LEVEL ? (point.end - point.start) * (double)holders
                                                 : (double)cell.count;
    point.value = weight > 0 ? cell.sum / weight : NAN;
    return point;
}
