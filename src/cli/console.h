/* Standard output or the log, and the progress line that must keep out of its way. Only rank 0 uses it. */
#ifndef DOHS_CLI_CONSOLE_H
#define DOHS_CLI_CONSOLE_H

#include "base/error.h"
#include "base/spelling.h"
#include "cli/backlog.h"
#include "cli/log_file.h"
#include "cli/page/timeline.h"
#include "cli/progress.h"

#include <stdio.h>

enum { CONSOLE_BUFFER_SIZE = 64 * 1024 };

/* Must not move while it is open. */
struct console {
    FILE *out;           /* a write to it needs no check: console_flush reports the first that failed */
    int failure;         /* an errno value */
    struct log_file log; /* while it is open, out leads there */
    struct backlog backlog;
    struct progress progress;
    struct timeline timeline;
    double time; /* of the latest line: many lines share one, and spelling it is the costly part */
    char time_text[REAL_TEXT_SIZE];
    char buffer[CONSOLE_BUFFER_SIZE];
};

bool console_open(struct console *console, struct error *error);
void console_close(struct console *console);

/* Makes the console the destination of the lines of a run. */
void console_follow(struct console *console, dohs_sim *sim, const dohs_progress *origin, double until);
/* For the progress callback. It also lets the lines out, and returns non-zero if that fails. */
int console_show_progress(struct console *console, const dohs_progress *now);

/* Also erases the progress line, so that a message can follow. */
bool console_flush(struct console *console, struct error *error);

/* For a run that can be saved: see backlog.h. */
void console_allow_backlog(struct console *console, const struct ranks *ranks);

/* Before a save. Afterwards every line so far is durable in the log, with its reader, or in the backlog. */
bool console_sync(struct console *console, struct log_mark *mark, struct error *error);

/* Completes the log, if there is one, and turns to standard output. */
void console_end_log(struct console *console, struct error *error);

/* Writes line breaks as \n and \r, so that text cannot pass for a line of its own.
 * length is that of the whole text, or leaves out a final line break. */
void put_on_one_line(FILE *out, const char *text, size_t length);

#endif
