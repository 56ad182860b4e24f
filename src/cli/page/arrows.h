/* A model's couplings, as arrows between the boxes of an outline. Equal arrows are merged. */
#ifndef DOHS_CLI_PAGE_ARROWS_H
#define DOHS_CLI_PAGE_ARROWS_H

#include "cli/page/outline.h"

enum { MOST_ARROWS = 3000 };

struct arrow_end {
    size_t box;
    const char *port; /* NULL at a run of siblings, whose ports may differ */
    bool is_output;
};

struct arrow {
    struct arrow_end from, to;
};

struct arrows {
    size_t count;
    bool has_more; /* than there was room for */
    struct arrow list[MOST_ARROWS];
};

/* NULL without memory. The caller frees it. */
struct arrows *arrows_find(const struct outline *outline);

int arrow_end_compare(const struct arrow_end *a, const struct arrow_end *b);

#endif
