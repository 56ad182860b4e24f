/* Lays out the config of each atomic model as one run of bytes, which the kernel copies. */
#include "flow/network.h"
#include "flow/watch.h"

#include <stdlib.h>
#include <string.h>

/* Each config is laid out twice: without bytes, to measure it, and then for real. */
struct layout {
    char *bytes;
    size_t size;
};

static void put(const struct layout *layout, size_t offset, const void *data, size_t size)
{
    if (layout->bytes && size)
        memcpy(layout->bytes + offset, data, size);
}

static size_t append(struct layout *layout, const void *data, size_t size)
{
    size_t offset = layout->size;
    put(layout, offset, data, size);
    layout->size += size;
    return offset;
}

static enum passing passing_into(const struct part_config *receiver)
{
    if (!receiver->capacity)
        return FREELY;
    return receiver->is_contested ? ON_DEMAND : ON_CREDIT;
}

static struct end_config end_of(const struct link *link)
{
    struct end_config end = {.passing = passing_into(link->to->config),
                             .weight = link->settings.collect ? link->settings.collect : 1,
                             .type = link->settings.type,
                             .priority = link->settings.priority};
    if (end.passing != ON_DEMAND)
        end.credit = end.passing == FREELY ? UINT32_MAX : link->to->config->capacity * end.weight;
    return end;
}

static void lay_out_part(struct layout *layout, const dohs_flow_part *part)
{
    struct part_config *config = part->config;
    layout->size = sizeof *config + end_count(config) * sizeof *config->ends;
    double percent = 0;
    for (uint32_t number = 0; number < end_count(config); number++) {
        const dohs_flow_link *link = &part->ends[number]->settings;
        struct end_config end = end_of(part->ends[number]);
        if (number < config->outs) {
            end.percent = percent += link->percent;
            config->asks |= end.passing == ON_DEMAND;
        } else {
            end.change_count = (uint32_t)link->change_count;
            end.changes = append(layout, link->changes, link->change_count * sizeof *link->changes);
        }
        put(layout, offsetof(struct part_config, ends) + number * sizeof end, &end, sizeof end);
    }
    for (enum statistic statistic = 0; statistic < STATISTICS && *part->statistics; statistic++) {
        const char *suffix = flow_statistic_suffix(config, statistic);
        if (!suffix)
            continue;
        config->statistics[statistic] = append(layout, part->statistics, strlen(part->statistics));
        append(layout, suffix, strlen(suffix) + 1);
    }
    put(layout, 0, config, sizeof *config);
}

static void lay_out_watch(struct layout *layout, const dohs_flow_part *watch)
{
    struct watch_config config = {.member_count = watch->member_count,
                                  .fails = watch->item.flow->options.fail_on_deadlock};
    layout->size = config.targets = sizeof config + config.member_count * sizeof(struct member);
    for (uint32_t i = 0; i < config.member_count; i++) {
        for (uint32_t end = 0; end < watch->members[i]->config->outs; end++) {
            const dohs_flow_part *to = watch->members[i]->ends[end]->to;
            uint32_t target = to->watch == watch ? to->config->member : OUTSIDE;
            append(layout, &target, sizeof target);
        }
    }
    for (uint32_t i = 0; i < config.member_count; i++) {
        const dohs_flow_part *part = watch->members[i];
        struct member member = {config.link_count, part->config->outs,
                                append(layout, part->item.path, strlen(part->item.path) + 1)};
        put(layout, offsetof(struct watch_config, members) + i * sizeof member, &member, sizeof member);
        config.link_count += member.links;
    }
    put(layout, 0, &config, sizeof config);
}

void *flow_make_config(dohs_flow *flow, const dohs_flow_part *part, size_t *size)
{
    void (*lay_out)(struct layout *, const dohs_flow_part *) =
        part->config->kind == WATCH ? lay_out_watch : lay_out_part;
    struct layout layout = {0};
    lay_out(&layout, part);
    layout.bytes = calloc(1, *size = layout.size);
    if (layout.bytes)
        lay_out(&layout, part);
    else
        flow_mistake(flow, NULL, "there is no memory left for the network");
    return layout.bytes;
}
