#include "cli/study/cores.h"

#include "kernel/placement.h"

#include <sched.h>
#include <stdlib.h>

bool cores_share(struct cores *cores, unsigned threads, const struct ranks *ranks, struct error *error)
{
    *cores = (struct cores){.threads = threads};
    if (ranks->size == 1 && threads == 1)
        return true;
    struct seat mine, *seats = calloc((size_t)ranks->size, sizeof *seats);
    if (seats)
        cores->placement = placement_create(&mine, error);
    else
        error_no_memory(error);
    if (ranks_agree(ranks, error)) {
        ranks_gather_all(ranks, &mine, sizeof mine, seats);
        if (threads == DOHS_ALL_CORES)
            cores->threads = placement_share(seats, (uint32_t)ranks->size);
        placement_plan(cores->placement, seats, (uint32_t)ranks->size, (uint32_t)ranks->rank, cores->threads);
    }
    free(seats);
    return error->status == DOHS_OK;
}

void cores_free(struct cores *cores)
{
    placement_destroy(cores->placement);
}

/* It only ever narrows: with HWLOC_XMLFILE set, hwloc knows nothing of the cpuset that the job was given. */
void cores_confine(const struct cores *cores, uint32_t first, uint32_t count)
{
    cpu_set_t allowed, set;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    CPU_ZERO(&set);
    for (uint32_t thread = first; thread < first + count; thread++) {
        int cpu = cores->placement ? placement_cpu(cores->placement, thread) : -1;
        if (cpu < 0 || cpu >= CPU_SETSIZE || !CPU_ISSET((size_t)cpu, &allowed))
            return;
        CPU_SET((size_t)cpu, &set);
    }
    (void)sched_setaffinity(0, sizeof set, &set);
}
