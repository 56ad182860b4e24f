/* One line of input to the root: "[TIME] PORT [TEXT]". docs/real-time.md has the format. */
#ifndef DOHS_CLI_INPUT_LINE_H
#define DOHS_CLI_INPUT_LINE_H

#include "base/text.h"

#include <stdio.h>

enum { MAX_INPUT_LINE = 64 * 1024, MAX_INPUT_MEBIBYTES = 256 };

struct input_line {
    double time; /* NaN if the line gives none */
    const char *port, *text;
    uint32_t number;
};

/* False at the end, or for a bad line with reader->failed set. The line points into the reader's text. */
bool input_line_take(struct text_reader *reader, struct input_line *line);

/* The first line of a recording. */
void input_header_write(FILE *out);
void input_line_write(FILE *out, const struct input_line *line);
/* The length of the first of these written lines if it is this one, else 0. */
size_t input_line_heads(const struct input_line *line, const char *written, size_t size);

/* The text goes with its NUL. A refusal is reported at the line, in reader->error. */
bool input_line_inject(struct text_reader *reader, const struct input_line *line, dohs_sim *sim);

#endif
