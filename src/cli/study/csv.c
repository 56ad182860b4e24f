#include "cli/study/csv.h"

#include "base/spelling.h"
#include "cli/saving.h"
#include "cli/study/rows.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const OWN_COLUMNS[] = {"statistic", "component", "kind",        "measure", "runs",
                                          "mean",      "deviation", "low",         "high",    "start",
                                          "end",       "run",       "replication", "seed",    "value"};

static bool is_plain_number(const char *text)
{
    double number;
    return !text[strspn(text, "0123456789+-.eE")] && read_real(text, &number);
}

/* A spreadsheet would run text that starts like a formula, even in quotes; an apostrophe keeps it text. */
static void put_text(FILE *out, const char *prefix, const char *text, bool may_be_number)
{
    const char *start = text + strspn(text, " ");
    bool is_formula = *start && strchr("=+-@\t\r\n", *start) && !(may_be_number && is_plain_number(text));
    const char *quote = strpbrk(text, ",;\"\t\r\n") ? "\"" : "";
    (void)fprintf(out, "%s%s", quote, is_formula ? "'" : prefix);
    for (; *text; text++) {
        if (*text == '"')
            (void)fputc('"', out);
        (void)fputc(*text, out);
    }
    (void)fprintf(out, "%s,", quote);
}

/* Inf is the spelling that both R and pandas read. */
static void put_real(FILE *out, double value, char end)
{
    char text[REAL_TEXT_SIZE];
    if (isinf(value))
        (void)fputs(value > 0 ? "Inf" : "-Inf", out);
    else if (!isnan(value))
        (void)fputs(spell_real(value, text), out);
    (void)fputc(end, out);
}

static void put_heading(FILE *out, const struct study_results *results, const char *last_columns)
{
    for (size_t i = 0; i < results->axis_count; i++) {
        bool is_taken = false;
        for (size_t own = 0; own < sizeof OWN_COLUMNS / sizeof *OWN_COLUMNS; own++)
            is_taken |= strcmp(results->axes[i].name, OWN_COLUMNS[own]) == 0;
        put_text(out, is_taken ? "parameter." : "", results->axes[i].name, false);
    }
    (void)fprintf(out, "statistic,component,kind,measure,%s\n", last_columns);
}

static void put_keys(FILE *out, const struct study_results *results, const struct row *row,
                     const char *measure)
{
    for (size_t i = 0; i < results->axis_count; i++)
        put_text(out, "", study_axis_value(&results->axes[i], row->point), true);
    put_text(out, "", row->statistic->name, false);
    put_text(out, "", row->statistic->path ? row->statistic->path : "", false);
    (void)fprintf(out, "%s,%s,", dohs_statistic_kind_name(row->statistic->kind), measure);
}

static void put_estimate(FILE *out, const struct study_results *results, const struct row *row,
                         const struct series_estimate *at)
{
    put_keys(out, results, row, isnan(at->start) ? measure_name(row->measure) : "series");
    (void)fprintf(out, "%" PRIu64 ",", at->value.runs);
    const double figures[] = {at->value.mean, at->value.deviation, at->value.low, at->value.high, at->start};
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++)
        put_real(out, figures[i], ',');
    put_real(out, at->end, '\n');
}

static void put_estimates(FILE *out, const struct study_results *results, const struct grid *grid)
{
    (void)grid;
    put_heading(out, results, "runs,mean,deviation,low,high,start,end");
    for (struct row row = {0}; next_row(results, &row);)
        put_estimate(out, results, &row, &(struct series_estimate){NAN, NAN, *row.estimate});
    for (struct row row = {0}; next_row(results, &row);)
        for (size_t i = 0; row_stands_for_cell(&row) && i < row.cell->series_count; i++)
            put_estimate(out, results, &row, &row.cell->series[i]);
}

static void put_runs(FILE *out, const struct study_results *results, const struct grid *grid)
{
    put_heading(out, results, "run,replication,seed,value");
    for (struct row row = {0}; next_row(results, &row);)
        for (uint64_t i = 0, run = row.point * results->replications; i < results->replications; i++, run++) {
            if (!results->succeeded[run])
                continue;
            put_keys(out, results, &row, measure_name(row.measure));
            (void)fprintf(out, "%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",", run + 1, i + 1, grid_seed(grid, i));
            put_real(out, row.cell->values[row.measure][i], '\n');
        }
}

void csv_write(const struct options *options, const struct study_results *results, const struct grid *grid,
               struct error *error)
{
    const struct {
        const char *path;
        void (*put)(FILE *, const struct study_results *, const struct grid *);
    } files[] = {{options->csv, put_estimates}, {options->csv_runs, put_runs}};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        if (!files[i].path)
            continue;
        char *text = NULL;
        size_t size = 0;
        FILE *out = open_memstream(&text, &size);
        if (out)
            files[i].put(out, results, grid);
        bool is_whole = out && !ferror(out);
        if (out && fclose(out) == 0 && is_whole)
            save_file(files[i].path, text, size, error);
        else
            error_no_memory(error);
        free(text);
    }
}
