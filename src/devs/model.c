#include "base/hash.h"
#include "devs/builder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void model_init(struct model *model)
{
    *model = (struct model){0};
}

void model_fini(struct model *model)
{
    pool_fini(&model->pool);
    model_init(model);
}

uint64_t model_fingerprint(const struct model *model)
{
    uint64_t hash = model->atomics;
    const dohs_parameter *parameter;
    for (size_t i = 0; (parameter = model_parameter(model, i)); i++)
        hash = hash_bytes(hash, parameter->value, strlen(parameter->value));
    for (uint32_t i = 0; i < model->leaf_count; i++) {
        const dohs_component *leaf = model->leaves[i];
        hash = hash_word(hash_word(hash, leaf->path_hash + leaf->count), leaf->type->state_size);
        for (uint32_t port = 0; port < leaf->route_count; port++)
            hash = hash_word(hash, leaf->routes[port]->fanout);
    }
    return hash;
}

dohs_component *component_next(const dohs_component *component)
{
    if (component->first_child)
        return component->first_child;
    while (component && !component->next_sibling)
        component = component->parent;
    return component ? component->next_sibling : NULL;
}

const dohs_component *component_child(const dohs_component *parent, const char *name, size_t length)
{
    return table_find(&parent->model->names, parent, name, length);
}

bool model_find_atomic(const struct model *model, const char *path, uint32_t *id)
{
    const dohs_component *component = model->root;
    do {
        size_t length = strcspn(path, "/[");
        component = component_child(component, path, length);
        path += length;
    } while (component && !component->type && *path++ == '/');
    if (!component || !component->type)
        return false;
    *id = component->first;
    if (!component->is_array)
        return !*path;
    if (path[0] != '[' || path[1] < '0' || path[1] > '9')
        return false;
    char *end;
    unsigned long index = strtoul(path + 1, &end, 10);
    *id += (uint32_t)index;
    return index < component->count && strcmp(end, "]") == 0;
}

const dohs_component *model_leaf_of(const struct model *model, uint32_t id)
{
    uint32_t low = 0, high = model->leaf_count;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        if (model->leaves[middle]->first <= id)
            low = middle;
        else
            high = middle;
    }
    return model->leaves[low];
}

/* Copies as much of the end of piece as fits before text + *room. */
static void prepend(char *text, size_t *room, const char *piece)
{
    size_t length = strlen(piece), kept = length < *room ? length : *room;
    *room -= kept;
    memcpy(text + *room, piece + length - kept, kept);
}

static size_t write_path(const dohs_component *component, const char *suffix, char *text, size_t size)
{
    size_t length = strlen(suffix);
    for (const dohs_component *part = component; part->parent; part = part->parent)
        length += strlen(part->name) + (part->depth > 1);
    if (!size)
        return length;
    size_t room = length < size ? length : size - 1;
    text[room] = '\0';
    prepend(text, &room, suffix);
    for (const dohs_component *part = component; room && part->parent; part = part->parent) {
        prepend(text, &room, part->name);
        prepend(text, &room, "/");
    }
    if (length >= size)
        memset(text, '.', size > 3 ? 3 : size - 1);
    return length;
}

size_t component_path(const dohs_component *component, char *text, size_t size)
{
    return write_path(component, "", text, size);
}

size_t model_path_of(const struct model *model, uint32_t id, char *text, size_t size)
{
    const dohs_component *leaf = model_leaf_of(model, id);
    char index[16] = "";
    if (leaf->is_array)
        (void)snprintf(index, sizeof index, "[%u]", id - leaf->first);
    return write_path(leaf, index, text, size);
}

/* Deals out the ids depth first, which makes them the priorities. */
static void number(struct model *model)
{
    model->leaves = pool_take_zeroed(&model->pool, model->leaf_count * sizeof(dohs_component *));
    uint32_t id = 0, leaves = 0;
    for (dohs_component *component = model->root; component; component = component_next(component)) {
        component->first = id;
        if (component->type && component->count) {
            model->leaves[leaves++] = component;
            id += component->count;
        }
        if (component->first_child)
            continue;
        for (dohs_component *last = component; last->parent && !last->next_sibling; last = last->parent)
            last->parent->count = id - last->parent->first;
    }
}

static void build(struct model *model, const dohs_model *source)
{
    model->name = pool_copy_text(&model->pool, source->name ? source->name : "model");
    model->atomic_size = source->atomic_size;
    model->root = pool_take_zeroed(&model->pool, sizeof *model->root);
    model->root->model = model;
    model->root->name = "";
    model->root->inputs = model->root->outputs = ports_declare(model->root, NULL);
    source->build(model->root);
    if (model_is_sound(model))
        model_check_parameters(model);
    if (model_is_sound(model)) {
        number(model);
        model_resolve_routes(model);
    }
}

bool model_build(struct model *model, const dohs_model *source, struct error *error)
{
    jmp_buf exhausted;
    model->pool.exhausted = &exhausted;
    model->error = error;
    if (_setjmp(exhausted))
        error_set(error, DOHS_FAILED, "out of memory while building the model");
    else
        build(model, source);
    model->error = NULL;
    model->pool.exhausted = NULL;
    return error->status == DOHS_OK;
}
