/* The parts and groups of a file, and the types of entity that they name. */
#include "flowfile/reader.h"

#include <stdio.h>
#include <string.h>

enum { MOST_IN_BATCH = 1000000 };
#define MOST_ARRIVALS UINT64_C(1000000000000000)

struct type {
    const char *name;
    uint32_t number;
    struct type *older;
};

/* Types are numbered from 1, in the order in which parts first give them. */
static uint32_t given_type_of(struct reader *reader, const struct value *value)
{
    const char *name = text_of(reader, value);
    if (!name)
        return 0;
    struct table_entry *entry = table_enter(&reader->types, &reader->pool, NULL, name, strlen(name));
    if (!entry->value) {
        struct type *type = entry->value = pool_take(&reader->pool, sizeof *type);
        *type = (struct type){name, (uint32_t)reader->types.count, reader->newest_type};
        reader->newest_type = type;
    }
    return ((const struct type *)entry->value)->number;
}

uint32_t known_type_of(struct reader *reader, const struct value *value)
{
    const char *name = text_of(reader, value);
    if (!name)
        return 0;
    const struct type *type = table_find(&reader->types, NULL, name, strlen(name));
    if (type)
        return type->number;
    struct suggestion nearest = {.typed = name};
    for (type = reader->newest_type; type; type = type->older)
        offer_name(&nearest, type->name);
    return fail_unknown(reader, value->place, "unknown type", name, nearest.name,
                        "no entry or workstation gives it");
}

/* What each kind of part is made from. */
struct draft {
    const struct value *object;
    dohs_flow_group *group;
    const char *name, *statistics;
    dohs_flow_routing routing;
};

static dohs_flow_part *add_entry(struct reader *reader, const struct draft *draft)
{
    const struct value *object = draft->object;
    dohs_flow_entry entry = {.routing = draft->routing, .statistics = draft->statistics};
    entry.interval = time_of(reader, field(object, "interval"));
    entry.start = real_of(reader, field(object, "start"), LATEST_TIME);
    entry.arrivals = whole_of(reader, field(object, "arrivals"), 1, MOST_ARRIVALS);
    entry.batch = (uint32_t)whole_of(reader, field(object, "batch"), 1, MOST_IN_BATCH);
    entry.type = given_type_of(reader, field(object, "type"));
    return dohs_flow_add_entry(reader->flow, draft->group, &entry, "%s", draft->name);
}

static dohs_flow_part *add_queue(struct reader *reader, const struct draft *draft)
{
    dohs_flow_queue queue = {.routing = draft->routing, .statistics = draft->statistics};
    queue.capacity = (uint32_t)whole_of(reader, field(draft->object, "capacity"), 0, MOST_UNITS);
    return dohs_flow_add_queue(reader->flow, draft->group, &queue, "%s", draft->name);
}

static dohs_flow_part *add_workstation(struct reader *reader, const struct draft *draft)
{
    const struct value *object = draft->object;
    dohs_flow_workstation station = {.routing = draft->routing, .statistics = draft->statistics};
    station.time = time_of(reader, required_field(reader, object, "time", "a workstation"));
    station.capacity = (uint32_t)whole_of(reader, field(object, "capacity"), 1, MOST_UNITS);
    station.type = given_type_of(reader, field(object, "type"));
    return dohs_flow_add_workstation(reader->flow, draft->group, &station, "%s", draft->name);
}

static dohs_flow_part *add_resource(struct reader *reader, const struct draft *draft)
{
    dohs_flow_resource resource = {.statistics = draft->statistics};
    resource.units = (uint32_t)whole_of(reader, field(draft->object, "units"), 1, MOST_UNITS);
    return dohs_flow_add_resource(reader->flow, draft->group, &resource, "%s", draft->name);
}

static dohs_flow_part *add_exit(struct reader *reader, const struct draft *draft)
{
    return dohs_flow_add_exit(reader->flow, draft->group, &(dohs_flow_exit){.statistics = draft->statistics},
                              "%s", draft->name);
}

