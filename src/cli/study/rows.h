/* A study's results as the rows that the table, the CSV and the JSON share: by point, statistic and measure.
 */
#ifndef DOHS_CLI_STUDY_ROWS_H
#define DOHS_CLI_STUDY_ROWS_H

#include "cli/study/results.h"

struct row {
    size_t point;
    const struct study_statistic *statistic;
    const struct study_cell *cell;
    enum measure measure;
    const struct estimate *estimate;
    size_t next;
};

/* for (struct row row = {0}; next_row(results, &row);) leaves out the statistics that a point does not have.
 */
static inline bool next_row(const struct study_results *results, struct row *row)
{
    while (row->next < results->point_count * results->statistic_count * MEASURES) {
        size_t at = row->next++, statistic = at / MEASURES % results->statistic_count;
        row->point = at / MEASURES / results->statistic_count;
        row->statistic = &results->statistics[statistic];
        row->cell = &results->points[row->point].cells[statistic];
        row->measure = (enum measure)(at % MEASURES);
        row->estimate = &row->cell->estimates[row->measure];
        if (row->cell->values[row->measure] && row->cell->estimates[MEASURE_COUNT].runs)
            return true;
    }
    return false;
}

/* True of one row for each cell, to which its bins and its series are attached. */
static inline bool row_stands_for_cell(const struct row *row)
{
    return row->measure == measure_to_quote(row->statistic->kind);
}

#endif
