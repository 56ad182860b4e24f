#include "kernel/checkpoint/structure.h"

#include "base/hash.h"

#include <string.h>

enum { REMEMBERED = 256, SHORT_ROUTE = 8 };

/* Many ports may share one long route, which would otherwise be hashed for each. */
struct memo {
    const struct route *route;
    uint64_t hash;
};

static uint64_t hash_spans(const struct route *route)
{
    uint64_t hash = 0;
    for (uint32_t i = 0; i < route->span_count + route->exit_count; i++) {
        const struct span *span = &route->spans[i];
        hash = hash_word(hash_word(hash, span->first), span->port);
    }
    return hash;
}

static uint64_t hash_route(struct memo *memos, const struct route *route)
{
    if (route->span_count <= SHORT_ROUTE)
        return hash_spans(route);
    struct memo *memo = &memos[hash_word(0, (uintptr_t)route) % REMEMBERED];
    if (memo->route != route)
        *memo = (struct memo){route, hash_spans(route)};
    return memo->hash;
}

static uint64_t hash_ports(uint64_t hash, const struct ports *ports)
{
    for (uint32_t i = 0; i < ports->count; i++)
        hash = hash_bytes(hash, ports->name_of[i], strlen(ports->name_of[i]));
    return hash_word(hash, ports->count);
}

static uint64_t hash_couplings(struct memo *memos, uint64_t hash, const dohs_component *component,
                               const struct route *const *routes, uint32_t count)
{
    hash = hash_ports(hash_ports(hash, component->inputs), component->outputs);
    for (uint32_t port = 0; port < count; port++)
        hash = hash_word(hash, hash_route(memos, routes[port]));
    return hash;
}

struct structure structure_of(const struct model *model)
{
    struct memo memos[REMEMBERED] = {0};
    struct structure structure = {
        .couplings = hash_couplings(memos, 0, model->root, model->input_routes, model->root->inputs->count)};
    for (uint32_t i = 0; i < model->leaf_count; i++) {
        const dohs_component *leaf = model->leaves[i];
        structure.components = hash_word(hash_word(structure.components, leaf->path_hash), leaf->count);
        structure.state_sizes = hash_word(structure.state_sizes, leaf->type->state_size);
        structure.couplings =
            hash_couplings(memos, structure.couplings, leaf, leaf->routes, leaf->route_count);
    }
    return structure;
}
