/* The statistics on standard output: a table for each kind that the model has, and one of the series. */
#include "cli/results.h"
#include "cli/text_table.h"

#include <inttypes.h>

enum { MOST_FIGURES = 9, FIGURE_SIZE = 24, PART_INDENT = 2 };

struct row {
    const char *name;
    int indent;
    char figures[MOST_FIGURES][FIGURE_SIZE]; /* up to the first empty one */
};

static void add_row(struct text_table *table, const struct row *row)
{
    const char *cells[1 + MOST_FIGURES] = {row->name};
    size_t count = 1;
    for (; count <= MOST_FIGURES && *row->figures[count - 1]; count++)
        cells[count] = row->figures[count - 1];
    text_table_add(table, row->indent, cells, count);
}

static char *next_figure(struct row *row)
{
    size_t i = 0;
    while (i + 1 < MOST_FIGURES && *row->figures[i])
        i++;
    return row->figures[i];
}

static void add_count(struct row *row, uint64_t count)
{
    (void)snprintf(next_figure(row), FIGURE_SIZE, "%" PRIu64, count);
}

static void add_real(struct row *row, int digits, double value)
{
    (void)snprintf(next_figure(row), FIGURE_SIZE, isnan(value) ? "-" : "%.*g", digits, value);
}

/* A quantile has only about three digits that count, and a total of whole numbers has them all. */
static struct row spell_row(const dohs_statistic *statistic)
{
    static const double shares[] = {0.5, 0.9, 0.95, 0.99};
    struct row row = {.name = statistic->path ? statistic->path : statistic->name,
                      .indent = statistic->path ? PART_INDENT : 0};
    add_count(&row, statistic->count);
    if (statistic->kind == DOHS_COUNTER) {
        add_real(&row, 15, statistic->total);
        add_real(&row, 9, statistic->rate);
        return row;
    }
    add_real(&row, 9, statistic->mean);
    add_real(&row, 9, statistic->deviation);
    add_real(&row, 9, statistic->min);
    add_real(&row, 9, statistic->max);
    if (statistic->kind == DOHS_LEVEL)
        add_real(&row, 9, statistic->total);
    for (size_t i = 0; statistic->kind == DOHS_HISTOGRAM && i < sizeof shares / sizeof *shares; i++)
        add_real(&row, 4, dohs_statistic_quantile(statistic, shares[i]));
    return row;
}

static void add_figures(struct text_table *table, const dohs_statistic *statistic)
{
    for (size_t i = 0; i <= statistic->part_count; i++) {
        struct row row = spell_row(i ? dohs_statistic_part(statistic, i - 1) : statistic);
        add_row(table, &row);
    }
}

static void add_points(struct text_table *table, const dohs_statistic *statistic)
{
    for (size_t i = 0; i < statistic->point_count; i++) {
        const dohs_point *point = &statistic->points[i];
        struct row row = {.name = statistic->name};
        add_real(&row, 15, point->start);
        add_real(&row, 15, point->end);
        add_count(&row, point->count);
        add_real(&row, statistic->kind == DOHS_COUNTER ? 15 : 9, point->value);
        add_row(table, &row);
    }
}

static const struct layout {
    bool is_series; /* of every kind */
    dohs_statistic_kind kind;
    struct row heading;
} LAYOUTS[] = {
    {false, DOHS_OBSERVATIONS, {"statistic", 0, {"count", "mean", "deviation", "min", "max"}}},
    {false,
     DOHS_HISTOGRAM,
     {"histogram", 0, {"count", "mean", "deviation", "min", "max", "p50", "p90", "p95", "p99"}}},
    {false, DOHS_LEVEL, {"level", 0, {"count", "mean", "deviation", "min", "max", "total"}}},
    {false, DOHS_COUNTER, {"counter", 0, {"count", "total", "rate"}}},
    {true, DOHS_OBSERVATIONS, {"series", 0, {"start", "end", "count", "value"}}},
};

static void add_rows(struct text_table *table, const struct layout *layout, const dohs_sim *sim)
{
    add_row(table, &layout->heading);
    const dohs_statistic *statistic;
    for (size_t i = 0; (statistic = dohs_sim_statistic(sim, i)); i++) {
        if (layout->is_series)
            add_points(table, statistic);
        else if (statistic->kind == layout->kind)
            add_figures(table, statistic);
    }
}

void print_statistics(FILE *out, const dohs_sim *sim)
{
    const char *gap = "";
    for (size_t i = 0; i < sizeof LAYOUTS / sizeof *LAYOUTS; i++) {
        struct text_table table = {.names = 1};
        add_rows(&table, &LAYOUTS[i], sim);
        if (table.rows == 1)
            continue;
        (void)fputs(gap, out);
        gap = "\n";
        table.out = out;
        add_rows(&table, &LAYOUTS[i], sim);
    }
}
