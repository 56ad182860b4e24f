/* Node 0's scribe takes every node's committed effects, and lets them out in the one fixed order. */
#ifndef DOHS_KERNEL_SCRIBE_H
#define DOHS_KERNEL_SCRIBE_H

#include "kernel/outcome.h"
#include "kernel/plan.h"

struct scribe {
    struct message *arrived; /* in no order */
    struct message *waiting; /* sorted */
    double end_time;         /* which the lines of finish carry */
    char *path;
    size_t path_capacity;
    const struct plan *plan;
    struct outcome *outcome;
    struct pool *pool;
    struct error *error;
};

/* Everything before bound has arrived. Nothing comes out after a failure. Returns false if the host's
 * callback refused a line or an output. */
bool scribe_publish(struct scribe *scribe, stamp bound);

#endif
