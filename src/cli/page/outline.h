/* As much of a model's hierarchy as a picture has room for, taken level by level from the root. */
#ifndef DOHS_CLI_PAGE_OUTLINE_H
#define DOHS_CLI_PAGE_OUTLINE_H

#include "base/error.h"

/* One component or, where room is short, a run of siblings. */
struct box {
    const dohs_component *first, *last;
    size_t siblings, atomics;
    size_t parent, first_child, child_count; /* positions in the outline; no children unless it is open */
};

/* The root is first, and its own parent. */
struct outline {
    struct box *boxes; /* the caller frees them */
    size_t count;
};

bool outline_make(struct outline *outline, const dohs_component *root, size_t most_boxes, size_t most_levels);

/* Whether it holds components that have no box of their own. */
bool box_is_folded(const struct box *box);

#endif
