/* Writes beside a file and renames at the end, so that a failure leaves the old file whole. A device, a pipe
 * or a standard stream is written directly. A call that fails leaves the cause in errno. */
#ifndef DOHS_BASE_DRAFT_H
#define DOHS_BASE_DRAFT_H

#include <stdbool.h>
#include <sys/stat.h>

struct draft {
    int descriptor;
    char *name;   /* NULL when writing directly */
    char *target; /* with links followed, so that a link stays a link */
};

/* If it succeeds, write to the descriptor and then call draft_commit or draft_abandon. */
bool draft_open(struct draft *draft, const char *path);
bool draft_commit(struct draft *draft);
void draft_abandon(struct draft *draft); /* keeps errno */

/* Whether draft_open would succeed. Changes nothing. */
bool draft_is_possible(const char *path);

/* The descriptor, 1 or 2, that is open on this file, or -1. */
int standard_stream(const struct stat *file);

#endif
