/* Finds what a function did wrong, and puts it into words that follow the function's name. */
#ifndef DOHS_KERNEL_CHECK_VERDICT_H
#define DOHS_KERNEL_CHECK_VERDICT_H

#include "kernel/check/picture.h"

enum { VERDICT_SIZE = 768 };

/* Empty while nothing is wrong. The first finding stays. */
struct verdict {
    char text[VERDICT_SIZE];
};

/* The memory in the picture must be as it was, now that the function has been undone. */
void verdict_on_undoing(struct verdict *verdict, const struct picture *before, bool is_transition);
/* Two runs must have the same results. Unless is_strict, that leaves out the bytes that may be padding. */
void verdict_on_repeating(struct verdict *verdict, const struct model *model, const struct picture *first,
                          const struct picture *second, bool is_strict);

#endif
