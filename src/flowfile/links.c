/* What a part sends to and needs. These are read once all parts are known, so they may point forwards. */
#include "flowfile/reader.h"

#include <string.h>

static const struct member *find_within(const struct reader *reader, const struct member *group,
                                        const char *path)
{
    for (;; path++) {
        size_t length = strcspn(path, "/");
        group = table_find(&reader->member_names, group, path, length);
        path += length;
        if (!group || !*path)
            return group;
    }
}

/* The nearest name counts first, so a part that is only in another group is found too. */
static const char *nearest_path(const struct reader *reader, const struct member *from, const char *typed)
{
    const char *slash = strrchr(typed, '/');
    const struct member *best = NULL;
    size_t best_cost = SIZE_MAX;
    typed = slash ? slash + 1 : typed;
    for (const struct member *other = reader->members; other; other = other->next) {
        struct suggestion nearest = {.typed = typed};
        if (other->part && other != from)
            offer_name(&nearest, other->name);
        size_t cost = 2 * nearest.distance + (other->group != from->group);
        if (nearest.name && cost < best_cost) {
            best = other;
            best_cost = cost;
        }
    }
    return !best ? NULL : best->group == from->group ? best->name : best->path;
}

/* A path is tried in the part's own group, and then in each group around that. */
static dohs_flow_part *part_of(struct reader *reader, const struct member *from, const struct value *value)
{
    const char *path = text_of(reader, value);
    if (!path)
        return NULL;
    const struct member *found = NULL;
    for (const struct member *inner = from; inner && !found; inner = inner->group)
        found = find_within(reader, inner->group, path);
    if (!found)
        fail_unknown(reader, value->place, "unknown part", path, nearest_path(reader, from, path),
                     "name one in this group, or give a path such as group/part");
    else if (!found->part)
        fail_at(reader, value->place, "'%s' is a group; name one of its parts", path);
    return found ? found->part : NULL;
}

/* A link or a need is the name of its part, or an object that has the name under the first of the keys. */
static dohs_flow_part *target_of(struct reader *reader, const struct member *from, const struct value *value,
                                 const char *const *keys, const char *of)
{
    if (json_is_object(value->json) && check_keys(reader, value, keys, of))
        value = required_field(reader, value, keys[0], of);
    return part_of(reader, from, value);
}

static uint32_t priority_of(struct reader *reader, const struct value *value)
{
    return (uint32_t)whole_of(reader, value, 0, UINT32_MAX);
}

static void read_changes(struct reader *reader, const struct value *value, dohs_flow_link *link)
{
    static const char *const keys[] = {"time", "priority", NULL};
    const struct value *items = items_of(value, &link->change_count);
    if (!link->change_count)
        return;
    dohs_flow_change *changes = pool_take_zeroed(&reader->pool, link->change_count * sizeof *changes);
    link->changes = changes;
    for (size_t i = 0; i < link->change_count && check_keys(reader, &items[i], keys, "a change"); i++) {
        changes[i].time = real_of(reader, required_field(reader, &items[i], "time", "a change"), LATEST_TIME);
        changes[i].priority = priority_of(reader, required_field(reader, &items[i], "priority", "a change"));
    }
}

/* What is left for the one link that gives no percent, so that a parameter can set the others. */
static double remaining_percent(struct reader *reader, const struct value *links, size_t count)
{
    double rest = 100;
    size_t without = 0;
    for (size_t i = 0; i < count; i++) {
        const struct value *percent = field(&links[i], "percent");
        rest -= real_of(reader, percent, 100);
        if (!percent && without++)
            fail_at(reader, links[i].place, "only one link may leave out \"percent\", and take the rest");
    }
    return fmax(rest, 0);
}

static void check_type_is_new(struct reader *reader, const struct member *from, const struct value *link,
                              uint32_t type)
{
    struct table_entry *entry = table_enter(&reader->routed_types, &reader->pool, from, &type, sizeof type);
    if (entry->value)
        fail_at(reader, link->place, "%s",
                type ? "an earlier link is for this type too"
                     : "only one link may leave out \"type\", and take the rest");
    entry->value = entry;
}

static void connect_part(struct reader *reader, const struct member *from)
{
    static const char *const keys[] = {"part", "priority", "changes", "percent", "type", "collect", NULL};
    size_t count;
    const struct value *to = field(from->value, "to"), *links = items_of(to, &count);
    if (count > DOHS_FLOW_MAX_LINKS)
        fail_at(reader, to->place, "a part has at most %d links each way", DOHS_FLOW_MAX_LINKS);
    for (size_t i = 0; i < count; i++)
        target_of(reader, from, &links[i], keys, "a link"); /* a misspelt key explains a missing percent */
    double rest = from->routing == DOHS_FLOW_PERCENT ? remaining_percent(reader, links, count) : 0;
    for (size_t i = 0; i < count && is_sound(reader); i++) {
        const struct value *value = &links[i], *percent = field(value, "percent");
        dohs_flow_link link = {.percent = percent ? real_of(reader, percent, 100) : rest};
        link.priority = priority_of(reader, field(value, "priority"));
        link.type = known_type_of(reader, field(value, "type"));
        link.collect = (uint32_t)whole_of(reader, field(value, "collect"), 1, MOST_UNITS);
        read_changes(reader, field(value, "changes"), &link);
        if (from->routing == DOHS_FLOW_BY_TYPE)
            check_type_is_new(reader, from, value, link.type);
        set_origin(reader, value);
        dohs_flow_connect(reader->flow, from->part, target_of(reader, from, value, keys, "a link"), &link);
    }
}

static void require_resources(struct reader *reader, const struct member *from)
{
    static const char *const keys[] = {"resource", "units", "priority", NULL};
    size_t count;
    const struct value *needs = items_of(field(from->value, "needs"), &count);
    for (size_t i = 0; i < count && is_sound(reader); i++) {
        dohs_flow_part *resource = target_of(reader, from, &needs[i], keys, "a need");
        dohs_flow_need need = {.units = (uint32_t)whole_of(reader, field(&needs[i], "units"), 1, MOST_UNITS)};
        need.priority = priority_of(reader, field(&needs[i], "priority"));
        set_origin(reader, &needs[i]);
        dohs_flow_require(reader->flow, from->part, resource, &need);
    }
}

void add_links(struct reader *reader, const struct member *member)
{
    connect_part(reader, member);
    require_resources(reader, member);
}
