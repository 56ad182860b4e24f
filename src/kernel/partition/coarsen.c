/* METIS halves a graph at each level, which takes seconds at a million vertices. Growing clusters breadth
 * first gets it down to thousands in one pass, for a cut that is a little longer. */
#include "kernel/partition/graph.h"

enum { QUICK_VERTICES = 16384, QUICK_ARCS = 1 << 18, LEAST_SHRINKAGE = 4 };

/* Clusters count from 1, so that 0 is none. */
struct clustering {
    const struct graph *graph;
    double limit; /* of a cluster's work */
    uint32_t count;
    uint32_t *cluster_of;
    uint32_t *members; /* of the cluster that is growing */
    double *work;
    uint32_t *annex; /* where the scraps next to each cluster go once it is full */
};

struct growth {
    uint32_t members;
    uint32_t neighbour; /* the cluster that it has the heaviest edge to */
    float tie;          /* that edge's traffic */
    double work;
};

static void admit(struct clustering *clustering, struct growth *growth, uint32_t vertex)
{
    clustering->cluster_of[vertex] = clustering->count + 1;
    clustering->members[growth->members++] = vertex;
    growth->work += clustering->graph->work[vertex];
}

/* Follows only a vertex's heavier edges, so that the light ones are left to be cut. */
static void admit_neighbours(struct clustering *clustering, struct growth *growth, uint32_t vertex)
{
    const struct graph *graph = clustering->graph;
    const struct arc *first = graph->arcs + graph->row[vertex];
    const struct arc *end = graph->arcs + graph->row[vertex + 1];
    float heaviest = 0;
    for (const struct arc *arc = first; arc < end; arc++)
        heaviest = arc->traffic > heaviest ? arc->traffic : heaviest;
    for (const struct arc *arc = first; arc < end; arc++) {
        uint32_t cluster = clustering->cluster_of[arc->to];
        if (!cluster) {
            if (2 * arc->traffic >= heaviest && growth->work + graph->work[arc->to] <= clustering->limit)
                admit(clustering, growth, arc->to);
        } else if (cluster <= clustering->count && arc->traffic > growth->tie) {
            growth->neighbour = cluster;
            growth->tie = arc->traffic;
        }
    }
}

/* A scrap joins its neighbour, or else other scraps of that neighbour: the rays of a star, say. */
static uint32_t choose_home(struct clustering *clustering, const struct growth *growth)
{
    if (growth->work > clustering->limit / 2)
        return ++clustering->count;
    if (growth->neighbour && clustering->work[growth->neighbour] + growth->work <= 2 * clustering->limit)
        return growth->neighbour;
    uint32_t *annex = &clustering->annex[growth->neighbour];
    if (!*annex || clustering->work[*annex] + growth->work > clustering->limit)
        *annex = ++clustering->count;
    return *annex;
}

static void grow_cluster(struct clustering *clustering, uint32_t seed)
{
    struct growth growth = {0};
    admit(clustering, &growth, seed);
    for (uint32_t next = 0; next < growth.members && growth.work < clustering->limit; next++)
        admit_neighbours(clustering, &growth, clustering->members[next]);
    uint32_t home = choose_home(clustering, &growth);
    clustering->work[home] += growth.work;
    for (uint32_t i = 0; i < growth.members; i++)
        clustering->cluster_of[clustering->members[i]] = home;
}

static struct graph contract(struct partition_job *job, const struct clustering *clustering)
{
    const struct graph *graph = clustering->graph;
    struct graph coarse = {.vertices = clustering->count, .work = clustering->work + 1};
    struct edge_list edges = {0};
    for (uint32_t vertex = 0; vertex < graph->vertices; vertex++)
        for (size_t at = graph->row[vertex]; at < graph->row[vertex + 1]; at++)
            if (graph->arcs[at].to > vertex)
                edge_list_add(job, &edges, clustering->cluster_of[vertex] - 1,
                              clustering->cluster_of[graph->arcs[at].to] - 1, graph->arcs[at].traffic);
    graph_connect(job, &coarse, &edges);
    return coarse;
}

static void coarsen_to(struct partition_job *job, struct graph *graph, uint32_t *vertex_of, size_t target)
{
    struct clustering clustering = {.graph = graph,
                                    .cluster_of = job_array(job, graph->vertices, sizeof(uint32_t)),
                                    .members = job_array(job, graph->vertices, sizeof(uint32_t)),
                                    .work = job_array(job, (size_t)graph->vertices + 1, sizeof(double)),
                                    .annex = job_array(job, (size_t)graph->vertices + 1, sizeof(uint32_t))};
    for (uint32_t vertex = 0; vertex < graph->vertices; vertex++)
        clustering.limit += graph->work[vertex];
    clustering.limit /= (double)target;
    for (uint32_t vertex = 0; vertex < graph->vertices; vertex++)
        if (!clustering.cluster_of[vertex])
            grow_cluster(&clustering, vertex);
    for (uint32_t id = 0; id < job->model->atomics; id++)
        vertex_of[id] = clustering.cluster_of[vertex_of[id]] - 1;
    *graph = contract(job, &clustering);
}

void graph_coarsen(struct partition_job *job, struct graph *graph, uint32_t *vertex_of)
{
    size_t fewest = (size_t)job->nodes * VERTICES_PER_NODE;
    size_t target = fewest > QUICK_VERTICES ? fewest : QUICK_VERTICES;
    if (graph->vertices > LEAST_SHRINKAGE * target)
        coarsen_to(job, graph, vertex_of, target);
    /* A graph with little locality keeps most of its edges until it has very few vertices. */
    if (graph->row[graph->vertices] > QUICK_ARCS && graph->vertices > LEAST_SHRINKAGE * fewest)
        coarsen_to(job, graph, vertex_of, fewest);
}
