/* Adding foreign simulators to a model. */
#include "devs/builder.h"
#include "kernel/foreign/engine.h"

#include <stdio.h>

struct request {
    const dohs_foreign *type;
    size_t type_size;
    const void *config;
    size_t count;
    bool is_array;
};

/* Returns what is wrong with the type, or NULL. */
static const char *copy_type(dohs_foreign *type, const struct request *request)
{
    if (!request->type)
        return "its type is NULL";
    if (request->type_size > sizeof *type)
        return "it was built for a newer dohs than this one, " PACKAGE_VERSION;
    memcpy(type, request->type, request->type_size);
    if (!type->create || !type->next_time || !type->apply)
        return "a foreign simulator needs create, next_time and apply";
    if (!type->save != !type->restore)
        return "a foreign simulator needs both save and restore, or neither";
    if (!type->save)
        type->traits |= DOHS_IRREVERSIBLE | DOHS_UNSAVABLE;
    return NULL;
}

static void make_room_for_engines(dohs_component *leaf, const dohs_foreign *type)
{
    struct model *model = leaf->model;
    struct foreign_leaf *foreign = pool_take(&model->pool, sizeof *foreign + type->config_size);
    foreign->type = *type;
    foreign->count = leaf->count;
    foreign->engines = pool_take_zeroed(&model->pool, (foreign->count + 1) * sizeof *foreign->engines);
    copy_bytes(foreign->config, leaf->config, type->config_size);
    leaf->config = foreign->config;
    leaf->is_foreign = true;
    foreign->next = model->foreign_leaves;
    model->foreign_leaves = foreign;
}

__attribute__((format(printf, 3, 0))) static dohs_component *
add(dohs_component *parent, const struct request *request, const char *format, va_list arguments)
{
    char name[MAX_NAME_SIZE + 2] = ""; /* so that a name that is too long stays so */
    if (format)
        (void)vsnprintf(name, sizeof name, format, arguments);
    dohs_foreign type = {0};
    const char *flaw = copy_type(&type, request);
    dohs_atomic proxy = proxy_type(&type);
    dohs_component *leaf = request->is_array
                               ? dohs_add_array(parent, &proxy, request->config, request->count, "%s", name)
                               : dohs_add_atomic(parent, &proxy, request->config, "%s", name);
    if (!leaf || !model_is_sound(leaf->model))
        return leaf;
    if (flaw)
        component_mistake(leaf, "%s", flaw);
    else
        make_room_for_engines(leaf, &type);
    return leaf;
}

dohs_component *dohs_add_foreign_sized(dohs_component *parent, const dohs_foreign *type, size_t type_size,
                                       const void *config, const char *name_format, ...)
{
    va_list arguments;
    va_start(arguments, name_format);
    dohs_component *leaf =
        add(parent, &(struct request){type, type_size, config, 1, false}, name_format, arguments);
    va_end(arguments);
    return leaf;
}

dohs_component *dohs_add_foreign_array_sized(dohs_component *parent, const dohs_foreign *type,
                                             size_t type_size, const void *config, size_t count,
                                             const char *name_format, ...)
{
    va_list arguments;
    va_start(arguments, name_format);
    dohs_component *leaf =
        add(parent, &(struct request){type, type_size, config, count, true}, name_format, arguments);
    va_end(arguments);
    return leaf;
}
