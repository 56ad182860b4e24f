/* Parameters: set by the user before the build, and declared by the model during it. */
#include "base/spelling.h"
#include "devs/builder.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* The declared ones come first, in order. One that is only set so far has no preset. */
struct parameter {
    dohs_parameter shown;
    struct parameter *next;
};

static struct parameter **find(struct model *model, const char *name)
{
    struct parameter **link = &model->parameters;
    while (*link && strcmp((*link)->shown.name, name) != 0)
        link = &(*link)->next;
    if (!*link) {
        struct parameter *added = pool_take_zeroed(&model->pool, sizeof *added);
        added->shown.name = pool_copy_text(&model->pool, name);
        *link = added;
    }
    return link;
}

bool model_set_parameter(struct model *model, const char *name, const char *value, struct error *error)
{
    jmp_buf exhausted;
    model->pool.exhausted = &exhausted;
    if (_setjmp(exhausted))
        error_no_memory(error);
    else
        (*find(model, name))->shown.value = pool_copy_text(&model->pool, value);
    model->pool.exhausted = NULL;
    return error->status == DOHS_OK;
}

const dohs_parameter *model_parameter(const struct model *model, size_t index)
{
    const struct parameter *parameter = model->parameters;
    for (; parameter && index; index--)
        parameter = parameter->next;
    return parameter && parameter->shown.preset ? &parameter->shown : NULL;
}

/* Returns the parameter's text, or NULL if the call makes no sense. The first declaration counts. */
static const char *declare(dohs_component *any, const char *name, const char *preset, const char *help)
{
    if (!any || !any->model->error)
        return NULL;
    if (!name || !*name || strchr(name, '=')) {
        component_mistake(any, "a parameter's name must not be empty or hold '='");
        return NULL;
    }
    struct model *model = any->model;
    struct parameter **link = find(model, name), *parameter = *link;
    if (parameter->shown.preset)
        return parameter->shown.value;
    *link = parameter->next;
    for (link = &model->parameters; *link && (*link)->shown.preset;)
        link = &(*link)->next;
    parameter->next = *link;
    *link = parameter;
    parameter->shown.help = pool_copy_text(&model->pool, help ? help : "");
    parameter->shown.preset = pool_copy_text(&model->pool, preset);
    if (!parameter->shown.value)
        parameter->shown.value = parameter->shown.preset;
    return parameter->shown.value;
}

static void refuse_number(dohs_component *any, const char *name, const char *text, const char *wanted)
{
    dohs_refuse(any, "parameter %s: '%s' is not %s%s", name, text, wanted,
                strchr(text, ',') ? " (write no commas, and a point before decimals)" : "");
}

int64_t dohs_param_int(dohs_component *any, const char *name, int64_t preset, const char *help)
{
    char spelled[REAL_TEXT_SIZE];
    (void)snprintf(spelled, sizeof spelled, "%" PRId64, preset);
    const char *text = declare(any, name, spelled, help);
    int64_t value;
    if (text && read_integer(text, &value))
        return value;
    if (text)
        refuse_number(any, name, text, "a whole number of at most 64 bits");
    return preset;
}

double dohs_param_real(dohs_component *any, const char *name, double preset, const char *help)
{
    char spelled[REAL_TEXT_SIZE];
    const char *text = declare(any, name, spell_real(preset, spelled), help);
    double value;
    if (text && read_real(text, &value))
        return value;
    if (text && strcmp(text, spelled) != 0)
        refuse_number(any, name, text, "a number");
    return preset;
}

int64_t dohs_param_int_within(dohs_component *any, const char *name, int64_t preset, int64_t least,
                              int64_t most, const char *help)
{
    int64_t value = dohs_param_int(any, name, preset, help);
    if (!name || (value >= least && value <= most))
        return value;
    dohs_refuse(any, "%s must be from %" PRId64 " to %" PRId64 ", not %" PRId64, name, least, most, value);
    return preset;
}

double dohs_param_real_within(dohs_component *any, const char *name, double preset, double least, double most,
                              const char *help)
{
    double value = dohs_param_real(any, name, preset, help);
    if (!name || (value >= least && value <= most))
        return value;
    char low[REAL_TEXT_SIZE], high[REAL_TEXT_SIZE], given[REAL_TEXT_SIZE];
    dohs_refuse(any, "%s must be from %s to %s, not %s", name, spell_real(least, low), spell_real(most, high),
                spell_real(value, given));
    return preset;
}

const char *dohs_param_text(dohs_component *any, const char *name, const char *preset, const char *help)
{
    const char *text = declare(any, name, preset ? preset : "", help);
    return text && (preset || *text) ? text : preset;
}

void dohs_refuse(dohs_component *any, const char *format, ...)
{
    if (!any || !any->model->error)
        return;
    va_list arguments;
    va_start(arguments, format);
    error_set_list(any->model->error, DOHS_USAGE, format, arguments);
    va_end(arguments);
}

void model_check_parameters(struct model *model)
{
    const struct parameter *unknown = model->parameters;
    while (unknown && unknown->shown.preset)
        unknown = unknown->next;
    if (!unknown)
        return;
    struct suggestion nearest = {.typed = unknown->shown.name};
    char known[ERROR_TEXT_SIZE / 2] = " none";
    size_t used = 0;
    for (const struct parameter *at = model->parameters; at != unknown; at = at->next) {
        suggestion_offer(&nearest, at->shown.name);
        if (used < sizeof known)
            used += (size_t)snprintf(known + used, sizeof known - used, " %s", at->shown.name);
    }
    if (nearest.name)
        dohs_refuse(model->root, "unknown parameter '%s' of %s; did you mean '%s'?", nearest.typed,
                    model->name, nearest.name);
    else
        dohs_refuse(model->root, "unknown parameter '%s' of %s, which has:%s", nearest.typed, model->name,
                    known);
}
