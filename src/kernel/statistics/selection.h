/* The components that a list of patterns names. An array stands for each of its members. */
#ifndef DOHS_KERNEL_STATISTICS_SELECTION_H
#define DOHS_KERNEL_STATISTICS_SELECTION_H

#include "devs/model.h"

struct selected {
    const dohs_component *component;
    uint32_t first, count;        /* its atomic models */
    const struct selected *outer; /* the nearest that holds it */
};

/* By priority, and outer before inner. All zeroes is an empty one. */
struct selection {
    struct selected *items;
    size_t count, capacity;
};

/* It lives in the model's pool. purpose completes "cannot ..." in a complaint. patterns may be NULL. */
bool selection_make(struct selection *selection, struct model *model, const char *patterns,
                    const char *purpose, struct error *error);
/* The innermost that holds this atomic model; NULL if none does. */
const struct selected *selection_find(const struct selection *selection, uint32_t id);
/* As model_path_of. */
size_t selected_path(const struct selected *selected, char *text, size_t size);

#endif
