/* The hierarchy with the nodes that ran each part of it, and the types that promise little. */
#include "cli/page/data.h"
#include "cli/page/outline.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_BOXES = 1500, MOST_LEVELS = 32, MOST_SHARES = 8, MOST_ROOT_SHARES = 64, MOST_TYPES = 6 };

struct census {
    const uint32_t *node_of;
    size_t node_count;
    size_t *atomics; /* of one box, by node */
};

/* The nodes that hold most of a box, as pairs of node and count. */
static json_t *shares_value(const struct census *census, const struct box *box, size_t most)
{
    memset(census->atomics, 0, census->node_count * sizeof *census->atomics);
    const uint32_t *node_of = census->node_of + dohs_component_priority(box->first);
    for (size_t i = 0; i < box->atomics; i++)
        census->atomics[node_of[i]]++;
    json_t *array = json_array();
    for (size_t listed = 0, left = box->atomics; listed < most && left; listed++) {
        size_t largest = 0;
        for (size_t node = 1; node < census->node_count; node++)
            largest = census->atomics[node] > census->atomics[largest] ? node : largest;
        array =
            appended(array, json_pack("[oo]", whole_value(largest), whole_value(census->atomics[largest])));
        left -= census->atomics[largest];
        census->atomics[largest] = 0;
    }
    return array;
}

static json_t *box_value(const struct box *box, json_t *shares)
{
    const struct member members[] = {
        {"name", label_value(dohs_component_name(box->first))},
        {"parent", whole_value(box->parent)},
        {"atomics", whole_value(box->atomics)},
        {"nodes", shares},
        {NULL, NULL},
    };
    json_t *object = object_of(members);
    const dohs_atomic *type = dohs_component_type(box->first);
    if (box_is_folded(box))
        object = with(object, "folded", json_true());
    if (box->siblings > 1)
        return with(object, "last", label_value(dohs_component_name(box->last)));
    if (dohs_component_is_array(box->first))
        object = with(object, "array", json_true());
    return type ? with(object, "type", label_value(type->name)) : object;
}

json_t *page_boxes(const dohs_sim *sim)
{
    const dohs_report *report = dohs_sim_report(sim);
    struct census census = {.node_of = dohs_sim_partition(sim),
                            .node_count = report ? (size_t)report->ranks * report->threads : 1};
    census.atomics = calloc(census.node_count, sizeof *census.atomics);
    struct outline outline;
    bool is_ready = outline_make(&outline, dohs_sim_root(sim), MOST_BOXES, MOST_LEVELS) && census.atomics;
    json_t *array = is_ready ? json_array() : NULL;
    for (size_t i = 0; array && i < outline.count; i++) {
        const struct box *box = &outline.boxes[i];
        size_t most = box->parent == 0 && i < MOST_SHARES ? MOST_ROOT_SHARES : MOST_SHARES;
        array =
            appended(array, box_value(box, census.node_of ? shares_value(&census, box, most) : json_array()));
    }
    free(outline.boxes);
    free(census.atomics);
    return array;
}

/* Depth first, without a stack, since a hierarchy may be very deep. */
static const dohs_component *next_component(const dohs_component *component)
{
    const dohs_component *next = dohs_component_first_child(component);
    for (; !next && component; component = dohs_component_parent(component))
        next = dohs_component_next_sibling(component);
    return next;
}

static bool lacks_lookahead(const dohs_atomic *type)
{
    bool sends = type->outputs[strspn(type->outputs, " \t\r\n")] != '\0';
    return sends && !type->least_delay && !type->lookahead;
}

static bool may_stop(const dohs_atomic *type)
{
    return !(type->traits & DOHS_NEVER_STOPS);
}

/* Names of the first few types of which this holds. One without a name goes by its component's. */
static json_t *types_that(const dohs_sim *sim, bool (*holds)(const dohs_atomic *))
{
    const char *names[MOST_TYPES];
    size_t count = 0;
    json_t *array = json_array();
    for (const dohs_component *at = dohs_sim_root(sim); at && count < MOST_TYPES; at = next_component(at)) {
        const dohs_atomic *type = dohs_component_type(at);
        if (!type || !dohs_component_atomics(at) || !holds(type))
            continue;
        names[count] = *type->name ? type->name : dohs_component_name(at);
        size_t same = 0;
        while (strcmp(names[same], names[count]) != 0)
            same++;
        if (same == count)
            array = appended(array, label_value(names[count++]));
    }
    return array;
}

json_t *page_reticent_types(const dohs_sim *sim)
{
    const struct member members[] = {
        {"may_stop", types_that(sim, may_stop)},
        {"lack_lookahead", types_that(sim, lacks_lookahead)},
        {NULL, NULL},
    };
    return object_of(members);
}
