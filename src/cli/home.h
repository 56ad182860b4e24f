/* Where the bundled models and the headers are, for this copy of the program. */
#ifndef DOHS_CLI_HOME_H
#define DOHS_CLI_HOME_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

struct home {
    char models[PATH_MAX], include[PATH_MAX];
};

void home_find(struct home *home);

/* The names of the bundled models, sorted. None if the folder cannot be read. */
struct bundle {
    struct dirent **entries;
    size_t count;
};

struct bundle bundle_list(const struct home *home);
const char *bundle_name(const struct bundle *bundle, size_t index);
void bundle_free(struct bundle *bundle);

bool has_suffix(const char *text, const char *suffix);

#endif
