#include "kernel/partition.h"

#include "kernel/partition/job.h"

#include <string.h>

/* The share of a run's estimated time that METIS must save. Runs of the hierarchy keep neighbours together
 * in memory and under one p-coordinator, which the estimate does not see. */
#define CLEAR_GAIN 0.03

static void improve_by_graph(struct partition_job *job, uint32_t *node_of)
{
    double to_beat = partition_cost(job, node_of) * (1 - CLEAR_GAIN);
    if (to_beat <= 1)
        return;
    uint32_t *candidate = job_array(job, job->model->atomics, sizeof *candidate);
    if (partition_by_graph(job, candidate) && partition_cost(job, candidate) < to_beat)
        memcpy(node_of, candidate, job->model->atomics * sizeof *node_of);
}

static void partition_automatically(struct partition_job *job, uint32_t *node_of)
{
    const struct model *model = job->model;
    if (model->atomics == 0)
        return;
    if (job->nodes == 1) {
        memset(node_of, 0, model->atomics * sizeof *node_of);
        return;
    }
    partition_by_hierarchy(job, node_of);
    bool all_alike = model->leaf_count == 1 && !job->load.nanoseconds;
    if (!all_alike && model->atomics > job->nodes)
        improve_by_graph(job, node_of);
}

static bool run_job(struct partition_job *job, const struct partition_request *request, uint32_t *node_of)
{
    if (strcmp(request->method, "auto") == 0) {
        if (request->load_path && !load_read(job, request->load_path))
            return false;
        partition_automatically(job, node_of);
        return true;
    }
    if (request->load_path)
        return error_set(job->error, DOHS_USAGE, "a load file weighs only the partition 'auto', not '%s'",
                         request->method);
    if (strcmp(request->method, "scatter") != 0)
        return partition_read(job, request->method, node_of);
    for (uint32_t id = 0; id < job->model->atomics; id++)
        node_of[id] = id % job->nodes;
    return true;
}

static bool run_guarded(struct partition_job *job, const struct partition_request *request, uint32_t *node_of)
{
    if (setjmp(*job->pool.exhausted))
        return error_no_memory(job->error);
    return run_job(job, request, node_of);
}

bool partition_model(const struct model *model, const struct partition_request *request, uint32_t *node_of,
                     struct error *error)
{
    jmp_buf exhausted;
    struct partition_job job = {.model = model,
                                .ranks = request->ranks,
                                .threads = request->threads,
                                .nodes = request->ranks * request->threads,
                                .controller_of = request->controller_of,
                                .pool.exhausted = &exhausted,
                                .error = error};
    bool done = run_guarded(&job, request, node_of);
    pool_fini(&job.pool);
    return done;
}
