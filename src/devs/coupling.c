/* Ports, and the couplings between them, checked as they are made. */
#include "devs/builder.h"

#include <string.h>

static const char BLANKS[] = " \t\r\n";

static void number_ports(const dohs_component *owner, struct ports *ports)
{
    struct model *model = owner->model;
    size_t capacity = 0;
    for (const char *name = ports->names; *(name += strspn(name, BLANKS));) {
        size_t length = strcspn(name, BLANKS);
        struct table_entry *entry = table_enter(&model->names, &model->pool, ports, name, length);
        if (entry->value) {
            component_mistake(owner, "two of its ports are named '%s'", entry->key);
            return;
        }
        if (ports->count == MAX_PORTS) {
            component_mistake(owner, "it has more than %d ports on one side", MAX_PORTS);
            return;
        }
        if (ports->count == capacity)
            ports->name_of = pool_grow(&model->pool, ports->name_of, sizeof(char *), &capacity, 2);
        ports->name_of[ports->count] = entry->key;
        uint32_t *position = entry->value = pool_take(&model->pool, sizeof *position);
        *position = ports->count++;
        name += length;
    }
}

const struct ports *ports_declare(const dohs_component *owner, const char *names)
{
    struct model *model = owner->model;
    names = names ? names : "";
    struct table_entry *entry = table_enter(&model->names, &model->pool, NULL, names, strlen(names));
    if (!entry->value) {
        struct ports *ports = entry->value = pool_take(&model->pool, sizeof *ports);
        *ports = (struct ports){.names = entry->key};
        number_ports(owner, ports);
    }
    return entry->value;
}

const uint32_t *component_port(const dohs_component *component, bool is_output, const char *name)
{
    const struct ports *ports = is_output ? component->outputs : component->inputs;
    return table_find(&component->model->names, ports, name, strlen(name));
}

static const char *listed(const struct ports *ports)
{
    return ports->count ? ports->names : "none";
}

static const uint32_t *find_port(const dohs_component *component, bool is_output, const char *name)
{
    const uint32_t *position = component_port(component, is_output, name);
    if (position)
        return position;
    const char *wanted = is_output ? "output" : "input", *other = is_output ? "input" : "output";
    if (component_port(component, !is_output, name))
        component_mistake(component,
                          "a coupling runs in the wrong direction: '%s' is an %s port, where an %s is "
                          "needed (inputs: %.900s; outputs: %.900s)",
                          name, other, wanted, listed(component->inputs), listed(component->outputs));
    else
        component_mistake(component, "it has no %s port '%s' (inputs: %.900s; outputs: %.900s)", wanted, name,
                          listed(component->inputs), listed(component->outputs));
    return NULL;
}

static void refuse_levels(const dohs_component *from, const dohs_component *to)
{
    char path[ERROR_TEXT_SIZE / 4] = "the root";
    if (to->parent)
        component_path(to, path, sizeof path);
    component_mistake(from,
                      "its coupling to %s goes across levels: couple siblings, a parent's input to a child, "
                      "or a child to its parent's output",
                      path);
}

void dohs_couple(dohs_component *from, const char *from_port, dohs_component *to, const char *to_port)
{
    const dohs_component *either = from ? from : to;
    if (!either || !model_is_sound(either->model))
        return;
    if (!from || !to || !from_port || !to_port) {
        component_mistake(either, "dohs_couple was given NULL");
        return;
    }
    bool goes_down = to->parent == from, goes_up = from->parent == to;
    if (!goes_down && !goes_up && (!from->parent || from->parent != to->parent)) {
        refuse_levels(from, to);
        return;
    }
    const uint32_t *start = find_port(from, !goes_down, from_port), *end = find_port(to, goes_up, to_port);
    if (!start || !end)
        return;
    struct junction *junction = &from->junctions[*start + (goes_down ? from->outputs->count : 0)];
    struct coupling *coupling = pool_take(&from->model->pool, sizeof *coupling);
    *coupling = (struct coupling){.next = junction->couplings, .to = to, .port = *end, .is_output = goes_up};
    junction->couplings = coupling;
}
