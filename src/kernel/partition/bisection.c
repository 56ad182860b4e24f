/* Halves the graph again and again, between ranks for as long as a part has several, then between threads. */
#include "kernel/partition/graph.h"
#include "kernel/partition/metis_call.h"

/* METIS sums weights in 32 bits, so those of each part are scaled to this total. */
#define WEIGHT_TOTAL 0x1p26

enum { MOST_ARCS = 1 << 28, IMBALANCE = 20 /* thousandths, over all the halvings */ };

struct bisection {
    const struct partition_job *job;
    const struct graph *graph;
    int imbalance;
    uint32_t *node_of; /* by vertex: the first node of the part that it is in so far */
    idx_t *position;   /* by vertex: its number within that part */
    idx_t *side;
    struct metis_graph part;
};

/* Some vertices, and the nodes that they are to be shared among. */
struct part {
    uint32_t *vertices;
    uint32_t count;
    uint32_t first_node, nodes;
};

static void extract(struct bisection *bisection, struct part part)
{
    const struct graph *graph = bisection->graph;
    double work = DBL_MIN * WEIGHT_TOTAL;
    double traffic = work;
    for (uint32_t i = 0; i < part.count; i++) {
        uint32_t vertex = part.vertices[i];
        bisection->position[vertex] = (idx_t)i;
        work += graph->work[vertex];
        for (size_t at = graph->row[vertex]; at < graph->row[vertex + 1]; at++)
            traffic += graph->arcs[at].traffic;
    }
    struct metis_graph *out = &bisection->part;
    out->vertices = (idx_t)part.count;
    idx_t arcs = 0;
    for (uint32_t i = 0; i < part.count; i++) {
        uint32_t vertex = part.vertices[i];
        out->work[i] = 1 + (idx_t)(graph->work[vertex] / work * WEIGHT_TOTAL);
        for (size_t at = graph->row[vertex]; at < graph->row[vertex + 1]; at++) {
            struct arc arc = graph->arcs[at];
            if (bisection->node_of[arc.to] != part.first_node)
                continue;
            out->neighbours[arcs] = bisection->position[arc.to];
            out->traffic[arcs++] = 1 + (idx_t)(arc.traffic / traffic * WEIGHT_TOTAL);
        }
        out->row[i + 1] = arcs;
    }
}

/* Moves the vertices of side 0 to the front, and counts them. */
static uint32_t separate(const idx_t *side, struct part part)
{
    uint32_t front = 0;
    for (uint32_t i = 0; i < part.count; i++)
        if (side[i] == 0) {
            uint32_t vertex = part.vertices[i];
            part.vertices[i] = part.vertices[front];
            part.vertices[front++] = vertex;
        }
    return front;
}

static bool divide(struct bisection *bisection, struct part part)
{
    if (part.nodes == 1 || part.count < 2)
        return true;
    uint32_t unit = part.nodes > bisection->job->threads ? bisection->job->threads : 1;
    uint32_t nodes = part.nodes / unit / 2 * unit;
    extract(bisection, part);
    if (!metis_bisect(&bisection->part, (double)nodes / part.nodes, bisection->imbalance, bisection->side))
        return false;
    uint32_t count = separate(bisection->side, part);
    struct part low = {part.vertices, count, part.first_node, nodes};
    struct part high = {part.vertices + count, part.count - count, part.first_node + nodes,
                        part.nodes - nodes};
    for (uint32_t i = 0; i < high.count; i++)
        bisection->node_of[high.vertices[i]] = high.first_node;
    return divide(bisection, low) && divide(bisection, high);
}

bool partition_by_graph(struct partition_job *job, uint32_t *node_of)
{
    uint32_t *vertex_of = node_of;
    struct graph graph = graph_of_couplings(job, vertex_of);
    graph_coarsen(job, &graph, vertex_of);
    size_t arcs = graph.row[graph.vertices];
    if (arcs > MOST_ARCS)
        return false;
    struct bisection bisection = {.job = job,
                                  .graph = &graph,
                                  .imbalance = 1 + (int)(IMBALANCE / (1 + log2(job->nodes))),
                                  .node_of = job_array(job, graph.vertices, sizeof(uint32_t)),
                                  .position = job_array(job, graph.vertices, sizeof(idx_t)),
                                  .side = job_array(job, graph.vertices, sizeof(idx_t)),
                                  .part = {.row = job_array(job, (size_t)graph.vertices + 1, sizeof(idx_t)),
                                           .work = job_array(job, graph.vertices, sizeof(idx_t)),
                                           .neighbours = job_array(job, arcs, sizeof(idx_t)),
                                           .traffic = job_array(job, arcs, sizeof(idx_t))}};
    struct part all = {job_array(job, graph.vertices, sizeof(uint32_t)), graph.vertices, 0, job->nodes};
    for (uint32_t vertex = 0; vertex < graph.vertices; vertex++)
        all.vertices[vertex] = vertex;
    if (!divide(&bisection, all))
        return false;
    for (uint32_t id = 0; id < job->model->atomics; id++)
        node_of[id] = bisection.node_of[vertex_of[id]];
    return true;
}
