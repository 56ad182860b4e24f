/* The optimism window: how many events a node may have run between GVT and the one that it is about to run.
 *
 * Counting events needs no guess at the model's scale of time, and covers zero-time steps. Counting only
 * those before the next one keeps a timer that fired far ahead from holding up the work near GVT.
 *
 * Waiting costs a node that is ahead nothing, since the run goes at the pace of the one behind. So the window
 * grows when the node had to wait although it was furthest behind or all were waiting, for then the wait was
 * only for GVT itself, or when running ahead proves free. Otherwise it shrinks while work is undone. */
#ifndef DOHS_TW_WINDOW_H
#define DOHS_TW_WINDOW_H

#include "devs/stamp.h"

#include <stddef.h>

enum { WINDOW_MARKS = 32 };

struct window {
    size_t size;
    size_t mark_count;
    struct mark {
        stamp at;
        size_t events;         /* run at or before at, and not counted in an earlier mark */
    } marks[WINDOW_MARKS + 1]; /* by stamp */

    /* Since the size was last judged. */
    size_t executed;
    uint64_t undone_before;
    bool has_stalled;
    bool has_held_others_up; /* stalled while it was the furthest behind */

    bool has_stalled_this_round;
    bool is_mostly_idle; /* the controller keeps this current */
};

void window_init(struct window *window);
/* The first stamp outside the window. */
stamp window_edge(const struct window *window);
/* After a burst that ended at last. undone counts all of the node's events that were ever undone. */
void window_record(struct window *window, stamp last, size_t events, uint64_t undone);
void window_stall(struct window *window);
/* is_last: this node was furthest behind, or else every node was waiting. */
void window_slide(struct window *window, stamp gvt, bool is_last);

#endif
