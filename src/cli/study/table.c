#include "cli/study/table.h"

#include "cli/study/grid.h"
#include "cli/study/rows.h"
#include "cli/text_table.h"

enum { MOST_NAMES = 3, MOST_FIGURES = 5, FIGURE_SIZE = 24 };
_Static_assert(MAX_AXES + MOST_NAMES + MOST_FIGURES <= MOST_TABLE_COLUMNS, "a line fits the table");

struct sheet {
    struct text_table table;
    const struct study_results *results;
    bool has_parts;
    /* The line that is being composed, under its headings. */
    const char *headings[MOST_TABLE_COLUMNS], *cells[MOST_TABLE_COLUMNS];
    size_t count;
    char figures[MOST_FIGURES][FIGURE_SIZE];
};

static void add_cell(struct sheet *sheet, const char *heading, const char *text)
{
    sheet->headings[sheet->count] = heading;
    sheet->cells[sheet->count++] = text;
}

static void add_name(struct sheet *sheet, const char *heading, const char *name)
{
    add_cell(sheet, heading, name);
    sheet->table.names = sheet->count;
}

static void add_figure(struct sheet *sheet, const char *heading, int digits, double value)
{
    char *text = sheet->figures[sheet->count - sheet->table.names];
    (void)snprintf(text, FIGURE_SIZE, "%.*g", digits, value);
    add_cell(sheet, heading, isnan(value) ? "-" : text);
}

static void begin_line(struct sheet *sheet, const struct row *row, const char *heading)
{
    const struct study_axis *axes = sheet->results->axes;
    sheet->count = 0;
    for (size_t i = 0; i < sheet->results->axis_count; i++)
        add_name(sheet, axes[i].name, study_axis_value(&axes[i], row->point));
    add_name(sheet, heading, row->statistic->name);
}

static void end_line(struct sheet *sheet, const struct estimate *estimate)
{
    add_figure(sheet, "runs", 9, (double)estimate->runs);
    add_figure(sheet, "mean", 9, estimate->mean);
    if (sheet->results->replications > 1)
        add_figure(sheet, "+/-95%", 3, estimate->high - estimate->mean);
    if (!sheet->table.rows)
        text_table_add(&sheet->table, 0, sheet->headings, sheet->count);
    text_table_add(&sheet->table, 0, sheet->cells, sheet->count);
}

static void add_measure(struct sheet *sheet, const struct row *row)
{
    if (!row_stands_for_cell(row) && row->measure != MEASURE_RATE && row->measure < MEASURE_P50)
        return;
    begin_line(sheet, row, "statistic");
    if (sheet->has_parts)
        add_name(sheet, "component", row->statistic->path ? row->statistic->path : "-");
    add_name(sheet, "measure", measure_name(row->measure));
    end_line(sheet, row->estimate);
}

static void add_series(struct sheet *sheet, const struct row *row)
{
    for (size_t i = 0; row_stands_for_cell(row) && i < row->cell->series_count; i++) {
        begin_line(sheet, row, "series");
        add_figure(sheet, "start", 15, row->cell->series[i].start);
        add_figure(sheet, "end", 15, row->cell->series[i].end);
        end_line(sheet, &row->cell->series[i].value);
    }
}

static void print_sheet(FILE *out, const char *gap, struct sheet sheet,
                        void (*add)(struct sheet *, const struct row *))
{
    for (struct row row = {0}; next_row(sheet.results, &row);)
        add(&sheet, &row);
    if (sheet.table.rows)
        (void)fputs(gap, out);
    sheet.table.out = out;
    sheet.table.rows = 0;
    for (struct row row = {0}; next_row(sheet.results, &row);)
        add(&sheet, &row);
}

void print_estimates(FILE *out, const struct study_results *results)
{
    struct sheet sheet = {.results = results};
    for (size_t i = 0; i < results->statistic_count; i++)
        sheet.has_parts |= results->statistics[i].path != NULL;
    print_sheet(out, "", sheet, add_measure);
    print_sheet(out, "\n", sheet, add_series);
}
