/* Whole lines from a pipe or a terminal, as they come and without waiting. */
#ifndef DOHS_CLI_INPUT_TAP_H
#define DOHS_CLI_INPUT_TAP_H

#include "cli/input/line.h"

/* A line that fills it is handed over cut short, and is then still long enough to be refused. */
enum { TAP_SIZE = 2 * MAX_INPUT_LINE };

struct tap {
    int descriptor;      /* -1 once nothing more can come */
    const char *fifo;    /* a named pipe that may have another writer; else NULL */
    bool has_ended;      /* once at least */
    bool is_skipping;    /* the rest of a line that was too long */
    bool follows_return; /* so a line feed ends no line */
    size_t size;
    char bytes[TAP_SIZE];
};

/* Whether the path, or "-", is read as it comes. */
bool tap_suits(const char *path);
bool tap_open(struct tap *tap, const char *path, struct error *error);
void tap_close(struct tap *tap);

/* Reads what is there, waiting this long at most. Returns whether tap_take has news: lines, or the end. */
bool tap_listen(struct tap *tap, int milliseconds);
/* Moves the whole lines to text, with a NUL after them, and returns their size. */
size_t tap_take(struct tap *tap, char text[TAP_SIZE + 1]);

#endif
