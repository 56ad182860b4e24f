/* What a run is to do. Fixed before the nodes start, and shared by all of a rank's. */
#ifndef DOHS_KERNEL_PLAN_H
#define DOHS_KERNEL_PLAN_H

#include "control/controller.h"

enum { MAX_CONTROLLERS = 256 };

struct plan {
    struct directory directory;
    uint32_t ranks, threads;
    uint64_t seed;
    double until;
    uint32_t max_steps;
    size_t memory;                                              /* per node */
    const struct controller_type *controllers[MAX_CONTROLLERS]; /* dealt to the nodes in turn */
    uint32_t controller_count;
    bool measures_time, measures_load;

    dohs_log_callback *on_log;
    void *log_user;
    dohs_progress_callback *on_progress;
    void *progress_user;
};

#endif
