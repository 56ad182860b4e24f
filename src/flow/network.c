/* A description's life: its memory, its first mistake, and its end. */
#include "flow/network.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct allocation {
    struct allocation *next;
    max_align_t bytes[];
};

bool flow_mistake(dohs_flow *flow, const char *origin, const char *format, ...)
{
    if (!flow_is_sound(flow))
        return false;
    size_t used = origin ? (size_t)snprintf(flow->mistake, sizeof flow->mistake, "%s: ", origin) : 0;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(flow->mistake + used, sizeof flow->mistake - used, format, arguments);
    va_end(arguments);
    for (char *at = flow->mistake; *at; at++) /* it may quote a name that is not fit to print */
        if ((unsigned char)*at < ' ' || *at == '\x7f')
            *at = '?';
    return false;
}

void *flow_allocate(dohs_flow *flow, size_t size)
{
    struct allocation *allocation = flow_is_sound(flow) ? calloc(1, sizeof *allocation + size) : NULL;
    if (!allocation) {
        flow_mistake(flow, NULL, "there is no memory left for the network");
        return NULL;
    }
    allocation->next = flow->allocations;
    flow->allocations = allocation;
    return allocation->bytes;
}

void *flow_copy(dohs_flow *flow, const void *bytes, size_t size)
{
    void *copy = flow_allocate(flow, size);
    return copy && size ? memcpy(copy, bytes, size) : copy;
}

void *flow_add_item(dohs_flow *flow, dohs_flow_group *group, size_t size, const char *name)
{
    const char *above = group ? group->item.path : "", *slash = group ? "/" : "";
    size_t name_at = strlen(above) + strlen(slash), path_size = name_at + strlen(name) + 1;
    struct item *item = flow_allocate(flow, size + path_size);
    if (!item)
        return NULL;
    char *path = (char *)item + size;
    (void)snprintf(path, path_size, "%s%s%s", above, slash, name);
    *item = (struct item){.flow = flow,
                          .group = group,
                          .name = path + name_at,
                          .path = path,
                          .origin = flow->origin,
                          .depth = group ? group->item.depth + 1 : 1};
    *flow->last_item = item;
    flow->last_item = &item->next;
    flow->item_count++;
    return item;
}

void dohs_flow_origin(dohs_flow *flow, const char *format, ...)
{
    if (!flow_is_sound(flow))
        return;
    char text[TEXT_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    if (format)
        (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    flow->origin = *text ? flow_copy(flow, text, strlen(text) + 1) : NULL;
}

dohs_flow *dohs_flow_begin_version(dohs_component *parent, const dohs_flow_options *options, unsigned version)
{
    dohs_flow *flow = parent ? calloc(1, sizeof *flow) : NULL;
    if (!flow) {
        dohs_refuse(parent, "there is no memory left for the network");
        return NULL;
    }
    flow->parent = parent;
    flow->last_item = &flow->items;
    flow->last_link = &flow->links;
    if (version != DOHS_FLOW_VERSION)
        flow_mistake(flow, NULL, "the model was built for version %u of <dohs/flow.h>, but this dohs has %d",
                     version, DOHS_FLOW_VERSION);
    else if (options && options->data_size > DOHS_FLOW_MAX_DATA)
        flow_mistake(flow, NULL, "an entity carries at most %d bytes of data, not %zu", DOHS_FLOW_MAX_DATA,
                     options->data_size);
    else if (options)
        flow->options = *options;
    return flow;
}

bool dohs_flow_end(dohs_flow *flow)
{
    if (!flow)
        return false;
    bool is_built = flow_is_sound(flow) && flow_verify(flow) && flow_watch_rings(flow) && flow_build(flow);
    if (!is_built)
        dohs_refuse(flow->parent, "%s", flow->mistake);
    for (struct allocation *allocation = flow->allocations, *next; allocation; allocation = next) {
        next = allocation->next;
        free(allocation);
    }
    free(flow);
    return is_built;
}
