#include "interop/gateway/network.h"

#include "interop/gateway/delivery.h"
#include "interop/gateway/record.h"
#include "interop/gateway/request.h"
#include "interop/gateway/roster.h"

#include <stdlib.h>
#include <string.h>

enum { NO_NODE = MAX_GATEWAYS };

static size_t find_node(const struct gateway *gateway, const char *name)
{
    for (size_t i = 0; i < gateway->node_count; i++)
        if (strcmp(gateway->nodes[i].name, name) == 0)
            return i;
    return NO_NODE;
}

static bool names(const struct node *node, const struct node *other)
{
    for (size_t i = 0; i < json_array_size(node->neighbours); i++)
        if (strcmp(json_string_value(json_array_get(node->neighbours, i)), other->name) == 0)
            return true;
    return false;
}

static bool knows_every_node(const struct gateway *gateway)
{
    for (const struct node *node = gateway->nodes; node < gateway->nodes + gateway->node_count; node++)
        for (size_t i = 0; i < json_array_size(node->neighbours); i++)
            if (find_node(gateway, json_string_value(json_array_get(node->neighbours, i))) == NO_NODE)
                return false;
    return true;
}

/* Breadth first from the first name. False unless the links that both ends name reach every node. */
static bool find_tree(const struct gateway *gateway, size_t parent[MAX_GATEWAYS])
{
    const struct node *nodes = gateway->nodes;
    size_t order[MAX_GATEWAYS] = {0}, count = 1;
    for (size_t i = 0; i < MAX_GATEWAYS; i++)
        parent[i] = NO_NODE;
    for (size_t done = 0; done < count; done++) {
        size_t at = order[done];
        for (size_t i = 1; i < gateway->node_count; i++) {
            if (parent[i] == NO_NODE && names(&nodes[at], &nodes[i]) && names(&nodes[i], &nodes[at])) {
                parent[i] = at;
                order[count++] = i;
            }
        }
    }
    return count == gateway->node_count;
}

static size_t next_hop(const size_t parent[MAX_GATEWAYS], size_t from, size_t to)
{
    for (size_t at = to; at != NO_NODE; at = parent[at])
        if (parent[at] == from)
            return at;
    return parent[from];
}

/* A node starts with its name. */
static int compare_nodes(const void *a, const void *b)
{
    return strcmp(a, b);
}

static void draw_map(struct gateway *gateway)
{
    size_t parent[MAX_GATEWAYS];
    qsort(gateway->nodes, gateway->node_count, sizeof *gateway->nodes, compare_nodes);
    gateway->self = find_node(gateway, gateway->config->name);
    gateway->has_map = knows_every_node(gateway) && find_tree(gateway, parent);
    for (size_t i = 0; gateway->has_map && i < gateway->node_count; i++) {
        if (i == gateway->self)
            continue;
        const char *hop = gateway->nodes[next_hop(parent, gateway->self, i)].name;
        FOR_EACH_LINK (link, gateway) {
            if (strcmp(link->name, hop) == 0) {
                gateway->nodes[i].via = link;
                link->is_in_tree = true;
            }
        }
    }
}

static void pass_on(struct gateway *gateway, const struct link *from, json_t *item, bool on_every_link)
{
    FOR_EACH_LINK (link, gateway)
        if (link != from && !link->is_lost && (on_every_link || link->is_in_tree))
            queue_push(&link->items, parcel_of(json_incref(item)));
}

static bool take_hello(struct gateway *gateway, const struct link *from, json_t *item)
{
    json_t *name = json_object_get(item, "name"), *neighbours = json_object_get(item, "neighbours");
    if (!is_name(name) || !are_names(neighbours))
        return false;
    if (find_node(gateway, json_string_value(name)) != NO_NODE)
        return true;
    if (gateway->has_map || gateway->node_count == MAX_GATEWAYS)
        return false;
    struct node *node = &gateway->nodes[gateway->node_count++];
    copy_line(node->name, sizeof node->name, json_string_value(name));
    node->neighbours = json_incref(neighbours);
    pass_on(gateway, from, item, true);
    draw_map(gateway);
    FOR_EACH_LINK (link, gateway)
        if (link->is_lost) /* before the map could say what lies beyond it */
            network_cut(gateway, link);
    return true;
}

void network_start(struct gateway *gateway)
{
    json_t *neighbours = json_array();
    FOR_EACH_LINK (link, gateway)
        json_array_append_new(neighbours, json_string(link->name));
    json_t *hello =
        json_pack("{ss ss so}", "kind", "hello", "name", gateway->config->name, "neighbours", neighbours);
    take_hello(gateway, NULL, hello);
    json_decref(hello);
}

void network_send(struct gateway *gateway, size_t node, json_t *item)
{
    struct link *link = gateway->nodes[node].via;
    if (link && !link->is_lost)
        queue_push(&link->items, parcel_of(item));
    else
        json_decref(item);
}

void network_broadcast(struct gateway *gateway, json_t *item)
{
    pass_on(gateway, NULL, item, false);
    json_decref(item);
}

static bool take_loss(struct gateway *gateway, json_t *item)
{
    const char *name = json_string_value(json_object_get(item, "name"));
    size_t lost = name ? find_node(gateway, name) : NO_NODE;
    if (lost == NO_NODE || lost == gateway->self)
        return false;
    gateway->nodes[lost].is_lost = true;
    struct text reason = {0};
    FOR_EACH_MEMBER (member, gateway) {
        if (!member->cause && member->id % MAX_GATEWAYS == lost) {
            reason.size = 0;
            text_print(&reason, "'%s' was lost with its gateway '%s'", member->name, name);
            roster_remove(gateway, member, CAUSE_LOST, reason.bytes);
        }
    }
    text_free(&reason);
    return true;
}

bool network_take(struct gateway *gateway, const struct link *from, json_t *item)
{
    const char *kind = json_string_value(json_object_get(item, "kind"));
    if (kind && strcmp(kind, "hello") == 0)
        return take_hello(gateway, from, item);
    if (!kind || !from->is_in_tree) /* a neighbour passes on every hello before anything else */
        return false;
    if (strcmp(kind, "message") == 0)
        return delivery_take(gateway, item);
    pass_on(gateway, from, item, false); /* before whatever it causes here */
    return strcmp(kind, "member") == 0 ? record_take(gateway, item)
                                       : strcmp(kind, "loss") == 0 && take_loss(gateway, item);
}

void network_cut(struct gateway *gateway, const struct link *link)
{
    for (const struct node *node = gateway->nodes; node < gateway->nodes + gateway->node_count; node++) {
        if (node->via == link && !node->is_lost) {
            json_t *item = json_pack("{ss ss}", "kind", "loss", "name", node->name);
            network_take(gateway, link, item);
            json_decref(item);
        }
    }
}
