/* What the controllers that save no state share: running up to a safe stamp, but not so far ahead of GVT that
 * the lines and messages that wait for it pass the cap on memory. */
#ifndef DOHS_CONTROL_CAUTIOUS_H
#define DOHS_CONTROL_CAUTIOUS_H

#include "control/controller.h"

struct cautious {
    struct controller controller;
    stamp mark;   /* where the node was when it had last spent half of its allowance */
    size_t spent; /* since, in bytes */
};

/* limit is safe. Sets is_blocked if nothing more can run before it. */
size_t cautious_advance(struct cautious *cautious, stamp limit, size_t most);

#endif
