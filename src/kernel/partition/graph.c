#include "kernel/partition/graph.h"

void edge_list_add(struct partition_job *job, struct edge_list *list, uint32_t from, uint32_t to,
                   double traffic)
{
    if (from == to)
        return;
    if (list->count == list->capacity)
        list->edges =
            pool_grow(&job->pool, list->edges, sizeof *list->edges, &list->capacity, list->count + 1);
    list->edges[list->count++] = (struct edge){from, to, (float)traffic};
}

static void merge_parallel_arcs(struct partition_job *job, struct graph *graph)
{
    /* One past where the latest arc to each vertex was kept. */
    size_t *latest = job_array(job, graph->vertices, sizeof *latest);
    size_t kept = 0;
    for (uint32_t vertex = 0; vertex < graph->vertices; vertex++) {
        size_t first = graph->row[vertex];
        graph->row[vertex] = kept;
        for (size_t at = first; at < graph->row[vertex + 1]; at++) {
            struct arc arc = graph->arcs[at];
            if (latest[arc.to] > graph->row[vertex]) {
                graph->arcs[latest[arc.to] - 1].traffic += arc.traffic;
            } else {
                graph->arcs[kept++] = arc;
                latest[arc.to] = kept;
            }
        }
    }
    graph->row[graph->vertices] = kept;
    job_release(job, latest, graph->vertices, sizeof *latest);
}

void graph_connect(struct partition_job *job, struct graph *graph, struct edge_list *list)
{
    size_t *row = graph->row = job_array(job, (size_t)graph->vertices + 1, sizeof *row);
    graph->arcs = job_array(job, 2 * list->count, sizeof *graph->arcs);
    for (size_t i = 0; i < list->count; i++) {
        row[list->edges[i].from]++;
        row[list->edges[i].to]++;
    }
    /* Each row starts at its end, and is filled backward. */
    for (uint32_t vertex = 0; vertex < graph->vertices; vertex++)
        row[vertex + 1] += row[vertex];
    for (size_t i = 0; i < list->count; i++) {
        struct edge edge = list->edges[i];
        graph->arcs[--row[edge.from]] = (struct arc){edge.to, edge.traffic};
        graph->arcs[--row[edge.to]] = (struct arc){edge.from, edge.traffic};
    }
    if (list->edges)
        pool_give(&job->pool, list->edges, list->capacity * sizeof *list->edges);
    *list = (struct edge_list){0};
    merge_parallel_arcs(job, graph);
}
