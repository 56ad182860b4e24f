/* A span always covers a whole leaf, so the search goes by leaves, and visits an array's members only twice
 * however many couplings it has. */
#include "gvt/neighbours.h"

struct whereabouts {
    bool is_here, is_elsewhere; /* some member */
    bool sends_here, sends_elsewhere;
    double delay; /* from this node to it */
};

struct search {
    const struct directory *directory;
    uint32_t node;
    struct whereabouts *leaves;
    /* Many ports in a row may share one long route. */
    const struct route *route;
    struct whereabouts receivers;
};

static struct whereabouts *leaf_at(const struct search *search, uint32_t first)
{
    const struct model *model = search->directory->model;
    uint32_t position = 0;
    for (uint32_t left = model->leaf_count; left > 1; left -= left / 2)
        position += model->leaves[position + left / 2]->first <= first ? left / 2 : 0;
    return &search->leaves[position];
}

static void locate_leaves(struct search *search)
{
    const struct model *model = search->directory->model;
    for (uint32_t i = 0; i < model->leaf_count; i++) {
        const dohs_component *leaf = model->leaves[i];
        uint32_t here = 0;
        for (uint32_t id = leaf->first; id < leaf->first + leaf->count; id++)
            here += search->directory->node_of[id] == search->node;
        search->leaves[i] = (struct whereabouts){
            .is_here = here > 0, .is_elsewhere = here < leaf->count, .delay = DOHS_NEVER};
    }
}

static void follow_route(struct search *search, const struct route *route, double delay)
{
    if (route == search->route && delay >= search->receivers.delay)
        return;
    search->route = route;
    search->receivers = (struct whereabouts){.delay = delay};
    for (const struct span *span = route->spans; span < route->spans + route->span_count; span++) {
        struct whereabouts *receiver = leaf_at(search, span->first);
        search->receivers.is_here |= receiver->is_here;
        search->receivers.is_elsewhere |= receiver->is_elsewhere;
        receiver->delay = fmin(receiver->delay, delay);
    }
}

static void follow_routes(struct search *search)
{
    const struct model *model = search->directory->model;
    for (uint32_t i = 0; i < model->leaf_count; i++) {
        const dohs_component *leaf = model->leaves[i];
        struct whereabouts *sender = &search->leaves[i];
        for (uint32_t port = 0; port < leaf->route_count; port++) {
            if (leaf->least_delays[port] == DOHS_NEVER)
                continue;
            follow_route(search, leaf->routes[port], sender->is_here ? leaf->least_delays[port] : DOHS_NEVER);
            sender->sends_here |= search->receivers.is_here;
            sender->sends_elsewhere |= search->receivers.is_elsewhere;
        }
    }
}

static void tell_nodes(const struct search *search, struct neighbour *by_node, bool *borders)
{
    const struct model *model = search->directory->model;
    for (uint32_t i = 0; i < model->leaf_count; i++) {
        const dohs_component *leaf = model->leaves[i];
        const struct whereabouts *found = &search->leaves[i];
        for (uint32_t id = leaf->first; id < leaf->first + leaf->count; id++) {
            uint32_t node = search->directory->node_of[id];
            if (node == search->node) {
                *borders++ = found->sends_elsewhere;
                continue;
            }
            by_node[node].sends_here |= found->sends_here;
            by_node[node].delay = found->delay < by_node[node].delay ? found->delay : by_node[node].delay;
        }
    }
}

static void keep_coupled(struct neighbours *neighbours, uint32_t nodes)
{
    for (const struct neighbour *other = neighbours->all; other < neighbours->all + nodes; other++) {
        neighbours->any_sends_here |= other->sends_here;
        neighbours->least_delay = fmin(neighbours->least_delay, other->delay);
        if (other->sends_here || other->delay != DOHS_NEVER)
            neighbours->all[neighbours->count++] = *other;
    }
}

void neighbours_find(struct neighbours *neighbours, struct shard *shard, const struct directory *directory,
                     uint32_t node, uint32_t nodes)
{
    struct pool *pool = &shard->ctx.pool;
    *neighbours = (struct neighbours){.least_delay = DOHS_NEVER};
    neighbours->borders = pool_take_zeroed(pool, shard->count + 1);
    if (!directory->node_of)
        return;
    neighbours->all = pool_take(pool, nodes * sizeof *neighbours->all);
    for (uint32_t other = 0; other < nodes; other++)
        neighbours->all[other] = (struct neighbour){.node = other, .delay = DOHS_NEVER};
    size_t size = (directory->model->leaf_count + 1) * sizeof(struct whereabouts);
    struct search search = {.directory = directory, .node = node, .leaves = pool_take(pool, size)};
    locate_leaves(&search);
    follow_routes(&search);
    tell_nodes(&search, neighbours->all, neighbours->borders);
    keep_coupled(neighbours, nodes);
    pool_give(pool, search.leaves, size);
}

uint32_t neighbours_position(const struct neighbours *neighbours, uint32_t node)
{
    uint32_t position = 0;
    for (uint32_t left = neighbours->count; left > 1; left -= left / 2)
        position += neighbours->all[position + left / 2].node <= node ? left / 2 : 0;
    return position;
}
