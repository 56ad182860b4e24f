/* Lets any thread, or a signal handler, look at a rank's nodes while they run, and keeps them from being
 * freed meanwhile. The nodes themselves never touch it. */
#ifndef DOHS_KERNEL_LOOKOUT_H
#define DOHS_KERNEL_LOOKOUT_H

#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>

struct lookout {
    atomic_bool is_open;
    atomic_uint visitors;
};

static inline void lookout_open(struct lookout *lookout)
{
    atomic_store(&lookout->is_open, true);
}

static inline void lookout_close(struct lookout *lookout)
{
    atomic_store(&lookout->is_open, false);
    while (atomic_load(&lookout->visitors))
        sched_yield();
}

/* Returns whether it is open. lookout_leave is due either way. */
static inline bool lookout_enter(struct lookout *lookout)
{
    atomic_fetch_add(&lookout->visitors, 1);
    return atomic_load(&lookout->is_open);
}

static inline void lookout_leave(struct lookout *lookout)
{
    atomic_fetch_sub(&lookout->visitors, 1);
}

#endif
