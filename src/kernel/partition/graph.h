/* An undirected graph of work and traffic, as compressed rows, and the steps from a model to its cut. */
#ifndef DOHS_KERNEL_PARTITION_GRAPH_H
#define DOHS_KERNEL_PARTITION_GRAPH_H

#include "kernel/partition/job.h"

struct arc {
    uint32_t to;
    float traffic;
};

/* Vertex v has arcs[row[v]] up to arcs[row[v + 1]]: none to itself, and no two to one neighbour. */
struct graph {
    uint32_t vertices;
    double *work;
    size_t *row;
    struct arc *arcs;
};

struct edge {
    uint32_t from, to;
    float traffic;
};

/* All zeroes is an empty list. */
struct edge_list {
    struct edge *edges;
    size_t count, capacity;
};

/* Drops an edge from a vertex to itself. */
void edge_list_add(struct partition_job *job, struct edge_list *list, uint32_t from, uint32_t to,
                   double traffic);
/* Gives a graph that has its vertices these edges, adding up parallel ones, and frees the list. */
void graph_connect(struct partition_job *job, struct graph *graph, struct edge_list *list);

/* Both set vertex_of for each atomic model. */
struct graph graph_of_couplings(struct partition_job *job, uint32_t *vertex_of);
/* Merges neighbours until METIS will be quick. */
void graph_coarsen(struct partition_job *job, struct graph *graph, uint32_t *vertex_of);

/* Enough vertices for a node that a cut between them can be balanced. */
enum { VERTICES_PER_NODE = 64 };

#endif
