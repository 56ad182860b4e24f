/* What a run is to do. It is shared by all of a rank's nodes, and changes only between slices. */
#ifndef DOHS_KERNEL_PLAN_H
#define DOHS_KERNEL_PLAN_H

#include "control/controller.h"
#include "kernel/lookout.h"
#include "kernel/pace/pacer.h"

#include <stdatomic.h>

enum { MAX_CONTROLLERS = 256 };

struct plan {
    struct directory directory;
    uint32_t ranks, threads;
    uint64_t seed;
    uint32_t max_steps;
    size_t memory;                                              /* per node */
    const struct controller_type *controllers[MAX_CONTROLLERS]; /* dealt to the nodes in turn */
    uint32_t controller_count;
    const uint16_t *controller_of; /* overrides them: as in struct partition_request */
    bool measures_time, measures_load;

    struct pace pace;
    struct lateness *lateness; /* node 0's to change */

    bool resumes; /* the nodes skip init, since a checkpoint will fill them */

    double until;                      /* of this slice */
    bool with_outputs;                 /* it also runs the first phase of that time */
    bool finishes;                     /* unless it is interrupted */
    const atomic_bool *is_interrupted; /* the one thing that may change at any time */
    struct lookout *lookout;
    struct recorder *recorder; /* node 0's to change */

    dohs_output_callback *on_output;
    void *output_user;
    dohs_log_callback *on_log;
    void *log_user;
    dohs_progress_callback *on_progress;
    void *progress_user;
    uint64_t progress_nanoseconds; /* only thread 0 may look, since its callback may change it */
};

/* The first phase that this slice leaves alone. */
static inline stamp plan_end(const struct plan *plan)
{
    return plan->with_outputs ? stamp_at(plan->until, 0) | 1 : stamp_before(plan->until);
}

static inline const struct controller_type *plan_controller(const struct plan *plan, uint32_t node)
{
    if (plan->controller_of && plan->controller_of[node])
        return controller_at(plan->controller_of[node] - 1U);
    return plan->controllers[node % plan->controller_count];
}

/* NULL if none has that name; the error then lists them. */
const struct controller_type *find_controller(const char *name, size_t length, struct error *error);

#endif
