/* The calls that join parts to each other and to the rest of the model. */
#include "flow/network.h"

#include <string.h>

static bool is_given(dohs_flow *flow, const dohs_flow_part *part, const char *call)
{
    return flow_is_sound(flow) &&
           ((part && part->item.flow == flow) ||
            flow_mistake(flow, flow->origin, "%s was given NULL, or a part of another flow", call));
}

static const char *link_mistake(const struct part_config *from, const struct part_config *to,
                                const dohs_flow_link *link)
{
    if (from->kind == RESOURCE || to->kind == RESOURCE)
        return "entities do not pass through a resource; a workstation requires it";
    if (from->kind == EXIT)
        return "nothing comes out of an exit";
    if (to->kind == ENTRY)
        return "nothing goes into an entry point";
    if (link->collect && to->kind != WORKSTATION)
        return "only a workstation can collect";
    if ((uint64_t)link->collect * to->capacity > MAX_CAPACITY)
        return "collect times the capacity is over the limit of 1000000000";
    if (!(link->percent >= 0 && link->percent <= 100))
        return "its percent must be from 0 to 100";
    if (link->percent > 0 && from->routing != DOHS_FLOW_PERCENT)
        return "it has a percent, but the sender does not route by percent";
    if (link->type && from->routing != DOHS_FLOW_BY_TYPE)
        return "it has a type, but the sender does not route by type";
    if (link->change_count > MAX_CHANGES || (link->change_count && !link->changes))
        return "its changes of priority are NULL, or more than 1000000";
    for (size_t i = 0; i < link->change_count; i++)
        if (!(link->changes[i].time >= 0) || (i > 0 && link->changes[i].time <= link->changes[i - 1].time))
            return "its changes of priority must be at rising times, from 0";
    return NULL;
}

static void add_link(dohs_flow *flow, dohs_flow_part *from, dohs_flow_part *to,
                     const dohs_flow_link *settings)
{
    uint32_t *outs = to->config->kind == RESOURCE ? &from->config->needs : &from->config->outs;
    if (*outs == DOHS_FLOW_MAX_LINKS || to->config->ins == DOHS_FLOW_MAX_LINKS)
        flow_mistake(flow, flow->origin, "%s: a part has at most %d links each way",
                     (*outs == DOHS_FLOW_MAX_LINKS ? from : to)->item.path, DOHS_FLOW_MAX_LINKS);
    struct link *link = flow_allocate(flow, sizeof *link);
    if (!link)
        return;
    *link = (struct link){.from = from,
                          .to = to,
                          .from_end = (*outs)++,
                          .to_end = to->config->ins++,
                          .origin = flow->origin,
                          .settings = *settings};
    if (settings->change_count)
        link->settings.changes =
            flow_copy(flow, settings->changes, settings->change_count * sizeof *settings->changes);
    *flow->last_link = link;
    flow->last_link = &link->next;
}

void dohs_flow_connect(dohs_flow *flow, dohs_flow_part *from, dohs_flow_part *to, const dohs_flow_link *link)
{
    if (!is_given(flow, from, __func__) || !is_given(flow, to, __func__))
        return;
    dohs_flow_link settings = link ? *link : (dohs_flow_link){0};
    const char *mistake = link_mistake(from->config, to->config, &settings);
    if (mistake)
        flow_mistake(flow, flow->origin, "%s -> %s: %s", from->item.path, to->item.path, mistake);
    else
        add_link(flow, from, to, &settings);
}

void dohs_flow_require(dohs_flow *flow, dohs_flow_part *workstation, dohs_flow_part *resource,
                       const dohs_flow_need *need)
{
    if (!is_given(flow, workstation, __func__) || !is_given(flow, resource, __func__))
        return;
    dohs_flow_link settings = {.priority = need ? need->priority : 0,
                               .collect = need && need->units ? need->units : 1};
    if (workstation->config->kind != WORKSTATION || resource->config->kind != RESOURCE)
        flow_mistake(flow, flow->origin, "%s cannot require %s: a workstation requires a resource",
                     workstation->item.path, resource->item.path);
    else if (settings.collect > resource->config->capacity)
        flow_mistake(flow, flow->origin, "%s requires %u units of %s, which has only %u",
                     workstation->item.path, settings.collect, resource->item.path,
                     resource->config->capacity);
    else
        add_link(flow, workstation, resource, &settings);
}

static void add_tap(dohs_flow *flow, dohs_flow_part *part, enum kind kind, dohs_component *component,
                    const char *port)
{
    if (part->config->kind != kind)
        flow_mistake(flow, flow->origin, "%s: only an entry point is fed, and only an exit is drained",
                     part->item.path);
    if (!component || !port) {
        flow_mistake(flow, flow->origin, "%s: its feed or drain was given NULL", part->item.path);
        return;
    }
    struct tap tap = {flow->taps, part, component, flow_copy(flow, port, strlen(port) + 1)};
    flow->taps = flow_copy(flow, &tap, sizeof tap);
    *(kind == ENTRY ? &part->config->is_fed : &part->config->is_drained) = true;
}

void dohs_flow_feed(dohs_flow *flow, dohs_component *from, const char *port, dohs_flow_part *entry)
{
    if (is_given(flow, entry, __func__))
        add_tap(flow, entry, ENTRY, from, port);
}

void dohs_flow_drain(dohs_flow *flow, dohs_flow_part *exit, dohs_component *to, const char *port)
{
    if (is_given(flow, exit, __func__))
        add_tap(flow, exit, EXIT, to, port);
}
