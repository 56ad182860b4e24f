/* The checks that need the whole network, and what follows from it for each part. */
#include "flow/network.h"

#include <stdlib.h>
#include <string.h>

static const double PERCENT_TOLERANCE = 1e-6;

struct ranked_item {
    struct item *item;
    size_t position;
};

static int by_path(const void *left, const void *right)
{
    const struct ranked_item *a = left, *b = right;
    int order = strcmp(a->item->path, b->item->path);
    return order ? order : (a->position > b->position) - (a->position < b->position);
}

static int by_resource(const void *left, const void *right)
{
    const struct link *a = *(struct link *const *)left, *b = *(struct link *const *)right;
    return strcmp(a->to->item.path, b->to->item.path);
}

static bool sort_parts(dohs_flow *flow)
{
    struct ranked_item *items = flow_allocate(flow, flow->item_count * sizeof *items);
    flow->parts = flow_allocate(flow, flow->part_count * sizeof(dohs_flow_part *));
    if (!flow_is_sound(flow))
        return false;
    size_t count = 0;
    for (struct item *item = flow->items; item; item = item->next, count++)
        items[count] = (struct ranked_item){item, count};
    qsort(items, count, sizeof *items, by_path);
    flow->by_path = items;
    flow->named_count = count;
    for (size_t i = 0, parts = 0; i < count; i++) {
        struct item *item = items[i].item;
        if (i > 0 && !strcmp(item->path, items[i - 1].item->path))
            return flow_mistake(flow, item->origin, "two parts or groups are named %s", item->path);
        if (!item->is_group)
            flow->parts[parts++] = (dohs_flow_part *)item;
    }
    return true;
}

static int compare_path(const void *path, const void *ranked)
{
    return strcmp(path, ((const struct ranked_item *)ranked)->item->path);
}

const struct item *flow_find_item(const dohs_flow *flow, const char *path)
{
    const struct ranked_item *found =
        bsearch(path, flow->by_path, flow->named_count, sizeof *found, compare_path);
    return found ? found->item : NULL;
}

static bool gather_ends(dohs_flow *flow)
{
    for (size_t i = 0; i < flow->part_count; i++)
        flow->parts[i]->ends = flow_allocate(flow, end_count(flow->parts[i]->config) * sizeof(struct link *));
    if (!flow_is_sound(flow))
        return false;
    for (struct link *link = flow->links; link; link = link->next) {
        if (link->to->config->kind == RESOURCE)
            link->from_end += link->from->config->outs + link->from->config->ins;
        link->to_end += link->to->config->outs;
        link->from->ends[link->from_end] = link->to->ends[link->to_end] = link;
    }
    return true;
}

static bool verify_needs(dohs_flow *flow, const dohs_flow_part *part)
{
    uint32_t first = part->config->outs + part->config->ins;
    qsort(part->ends + first, part->config->needs, sizeof(struct link *), by_resource);
    for (uint32_t end = first; end < end_count(part->config); end++) {
        struct link *need = part->ends[end];
        need->from_end = end;
        if (end > first && need->to == part->ends[end - 1]->to)
            return flow_mistake(flow, need->origin, "%s requires %s twice", part->item.path,
                                need->to->item.path);
    }
    return true;
}

static bool verify_inlet(dohs_flow *flow, const dohs_flow_part *part)
{
    struct part_config *config = part->config;
    bool has_ranks = false;
    for (uint32_t end = config->outs; end < config->outs + config->ins; end++) {
        const dohs_flow_link *first = &part->ends[config->outs]->settings, *link = &part->ends[end]->settings;
        if (!link->collect != !first->collect)
            return flow_mistake(flow, part->ends[end]->origin,
                                "%s: it must collect from all of its links or none", part->item.path);
        config->assembles = config->kind == WORKSTATION && link->collect;
        has_ranks |= link->priority != first->priority || link->change_count;
    }
    config->is_contested =
        config->kind == RESOURCE || (config->capacity && config->ins > 1 && !config->assembles);
    config->is_ranked = !config->capacity && config->ins > 1 && has_ranks;
    return true;
}

static bool verify_outlet(dohs_flow *flow, const dohs_flow_part *part)
{
    struct part_config *config = part->config;
    const struct item *item = &part->item;
    if (!config->outs && config->kind != EXIT && config->kind != RESOURCE)
        return flow_mistake(flow, item->origin, "%s: it has no link out; connect it, if only to an exit",
                            item->path);
    double percent = 0;
    for (uint32_t end = 0; end < config->outs; end++) {
        const struct link *link = part->ends[end];
        percent += link->settings.percent;
        for (uint32_t other = 0; config->routing == DOHS_FLOW_BY_TYPE && other < end; other++)
            if (part->ends[other]->settings.type == link->settings.type)
                return flow_mistake(flow, link->origin, "%s: two of its links are for type %u", item->path,
                                    link->settings.type);
    }
    if (config->routing == DOHS_FLOW_PERCENT && fabs(percent - 100) > PERCENT_TOLERANCE)
        return flow_mistake(flow, item->origin, "%s: the percentages of its links add up to %.10g, not 100",
                            item->path, percent);
    if (config->outs == 1 && config->routing != DOHS_FLOW_BY_TYPE) /* no choice, so no head of the line */
        config->routing = DOHS_FLOW_FIRST_WITH_ROOM;
    return true;
}

static bool verify_arrivals(dohs_flow *flow, const dohs_flow_part *part)
{
    struct part_config *config = part->config;
    if (config->kind != ENTRY || config->arrivals || !flow_time_is_zero(&config->time))
        return true;
    config->start = DOHS_NEVER;
    return config->is_fed ||
           flow_mistake(flow, part->item.origin, "%s: it needs an interval above 0, or a number of arrivals",
                        part->item.path);
}

bool flow_verify(dohs_flow *flow)
{
    if (!sort_parts(flow) || !gather_ends(flow))
        return false;
    uint32_t sources = 0;
    for (size_t i = 0; i < flow->part_count; i++) {
        const dohs_flow_part *part = flow->parts[i];
        if (!verify_arrivals(flow, part) || !verify_inlet(flow, part) || !verify_outlet(flow, part) ||
            !verify_needs(flow, part))
            return false;
        if (part->config->kind == ENTRY)
            part->config->source = sources++;
    }
    return true;
}
