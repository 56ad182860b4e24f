#include "cli/text_table.h"

#include "cli/console.h"

#include <string.h>

/* In characters of UTF-8, as put_on_one_line writes them. */
static int text_width(const char *text)
{
    int width = 0;
    for (; *text; text++)
        width += ((*text & 0xC0) != 0x80) + (*text == '\n' || *text == '\r');
    return width;
}

void text_table_add(struct text_table *table, int indent, const char *const *cells, size_t count)
{
    table->rows++;
    for (size_t i = 0; i < count; i++) {
        int width = text_width(cells[i]) + (i ? 0 : indent);
        if (table->widths[i] < width)
            table->widths[i] = width;
        if (!table->out)
            continue;
        int padding = table->widths[i] - width, before = i < table->names ? 0 : padding;
        (void)fprintf(table->out, "%*s", (i ? 2 : indent) + before, "");
        put_on_one_line(table->out, cells[i], strlen(cells[i]));
        (void)fprintf(table->out, "%*s%s", padding - before, "", i + 1 == count ? "\n" : "");
    }
}
