/* Commands that repeat a job, or one run of a study. A study starts each run from these very words. */
#ifndef DOHS_CLI_STUDY_COMMAND_H
#define DOHS_CLI_STUDY_COMMAND_H

#include "cli/study/grid.h"

#include <jansson.h>

struct command {
    char **words; /* ends with NULL, as argv does */
    int count;
    bool lacks_memory;
};

/* With the options of these roles. command_free is due. */
struct command command_for_run(const struct options *options, unsigned roles, const struct grid *grid,
                               uint64_t run);
void command_free(struct command *command);

/* Quoted for a POSIX shell, in a block to free; NULL without memory. */
char *command_to_repeat(const struct options *options, const struct grid *grid, uint64_t run);

/* Of a report: gives the same results on any layout, and needs no parameter file. */
json_t *command_value(const struct options *options);

#endif
