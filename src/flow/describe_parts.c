/* The calls that add groups and parts, with the checks that need nothing else. */
#include "flow/network.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct name {
    char text[DOHS_FLOW_MAX_NAME + 2]; /* one byte more shows that it is too long */
};

#define FORMAT_NAME(name, format)                                                                            \
    do {                                                                                                     \
        va_list arguments;                                                                                   \
        va_start(arguments, format);                                                                         \
        if (!(format) || vsnprintf((name).text, sizeof(name).text, format, arguments) < 0)                   \
            (name).text[0] = '\0';                                                                           \
        va_end(arguments);                                                                                   \
    } while (0)

static bool is_printable(const char *text)
{
    for (; *text; text++)
        if ((unsigned char)*text < ' ' || *text == '\x7f')
            return false;
    return true;
}

static bool may_add(dohs_flow *flow, const dohs_flow_group *group, const char *name)
{
    if (!flow_is_sound(flow))
        return false;
    if (strlen(name) > DOHS_FLOW_MAX_NAME)
        return flow_mistake(flow, flow->origin, "the name '%.40s...' is longer than %d bytes", name,
                            DOHS_FLOW_MAX_NAME);
    if (!*name || !is_printable(name) || strpbrk(name, "/[]"))
        return flow_mistake(
            flow, flow->origin,
            "'%s' cannot be a name: one is not empty, and has no '/', '[', ']' or control character", name);
    if (group && group->item.flow != flow)
        return flow_mistake(flow, flow->origin, "%s: its group belongs to another flow", name);
    if (flow->item_count == MAX_PARTS)
        return flow_mistake(flow, flow->origin, "a network has at most %d parts and groups", MAX_PARTS);
    return true;
}

dohs_flow_group *dohs_flow_add_group(dohs_flow *flow, dohs_flow_group *group, const char *name_format, ...)
{
    struct name name;
    FORMAT_NAME(name, name_format);
    if (!may_add(flow, group, name.text))
        return NULL;
    if (group && group->item.depth == DOHS_FLOW_MAX_DEPTH)
        flow_mistake(flow, flow->origin, "%s: groups nest at most %d deep", name.text, DOHS_FLOW_MAX_DEPTH);
    dohs_flow_group *added = flow_add_item(flow, group, sizeof *added, name.text);
    if (added)
        added->item.is_group = true;
    return added;
}

static const char *settings_mistake(const struct part_config *config, const char *statistics,
                                    const char *path)
{
    if (config->capacity > MAX_CAPACITY)
        return "its capacity is over the limit of 1000000000";
    if (config->batch > MAX_BATCH)
        return "its batch is over the limit of 1000000";
    if ((unsigned)config->routing > DOHS_FLOW_BY_TYPE)
        return "its routing is not one of dohs_flow_routing";
    if (!(config->start >= 0))
        return "its start must be a time from 0";
    if (!statistics && strlen(path) > MAX_STATISTICS_NAME)
        return "its path is over 200 bytes, too long to name its statistics; give them a name";
    if (statistics && (strlen(statistics) > MAX_STATISTICS_NAME || !is_printable(statistics)))
        return "the name of its statistics must have at most 200 bytes, and no control character";
    if ((config->hooks.serve || config->hooks.join) && config->kind != WORKSTATION)
        return "only a workstation has serve and join hooks";
    return flow_time_mistake(&config->time);
}

static dohs_flow_part *add_part(dohs_flow *flow, dohs_flow_group *group, const struct name *name,
                                const struct part_config *config, const char *statistics)
{
    dohs_flow_part *part =
        may_add(flow, group, name->text) ? flow_add_item(flow, group, sizeof *part, name->text) : NULL;
    if (!part)
        return NULL;
    const char *mistake = settings_mistake(config, statistics, part->item.path);
    if (mistake)
        flow_mistake(flow, flow->origin, "%s: %s", part->item.path, mistake);
    part->config = flow_copy(flow, config, sizeof *config);
    part->statistics = statistics ? flow_copy(flow, statistics, strlen(statistics) + 1) : part->item.path;
    if (!flow_is_sound(flow))
        return NULL;
    part->config->parcel_size = offsetof(struct parcel, data) + flow->options.data_size;
    part->config->has_summary = flow->options.summary;
    flow->part_count++;
    return part;
}

static uint32_t at_least_one(uint32_t count)
{
    return count ? count : 1;
}

dohs_flow_part *dohs_flow_add_entry(dohs_flow *flow, dohs_flow_group *group, const dohs_flow_entry *settings,
                                    const char *name_format, ...)
{
    struct name name;
    FORMAT_NAME(name, name_format);
    dohs_flow_entry entry = settings ? *settings : (dohs_flow_entry){0};
    struct part_config config = {.kind = ENTRY,
                                 .time = entry.interval,
                                 .start = entry.start,
                                 .arrivals = entry.arrivals,
                                 .batch = at_least_one(entry.batch),
                                 .type = entry.type,
                                 .routing = entry.routing,
                                 .hooks = entry.hooks};
    return add_part(flow, group, &name, &config, entry.statistics);
}

dohs_flow_part *dohs_flow_add_queue(dohs_flow *flow, dohs_flow_group *group, const dohs_flow_queue *settings,
                                    const char *name_format, ...)
{
    struct name name;
    FORMAT_NAME(name, name_format);
    dohs_flow_queue queue = settings ? *settings : (dohs_flow_queue){0};
    struct part_config config = {
        .kind = QUEUE, .capacity = queue.capacity, .routing = queue.routing, .hooks = queue.hooks};
    return add_part(flow, group, &name, &config, queue.statistics);
}

dohs_flow_part *dohs_flow_add_workstation(dohs_flow *flow, dohs_flow_group *group,
                                          const dohs_flow_workstation *settings, const char *name_format, ...)
{
    struct name name;
    FORMAT_NAME(name, name_format);
    dohs_flow_workstation station = settings ? *settings : (dohs_flow_workstation){0};
    struct part_config config = {.kind = WORKSTATION,
                                 .time = station.time,
                                 .capacity = at_least_one(station.capacity),
                                 .type = station.type,
                                 .routing = station.routing,
                                 .hooks = station.hooks};
    return add_part(flow, group, &name, &config, station.statistics);
}

dohs_flow_part *dohs_flow_add_resource(dohs_flow *flow, dohs_flow_group *group,
                                       const dohs_flow_resource *settings, const char *name_format, ...)
{
    struct name name;
    FORMAT_NAME(name, name_format);
    dohs_flow_resource resource = settings ? *settings : (dohs_flow_resource){0};
    struct part_config config = {.kind = RESOURCE, .capacity = at_least_one(resource.units)};
    return add_part(flow, group, &name, &config, resource.statistics);
}

dohs_flow_part *dohs_flow_add_exit(dohs_flow *flow, dohs_flow_group *group, const dohs_flow_exit *settings,
                                   const char *name_format, ...)
{
    struct name name;
    FORMAT_NAME(name, name_format);
    dohs_flow_exit end = settings ? *settings : (dohs_flow_exit){0};
    return add_part(flow, group, &name, &(struct part_config){.kind = EXIT, .hooks = end.hooks},
                    end.statistics);
}
