/* Adding components to a model, and ordering them. */
#include "base/hash.h"
#include "devs/builder.h"
#include "devs/promise.h"

#include <stdio.h>
#include <string.h>

static bool is_control(char byte)
{
    return (unsigned char)byte < ' ' || byte == '\x7f';
}

void component_mistake(const dohs_component *component, const char *format, ...)
{
    char path[ERROR_TEXT_SIZE / 4] = "the root", text[ERROR_TEXT_SIZE];
    if (component->parent)
        component_path(component, path, sizeof path);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *at = text; *at; at++) /* it may quote a name that is not fit to print */
        if (is_control(*at))
            *at = '?';
    error_set(component->model->error, DOHS_FAILED, "%s: %s", path, text);
}

static bool can_stand_in_path(const char *name)
{
    for (const char *at = name; *at; at++)
        if (is_control(*at) || strchr("/[]", *at))
            return false;
    return *name;
}

static bool may_adopt(const dohs_component *parent, const char *name, int length)
{
    if (parent->type)
        component_mistake(parent, "cannot hold '%s': it is not a coupled model", name);
    else if (length < 0 || length > MAX_NAME_SIZE)
        component_mistake(parent, "the name '%.40s...' is longer than %d bytes", name, MAX_NAME_SIZE);
    else if (!can_stand_in_path(name))
        component_mistake(parent,
                          "the name '%s' cannot stand in a path: a name is not empty, and has no '/', "
                          "'[', ']' or control character",
                          name);
    else if (parent->depth == MAX_DEPTH)
        component_mistake(parent, "the hierarchy is more than %d levels deep", MAX_DEPTH);
    return model_is_sound(parent->model);
}

static void link_child(dohs_component *child, dohs_component *before, dohs_component *after)
{
    child->previous_sibling = before;
    child->next_sibling = after;
    *(before ? &before->next_sibling : &child->parent->first_child) = child;
    *(after ? &after->previous_sibling : &child->parent->last_child) = child;
}

static void unlink_child(const dohs_component *child)
{
    dohs_component *before = child->previous_sibling, *after = child->next_sibling;
    *(before ? &before->next_sibling : &child->parent->first_child) = after;
    *(after ? &after->previous_sibling : &child->parent->last_child) = before;
}

/* NULL after a mistake. */
__attribute__((format(printf, 2, 0))) static dohs_component *adopt(dohs_component *parent, const char *format,
                                                                   va_list arguments)
{
    if (!parent || !model_is_sound(parent->model))
        return NULL;
    struct model *model = parent->model;
    char name[MAX_NAME_SIZE + 1] = "";
    int length = format ? vsnprintf(name, sizeof name, format, arguments) : 0;
    if (!may_adopt(parent, name, length))
        return NULL;
    struct table_entry *entry = table_enter(&model->names, &model->pool, parent, name, (size_t)length);
    if (entry->value) {
        component_mistake(parent, "two of its components are named '%s'", name);
        return NULL;
    }
    dohs_component *child = entry->value = pool_take(&model->pool, sizeof *child);
    *child = (dohs_component){.name = entry->key,
                              .path_hash = hash_bytes(parent->path_hash, name, (size_t)length),
                              .depth = parent->depth + 1,
                              .parent = parent,
                              .model = model};
    link_child(child, parent->last_child, NULL);
    return child;
}

static void add_ports(dohs_component *component, const char *inputs, const char *outputs, bool is_coupled)
{
    component->inputs = ports_declare(component, inputs);
    component->outputs = ports_declare(component, outputs);
    size_t count = (size_t)component->outputs->count + (is_coupled ? component->inputs->count : 0);
    component->junctions = pool_take_zeroed(&component->model->pool, count * sizeof(struct junction));
}

static const dohs_atomic *share_type(struct model *model, const dohs_atomic *type)
{
    struct table_entry *entry = table_enter(&model->names, &model->pool, &model->leaves, type, sizeof *type);
    if (!entry->value)
        entry->value = memcpy(pool_take(&model->pool, sizeof *type), type, sizeof *type);
    return entry->value;
}

