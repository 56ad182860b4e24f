/* Paths and patterns, as files spell them, and the components that they name. */
#ifndef DOHS_KERNEL_PARTITION_PATTERN_H
#define DOHS_KERNEL_PARTITION_PATTERN_H

#include "kernel/partition/text.h"

enum { WILDCARD = '\x01' }; /* an unescaped '*'; no name or line holds a control character */

/* What stands between two slashes. */
struct segment {
    char name[2 * MAX_NAME_SIZE + 2];
    size_t length;
    bool wild;
    bool indexed;
    uint32_t first, last, step; /* last is OPEN_RANGE for "to the end" */
};

#define OPEN_RANGE UINT32_MAX

/* Reads the segment at *text and moves on; *text becomes NULL after the last. Complains through reader. */
bool segment_read(struct text_reader *reader, const char **text, struct segment *segment);

/* Reads "*", "7", "0-511" or "512-", then perhaps ":step", and moves on. False if it is none of them. */
bool segment_read_range(const char **at, struct segment *segment);

struct component_set {
    const dohs_component **items;
    size_t count, capacity;
};

struct matcher {
    const struct model *model;
    struct text_reader *reader;
    struct pool *pool;
    uint64_t steps_left; /* over all the patterns of a file */
    struct component_set found, spare;
    struct segment last; /* holds the range of indices, if any */
};

/* Fills found and last. It is an error to match nothing. */
bool pattern_match(struct matcher *matcher, const char *pattern);
/* Counts work against steps_left, and complains when there are none. */
bool pattern_spend(struct matcher *matcher, uint64_t steps);

#endif
