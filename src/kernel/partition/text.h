/* The text that partition and load files share: lines that end in a number, '#' comments, '%' directives,
 * and a backslash to make the next character plain. */
#ifndef DOHS_KERNEL_PARTITION_TEXT_H
#define DOHS_KERNEL_PARTITION_TEXT_H

#include "devs/model.h"

#include <stdio.h>

#define MAX_TEXT_SIZE (UINT64_C(1) << 30)
enum { TEXT_VERSION = 1 };

struct text_reader {
    const char *kind; /* "partition" or "load" */
    const char *path;
    struct pool *pool;
    struct error *error;
    char *text; /* all of it, as UTF-8 */
    char *next;
    uint32_t line;
    bool failed;
};

/* The parts of one line, still escaped. They last as long as the pool. */
struct text_line {
    char *subject;
    char *object; /* after a lone "->", or NULL */
    char *number;
};

/* Given kind, path, pool and error, reads and decodes the file. */
bool text_open(struct text_reader *reader);
/* False at the end, or with failed set. */
bool text_next(struct text_reader *reader, struct text_line *line);
/* Reports bad usage at the current line, and returns false. */
DOHS_PRINTF(2) bool text_fail(struct text_reader *reader, const char *format, ...);
/* Reads a whole number that is not negative; what names it in a complaint. */
bool text_number(struct text_reader *reader, const char *text, const char *what, uint64_t *value);

/* Bytes of the space, tab or no-break space that text starts with, else 0. */
static inline size_t text_blank(const char *text)
{
    if (*text == ' ' || *text == '\t')
        return 1;
    return text[0] == '\xC2' && text[1] == '\xA0' ? 2 : 0;
}

/* Writes beside the file and renames at the end, so that a failure leaves the old file whole. */
struct text_writer {
    const char *kind, *path;
    FILE *stream;
    char *target, *draft; /* NULL for a device or a pipe, which is written directly */
    char *scratch;
    size_t scratch_size;
    uint64_t written;
    int failure; /* the first errno; writing stops there */
};

/* Starts with the version line. If it succeeds, call text_commit. */
bool text_create(struct text_writer *writer, const char *kind, const char *path, struct error *error);
DOHS_PRINTF(2) void text_print(struct text_writer *writer, const char *format, ...);
void text_print_path(struct text_writer *writer, const dohs_component *component);
bool text_commit(struct text_writer *writer, struct error *error);
/* Whether text_create would succeed. Changes nothing. */
bool text_can_create(const char *kind, const char *path, struct error *error);

#endif
