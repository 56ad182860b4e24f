/* Aligned columns of text: names to the left, figures to the right. */
#ifndef DOHS_CLI_TEXT_TABLE_H
#define DOHS_CLI_TEXT_TABLE_H

#include <stdio.h>

enum { MOST_TABLE_COLUMNS = 32 };

/* Its rows are gone through twice: to measure them, and then with out set. */
struct text_table {
    FILE *out;
    size_t names; /* the columns before the first figure */
    size_t rows;
    int widths[MOST_TABLE_COLUMNS];
};

void text_table_add(struct text_table *table, int indent, const char *const *cells, size_t count);

#endif
