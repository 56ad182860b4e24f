/* The one call into METIS, which undoes what METIS does to the process. */
#ifndef DOHS_KERNEL_PARTITION_METIS_CALL_H
#define DOHS_KERNEL_PARTITION_METIS_CALL_H

#include <metis.h>
#include <stdbool.h>

struct metis_graph {
    idx_t vertices; /* at least 2 */
    idx_t *row, *neighbours, *work, *traffic;
};

/* Sets each vertex's side to 0 or 1. Side 0 gets this share of the work, to within imbalance thousandths. */
bool metis_bisect(struct metis_graph *graph, double share, int imbalance, idx_t *side);

#endif
