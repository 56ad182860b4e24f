/* What the steps of one partitioning share. */
#ifndef DOHS_KERNEL_PARTITION_JOB_H
#define DOHS_KERNEL_PARTITION_JOB_H

#include "kernel/load.h"

struct partition_job {
    const struct model *model;
    uint32_t ranks, threads, nodes;
    struct load load; /* all zeroes without a load file; else no atomic model's time is 0 */
    struct pool pool; /* jumps out of the job when memory runs out, and is freed with it */
    struct error *error;
    uint16_t *controller_of; /* the request's */
};

/* Zeroed. count may be 0. */
static inline void *job_array(struct partition_job *job, size_t count, size_t item_size)
{
    return pool_take_zeroed(&job->pool, (count + 1) * item_size);
}

static inline void job_release(struct partition_job *job, void *array, size_t count, size_t item_size)
{
    pool_give(&job->pool, array, (count + 1) * item_size);
}

static inline double job_work(const struct partition_job *job, uint32_t id)
{
    return job->load.nanoseconds ? (double)job->load.nanoseconds[id] : 1;
}

bool load_read(struct partition_job *job, const char *path);
bool partition_read(struct partition_job *job, const char *path, uint32_t *node_of);

/* Balanced runs of the depth-first order. */
void partition_by_hierarchy(struct partition_job *job, uint32_t *node_of);
/* By METIS on the coupling graph. False if METIS failed. */
bool partition_by_graph(struct partition_job *job, uint32_t *node_of);

/* An estimate of a run's time, where 1 is perfect balance with no message between nodes. */
double partition_cost(struct partition_job *job, const uint32_t *node_of);

#endif