static const char *const kind_names[] = {"entry", "queue", "workstation", "resource", "exit", "group", NULL};

static const struct kind {
    const char *title;
    dohs_flow_part *(*add)(struct reader *reader, const struct draft *draft);
    bool sends;
    const char *keys[11];
} kinds[] = {
    {"an entry",
     add_entry,
     true,
     {"kind", "name", "interval", "start", "arrivals", "batch", "type", "routing", "to", "statistics"}},
    {"a queue", add_queue, true, {"kind", "name", "capacity", "routing", "to", "statistics"}},
    {"a workstation",
     add_workstation,
     true,
     {"kind", "name", "time", "capacity", "type", "needs", "routing", "to", "statistics"}},
    {"a resource", add_resource, false, {"kind", "name", "units", "statistics"}},
    {"an exit", add_exit, false, {"kind", "name", "statistics"}},
    {"a group", NULL, false, {"kind", "name", "parts"}},
};

static struct member *enrol(struct reader *reader, const struct value *object, const struct member *group)
{
    const struct value *name_field = required_field(reader, object, "name", "a part");
    const char *name = text_of(reader, name_field);
    if (!name)
        return NULL;
    struct table_entry *entry = table_enter(&reader->member_names, &reader->pool, group, name, strlen(name));
    const struct member *earlier = entry->value;
    if (earlier) {
        fail_at(reader, name_field->place, "the name '%s' is already used on line %u", name,
                earlier->value->place.line);
        return NULL;
    }
    size_t size = (group ? strlen(group->path) + 1 : 0) + strlen(name) + 1;
    char *path = pool_take(&reader->pool, size);
    (void)snprintf(path, size, "%s%s%s", group ? group->path : "", group ? "/" : "", name);
    struct member *member = entry->value = pool_take(&reader->pool, sizeof *member);
    *member = (struct member){.value = object, .group = group, .name = name, .path = path};
    *reader->last_member = member;
    reader->last_member = &member->next;
    return member;
}

static void add_member(struct reader *reader, const struct value *object, const struct member *group,
                       dohs_flow_group *within)
{
    static const char *const routings[] = {[DOHS_FLOW_FIRST_WITH_ROOM] = "first_with_room",
                                           [DOHS_FLOW_IN_TURN] = "in_turn",
                                           [DOHS_FLOW_PERCENT] = "percent",
                                           [DOHS_FLOW_BY_TYPE] = "by_type",
                                           NULL};
    const struct kind *kind =
        &kinds[choice_of(reader, required_field(reader, object, "kind", "a part"), kind_names)];
    struct member *member =
        check_keys(reader, object, kind->keys, kind->title) ? enrol(reader, object, group) : NULL;
    if (!member)
        return;
    set_origin(reader, object);
    if (!kind->add) {
        dohs_flow_group *added = dohs_flow_add_group(reader->flow, within, "%s", member->name);
        reader->has_flow_mistake = !added;
        add_parts(reader, required_field(reader, object, "parts", kind->title), member, added);
        return;
    }
    if (kind->sends)
        required_field(reader, object, "to", kind->title);
    member->routing = (dohs_flow_routing)choice_of(reader, field(object, "routing"), routings);
    struct draft draft = {object, within, member->name, text_of(reader, field(object, "statistics")),
                          member->routing};
    member->part = kind->add(reader, &draft);
    reader->has_flow_mistake = !member->part;
}

void add_parts(struct reader *reader, const struct value *parts, const struct member *group,
               dohs_flow_group *within)
{
    if (!expect_type(reader, parts, JSON_ARRAY))
        return;
    if (!parts->count)
        fail_at(reader, parts->place, "\"parts\" is empty");
    for (size_t i = 0; i < parts->count && expect_type(reader, &parts->items[i], JSON_OBJECT); i++)
        add_member(reader, &parts->items[i], group, within);
}
