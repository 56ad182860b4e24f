/* Writing to a pipe, a socket or a terminal whose reader must not hold up a checkpoint. Once the run has been
 * asked to stop, what the reader does not take in time is kept, to be saved with the run. */
#ifndef DOHS_CLI_BACKLOG_H
#define DOHS_CLI_BACKLOG_H

#include "cli/ranks.h"

/* Starts as all zeroes, apart from ranks. */
struct backlog {
    const struct ranks *ranks;
    uint64_t deadline;
    char *bytes;
    size_t size, capacity;
};

/* On failure, errno says why. */
bool backlog_write(struct backlog *backlog, int descriptor, const char *bytes, size_t size);
void backlog_free(struct backlog *backlog);

#endif
