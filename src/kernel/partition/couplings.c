/* Builds the graph from measured traffic, or else from the routes.
 *
 * From routes its size is that of the model's description, never senders times receivers. An array becomes
 * a few slices, since nothing tells its members apart. A hub, which is a vertex without work, stands for all
 * the slices of an array, and for all the receivers of a wide route that several ports share. */
#include "kernel/partition/graph.h"

enum { WIDE_ROUTE = 8 }; /* spans */

struct builder {
    struct partition_job *job;
    struct graph graph;
    size_t capacity;
    struct edge_list edges;
    uint32_t *vertex_of;
    struct table wide_routes;
    double *hub_traffic; /* by slice or hub */
};

struct wide_route {
    uint32_t ports;
    uint32_t hub; /* 0 until it has one; vertex 0 is always a slice */
    double traffic;
};

static uint32_t add_vertex(struct builder *builder)
{
    struct graph *graph = &builder->graph;
    if (graph->vertices == builder->capacity)
        graph->work = pool_grow(&builder->job->pool, graph->work, sizeof *graph->work, &builder->capacity,
                                builder->capacity + 1);
    graph->work[graph->vertices] = 0;
    return graph->vertices++;
}

/* An array of several slices has its hub right after the last. */
static void slice_leaf(struct builder *builder, const dohs_component *leaf, double slice_work)
{
    uint32_t vertex = add_vertex(builder);
    for (uint32_t id = leaf->first; id < leaf->first + leaf->count; id++) {
        double work = job_work(builder->job, id);
        if (id > leaf->first && builder->graph.work[vertex] + work > slice_work)
            vertex = add_vertex(builder);
        builder->graph.work[vertex] += work;
        builder->vertex_of[id] = vertex;
    }
    if (vertex != builder->vertex_of[leaf->first])
        add_vertex(builder);
}

/* The vertex at which a leaf's couplings end. */
static uint32_t attach(struct builder *builder, uint32_t first, uint32_t count, double traffic)
{
    uint32_t last = builder->vertex_of[first + count - 1];
    if (count == 1 || last == builder->vertex_of[first])
        return last;
    builder->hub_traffic[last + 1] += traffic;
    return last + 1;
}

static void spread(struct builder *builder, uint32_t from, const struct route *route, double traffic)
{
    for (const struct span *span = route->spans; span < route->spans + route->span_count; span++) {
        double part = traffic * span->count / route->fanout;
        edge_list_add(builder->job, &builder->edges, from, attach(builder, span->first, span->count, part),
                      part);
    }
}

static struct wide_route *find_wide(struct builder *builder, const struct route *route)
{
    if (!route || route->span_count <= WIDE_ROUTE)
        return NULL;
    struct table_entry *entry = table_enter(&builder->wide_routes, &builder->job->pool, route, "", 0);
    if (!entry->value)
        entry->value = pool_take_zeroed(&builder->job->pool, sizeof(struct wide_route));
    return entry->value;
}

static void count_wide_routes(struct builder *builder, const dohs_component *leaf)
{
    for (uint32_t port = 0; port < leaf->route_count; port++) {
        struct wide_route *wide = find_wide(builder, leaf->routes[port]);
        if (wide) {
            wide->ports++;
            wide->traffic += leaf->count;
        }
    }
}

/* A message through a hub takes two edges, so each carries half of it. */
static void connect_port(struct builder *builder, const dohs_component *leaf, const struct route *route)
{
    uint32_t from = attach(builder, leaf->first, leaf->count, leaf->count);
    struct wide_route *wide = find_wide(builder, route);
    if (!wide || wide->ports == 1) {
        spread(builder, from, route, leaf->count);
        return;
    }
    if (!wide->hub) {
        wide->hub = add_vertex(builder);
        spread(builder, wide->hub, route, wide->traffic / 2);
    }
    edge_list_add(builder->job, &builder->edges, from, wide->hub, leaf->count / 2.0);
}

static void connect_slices(struct builder *builder, const dohs_component *leaf)
{
    uint32_t first = builder->vertex_of[leaf->first];
    uint32_t slices = builder->vertex_of[leaf->first + leaf->count - 1] - first + 1;
    uint32_t hub = first + slices;
    for (uint32_t slice = first; slices > 1 && slice < hub; slice++)
        edge_list_add(builder->job, &builder->edges, slice, hub, builder->hub_traffic[hub] / 2 / slices);
}

static void build_from_routes(struct builder *builder)
{
    struct partition_job *job = builder->job;
    const struct model *model = job->model;
    double total = 0;
    for (uint32_t id = 0; id < model->atomics; id++)
        total += job_work(job, id);
    for (uint32_t i = 0; i < model->leaf_count; i++) {
        slice_leaf(builder, model->leaves[i], total / job->nodes / VERTICES_PER_NODE);
        count_wide_routes(builder, model->leaves[i]);
    }
    builder->hub_traffic = job_array(job, builder->graph.vertices, sizeof *builder->hub_traffic);
    for (uint32_t i = 0; i < model->leaf_count; i++) {
        const dohs_component *leaf = model->leaves[i];
        for (uint32_t port = 0; port < leaf->route_count; port++)
            if (leaf->routes[port] && leaf->routes[port]->fanout)
                connect_port(builder, leaf, leaf->routes[port]);
    }
    for (uint32_t i = 0; i < model->leaf_count && model->leaf_count < model->atomics; i++)
        connect_slices(builder, model->leaves[i]);
}

static void build_from_traffic(struct builder *builder)
{
    struct partition_job *job = builder->job;
    for (uint32_t id = 0; id < job->model->atomics; id++) {
        builder->vertex_of[id] = add_vertex(builder);
        builder->graph.work[id] = job_work(job, id);
    }
    for (size_t i = 0; i < job->load.traffic_count; i++) {
        const struct traffic *pair = &job->load.traffic[i];
        edge_list_add(job, &builder->edges, pair->sender, pair->receiver, (double)pair->messages);
    }
}

struct graph graph_of_couplings(struct partition_job *job, uint32_t *vertex_of)
{
    struct builder builder = {.job = job};
    builder.vertex_of = vertex_of;
    if (job->load.traffic_count)
        build_from_traffic(&builder);
    else
        build_from_routes(&builder);
    graph_connect(job, &builder.graph, &builder.edges);
    return builder.graph;
}
