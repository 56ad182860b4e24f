/* Turns groups and parts into components, and links into couplings through the groups' ports.
 * A coupled model's ports are fixed when it is added, so the wires are laid twice: first only to count. */
#include "flow/network.h"
#include "flow/watch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PORT_NAME_SIZE = 16 };

/* Where a wire has got to. A pin of the user's has a name, and no item. */
struct pin {
    dohs_component *component;
    dohs_flow_group *group;
    uint32_t port;
    const char *name;
};

static struct pin pin_of(const struct item *item, uint32_t port)
{
    return (struct pin){.component = item->component, .group = item->group, .port = port};
}

static const char *name_of(const struct pin *pin, char *buffer)
{
    (void)snprintf(buffer, PORT_NAME_SIZE, "link%u", pin->port);
    return pin->name ? pin->name : buffer;
}

static void couple(struct pin from, struct pin to)
{
    char from_name[PORT_NAME_SIZE], to_name[PORT_NAME_SIZE];
    if (from.component && to.component)
        dohs_couple(from.component, name_of(&from, from_name), to.component, name_of(&to, to_name));
}

static unsigned depth_of(const dohs_flow_group *group)
{
    return group ? group->item.depth : 0;
}

static void wire(struct pin from, struct pin to)
{
    while (from.group != to.group) {
        if (from.group && depth_of(from.group) >= depth_of(to.group)) {
            struct pin above = pin_of(&from.group->item, from.group->item.outputs++);
            couple(from, above);
            from = above;
        } else {
            struct pin above = pin_of(&to.group->item, to.group->item.inputs++);
            couple(above, to);
            to = above;
        }
    }
    couple(from, to);
}

static struct pin spare_pin(const dohs_flow_part *part)
{
    return pin_of(&part->item, end_count(part->config));
}

static void lay_wires(const dohs_flow *flow)
{
    for (const struct link *link = flow->links; link; link = link->next) {
        struct pin from = pin_of(&link->from->item, link->from_end),
                   to = pin_of(&link->to->item, link->to_end);
        wire(from, to);
        if (link->to->config->capacity)
            wire(to, from);
    }
    for (size_t i = 0; i < flow->part_count; i++)
        if (flow->parts[i]->watch)
            wire(spare_pin(flow->parts[i]), spare_pin(flow->parts[i]->watch));
    for (const struct tap *tap = flow->taps; tap; tap = tap->next) {
        struct pin users = {.component = tap->component, .name = tap->port};
        if (tap->part->config->kind == ENTRY)
            wire(users, spare_pin(tap->part));
        else
            wire(spare_pin(tap->part), users);
    }
}

static const char *list_ports(dohs_flow *flow, uint32_t count)
{
    char *list = flow_allocate(flow, (size_t)count * PORT_NAME_SIZE + 1), buffer[PORT_NAME_SIZE];
    for (size_t port = 0, used = 0; list && port < count; port++)
        used += (size_t)snprintf(list + used, PORT_NAME_SIZE, "%s%s", port ? " " : "",
                                 name_of(&(struct pin){.port = (uint32_t)port}, buffer));
    return list;
}

static void add_group(dohs_flow *flow, dohs_component *parent, struct item *item)
{
    if (item->inputs > MAX_GROUP_PORTS || item->outputs > MAX_GROUP_PORTS)
        flow_mistake(flow, item->origin, "%s: more than %d links cross its boundary", item->path,
                     MAX_GROUP_PORTS);
    const char *inputs = list_ports(flow, item->inputs), *outputs = list_ports(flow, item->outputs);
    if (flow_is_sound(flow))
        item->component = dohs_add_coupled(parent, inputs, outputs, "%s", item->name);
    item->inputs = item->outputs = 0;
}

static void add_part(dohs_flow *flow, dohs_component *parent, dohs_flow_part *part)
{
    const struct part_config *config = part->config;
    dohs_atomic type = config->kind == WATCH ? flow_watch_type() : flow_part_type(config);
    void *bytes = flow_make_config(flow, part, &type.config_size);
    type.inputs = list_ports(flow, end_count(config) + (config->is_fed || config->kind == WATCH));
    type.outputs = list_ports(flow, end_count(config) + (config->is_drained || config->is_watched));
    if (flow_is_sound(flow))
        part->item.component = dohs_add_atomic(parent, &type, bytes, "%s", part->item.name);
    free(bytes);
}

bool flow_build(dohs_flow *flow)
{
    lay_wires(flow);
    for (struct item *item = flow->items; item && flow_is_sound(flow); item = item->next) {
        dohs_component *parent = item->group ? item->group->item.component : flow->parent;
        if (item->is_group)
            add_group(flow, parent, item);
        else
            add_part(flow, parent, (dohs_flow_part *)item);
    }
    if (flow_is_sound(flow))
        lay_wires(flow);
    return flow_is_sound(flow);
}