/* The author's struct may be a temporary, or from an older header and so shorter. */
static void copy_type(struct model *model, dohs_component *leaf, const dohs_atomic *given)
{
    dohs_atomic type = {0};
    memcpy(&type, given, model->atomic_size < sizeof type ? model->atomic_size : sizeof type);
    const char *name = type.name ? type.name : "";
    type.name = table_enter(&model->names, &model->pool, &model->name, name, strlen(name))->key;
    type.inputs = leaf->inputs->names;
    type.outputs = leaf->outputs->names;
    if (type.traits & ~(DOHS_NEVER_STOPS | DOHS_IRREVERSIBLE | DOHS_UNSAVABLE))
        component_mistake(leaf, "its type has traits that this version of dohs does not know");
    leaf->type = leaf->declared = share_type(model, &type);
    if (type_has_promises(&type)) {
        type = promise_keeper(&type);
        leaf->type = share_type(model, &type);
    }
}

static void make_leaf(dohs_component *leaf, const dohs_atomic *type, const void *config, size_t count)
{
    struct model *model = leaf->model;
    if (!type)
        component_mistake(leaf, "its type is NULL");
    else if (count > MAX_ATOMICS - model->atomics)
        component_mistake(leaf, "%zu more atomic models would pass the limit of %u", count, MAX_ATOMICS);
    else if (type->state_size > MAX_STATE_SIZE || type->config_size > MAX_STATE_SIZE)
        component_mistake(leaf, "its state or config is larger than %u bytes", MAX_STATE_SIZE);
    if (!type || !model_is_sound(model))
        return;
    add_ports(leaf, type->inputs, type->outputs, false);
    copy_type(model, leaf, type);
    if (type->config_size) {
        void *copy = pool_take_zeroed(&model->pool, type->config_size);
        leaf->config = config ? memcpy(copy, config, type->config_size) : copy;
    }
    promise_least_delays(leaf);
    leaf->count = (uint32_t)count;
    model->atomics += leaf->count;
    model->leaf_count += count > 0;
}

/* After a mistake these return the parent, so that the build function can run on to its end. */

dohs_component *dohs_add_atomic(dohs_component *parent, const dohs_atomic *type, const void *config,
                                const char *name_format, ...)
{
    va_list arguments;
    va_start(arguments, name_format);
    dohs_component *leaf = adopt(parent, name_format, arguments);
    va_end(arguments);
    if (!leaf)
        return parent;
    make_leaf(leaf, type, config, 1);
    return leaf;
}

dohs_component *dohs_add_array(dohs_component *parent, const dohs_atomic *type, const void *config,
                               size_t count, const char *name_format, ...)
{
    va_list arguments;
    va_start(arguments, name_format);
    dohs_component *leaf = adopt(parent, name_format, arguments);
    va_end(arguments);
    if (!leaf)
        return parent;
    leaf->is_array = true;
    make_leaf(leaf, type, config, count);
    return leaf;
}

dohs_component *dohs_add_coupled(dohs_component *parent, const char *inputs, const char *outputs,
                                 const char *name_format, ...)
{
    va_list arguments;
    va_start(arguments, name_format);
    dohs_component *coupled = adopt(parent, name_format, arguments);
    va_end(arguments);
    if (!coupled)
        return parent;
    add_ports(coupled, inputs, outputs, true);
    return coupled;
}

void dohs_set_root_ports(dohs_component *root, const char *inputs, const char *outputs)
{
    if (!root || !model_is_sound(root->model))
        return;
    if (root->parent)
        component_mistake(root, "dohs_set_root_ports is for the root alone");
    else if (root->junctions)
        component_mistake(root, "dohs_set_root_ports was called twice");
    else
        add_ports(root, inputs, outputs, true);
}

void dohs_select(dohs_component *parent, dohs_component *const *children, size_t count)
{
    if (!parent || !model_is_sound(parent->model))
        return;
    for (size_t i = count; i-- > 0;) {
        if (!children || !children[i] || children[i]->parent != parent) {
            component_mistake(parent, "entry %zu given to dohs_select is not one of its components", i);
            return;
        }
        unlink_child(children[i]);
        link_child(children[i], NULL, parent->first_child);
    }
    const dohs_component *child = parent->first_child;
    for (size_t i = 0; i < count; i++, child = child->next_sibling) {
        if (!child || child != children[i]) {
            component_mistake(parent, "dohs_select was given '%s' twice", children[i]->name);
            return;
        }
    }
}
