/* --params: files of name=value lines. */
#ifndef DOHS_CLI_PARAMS_H
#define DOHS_CLI_PARAMS_H

#include "base/table.h"
#include "cli/options.h"
#include "cli/ranks.h"

/* All zeroes at first. */
struct params {
    void *packed; /* the assignments, each with its NUL */
    size_t size;
    struct pool pool;
    struct params_line *lines; /* on rank 0 */
    size_t line_count, line_capacity;
};

/* Adds to options->assignments what the command line neither sets nor sweeps. Rank 0 reads; collective. */
bool params_read(struct params *params, struct options *options, const struct ranks *ranks,
                 struct error *error);
/* If the model refused a value that came from a file, puts the file and the line before its reason. */
void params_blame(const struct params *params, struct error *error);
void params_free(struct params *params);

#endif
