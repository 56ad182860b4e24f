/* The text that partition and load files share: lines that end in a number, '#' comments, '%' directives,
 * and a backslash to make the next character plain. */
#ifndef DOHS_KERNEL_PARTITION_TEXT_H
#define DOHS_KERNEL_PARTITION_TEXT_H

#include "base/draft.h"
#include "base/text.h"
#include "devs/model.h"

#include <stdio.h>

/* Only partition files have the second, and one is written in the earliest version that can hold it. */
enum { FIRST_VERSION = 1, CONTROLLERS_VERSION = 2 };

#define CONTROLLER_DIRECTIVE "%controller"

/* The parts of one line, still escaped. They last as long as the pool. */
struct text_line {
    char *subject;
    char *object; /* after a lone "->", or NULL */
    char *number;
    bool names_controller; /* then subject is the nodes, and number the name */
};

/* False at the end, or with failed set. */
bool text_next(struct text_reader *reader, struct text_line *line);
/* Reads a whole number that is not negative; what names it in a complaint. */
bool text_number(struct text_reader *reader, const char *text, const char *what, uint64_t *value);

struct text_writer {
    const char *kind, *path;
    FILE *stream;
    struct draft draft;
    char *scratch;
    size_t scratch_size;
    uint64_t written;
    int failure; /* the first errno; writing stops there */
};

/* Starts with the version line. If it succeeds, call text_commit. */
bool text_create(struct text_writer *writer, const char *kind, int version, const char *path,
                 struct error *error);
DOHS_PRINTF(2) void text_print(struct text_writer *writer, const char *format, ...);
void text_print_path(struct text_writer *writer, const dohs_component *component);
bool text_commit(struct text_writer *writer, struct error *error);
/* Whether text_create would succeed. Changes nothing. */
bool text_can_create(const char *kind, const char *path, struct error *error);

#endif
