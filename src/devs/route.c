/* Flattens couplings into routes, once. A path of couplings goes up, across and then down, so it cannot loop.
 */
#include "devs/builder.h"

#include <stdlib.h>

/* Couplings that double at each level make exponentially many paths. */
enum { MAX_PATHS = 1 << 26 };

struct resolver {
    struct model *model;
    const dohs_component *sender;
    const struct coupling **pending;
    size_t pending_capacity;
    struct span *spans;
    size_t span_count, span_capacity;
};

/* NULL where the coupling ends, at a leaf or at the root. */
static struct junction *junction_after(const struct coupling *coupling)
{
    const dohs_component *to = coupling->to;
    if (to->type || !to->parent)
        return NULL;
    return &to->junctions[coupling->port + (coupling->is_output ? 0 : to->outputs->count)];
}

static void add_span(struct resolver *resolver, const struct coupling *coupling)
{
    const dohs_component *to = coupling->to;
    if (!to->count)
        return;
    if (resolver->span_count == resolver->span_capacity)
        resolver->spans = pool_grow(&resolver->model->pool, resolver->spans, sizeof(struct span),
                                    &resolver->span_capacity, 16);
    resolver->spans[resolver->span_count++] = (struct span){.first = to->parent ? to->first : HOST,
                                                            .count = to->parent ? to->count : 0,
                                                            .port = (uint16_t)coupling->port};
}

static void collect_spans(struct resolver *resolver, const struct coupling *coupling)
{
    resolver->span_count = 0;
    for (size_t depth = 0, steps = 0; coupling || depth;) {
        if (!coupling) {
            coupling = resolver->pending[--depth];
            continue;
        }
        if (++steps > MAX_PATHS) {
            component_mistake(resolver->sender, "a port's paths pass more than %d couplings", MAX_PATHS);
            resolver->span_count = 0;
            return;
        }
        const struct junction *further = junction_after(coupling);
        if (!further) {
            add_span(resolver, coupling);
            coupling = coupling->next;
            continue;
        }
        if (depth == resolver->pending_capacity)
            resolver->pending = pool_grow(&resolver->model->pool, resolver->pending,
                                          sizeof(struct coupling *), &resolver->pending_capacity, 16);
        resolver->pending[depth++] = coupling->next;
        coupling = further->couplings;
    }
}

static int by_receiver(const void *left, const void *right)
{
    const struct span *a = left, *b = right;
    if (a->first != b->first)
        return a->first < b->first ? -1 : 1;
    return a->port - b->port;
}

static const struct route *make_route(struct resolver *resolver, const struct junction *junction)
{
    collect_spans(resolver, junction->couplings);
    const struct span *spans = resolver->spans;
    size_t count = resolver->span_count;
    if (count > 1)
        qsort(resolver->spans, count, sizeof *spans, by_receiver);
    struct route *route = pool_take(&resolver->model->pool, sizeof *route + count * sizeof *spans);
    uint64_t fanout = 0;
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && spans[end].first == spans[start].first)
            end++;
        for (size_t i = start; i < end; i++) {
            route->spans[i] = spans[i];
            route->spans[i].before = (uint32_t)fanout;
            route->spans[i].ways = (uint32_t)(end - start);
        }
        fanout += (end - start) * spans[start].count;
    }
    if (fanout > UINT32_MAX)
        component_mistake(resolver->sender, "a port has more than %u receivers", UINT32_MAX);
    route->fanout = (uint32_t)fanout;
    route->span_count = (uint32_t)count;
    while (route->span_count && spans[route->span_count - 1].first == HOST)
        route->span_count--;
    route->exit_count = (uint32_t)count - route->span_count;
    return route;
}

/* The junction that this one only passes everything on to, if there is one. */
static struct junction *sole_successor(const struct junction *junction)
{
    const struct coupling *coupling = junction->couplings;
    return coupling && !coupling->next ? junction_after(coupling) : NULL;
}

/* Ports that funnel into one junction share its route, so N senders to M receivers through it cost N + M. */
static const struct route *route_from(struct resolver *resolver, struct junction *start)
{
    struct junction *end = start;
    while (!end->route && sole_successor(end))
        end = sole_successor(end);
    if (!end->route)
        end->route = make_route(resolver, end);
    for (; start != end; start = sole_successor(start))
        start->route = end->route;
    return end->route;
}

void model_resolve_routes(struct model *model)
{
    struct resolver resolver = {.model = model};
    for (uint32_t i = 0; i < model->leaf_count && model_is_sound(model); i++) {
        dohs_component *leaf = model->leaves[i];
        resolver.sender = leaf;
        leaf->route_count = leaf->outputs->count;
        leaf->routes = pool_take_zeroed(&model->pool, leaf->route_count * sizeof(struct route *));
        for (uint32_t port = 0; port < leaf->route_count && model_is_sound(model); port++)
            leaf->routes[port] = route_from(&resolver, &leaf->junctions[port]);
    }
    const dohs_component *root = resolver.sender = model->root;
    model->input_routes = pool_take_zeroed(&model->pool, root->inputs->count * sizeof(struct route *));
    for (uint32_t port = 0; port < root->inputs->count && model_is_sound(model); port++)
        model->input_routes[port] = route_from(&resolver, &root->junctions[root->outputs->count + port]);
}
