/* Input that is all known before the run: a file's lines, on every rank. */
#ifndef DOHS_CLI_INPUT_SCRIPT_H
#define DOHS_CLI_INPUT_SCRIPT_H

#include "cli/input/line.h"
#include "cli/ranks.h"

struct script {
    const char *name; /* for messages */
    struct pool pool;
    struct input_line *lines; /* each with its time */
    size_t count;
};

/* Collective. Rank 0 reads the path, or standard input for "-", to its end. script_free is due either way. */
bool script_read(struct script *script, const char *path, const struct ranks *ranks, struct error *error);
void script_free(struct script *script);

/* Injects the lines from first on. */
bool script_inject(const struct script *script, size_t first, dohs_sim *sim, struct error *error);

const char *input_name(const char *path);

#endif
