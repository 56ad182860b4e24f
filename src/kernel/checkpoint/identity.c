#include "kernel/checkpoint/identity.h"

#include "base/spelling.h"
#include "kernel/checkpoint/structure.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

struct identity {
    uint64_t seed;
    struct structure structure;
    uint32_t atomics, byte_order;
};

void identity_write(struct writer *writer, const dohs_sim *sim)
{
    const struct model *model = &sim->model;
    struct structure structure = structure_of(model);
    put_record(writer, RECORD_MODEL, 0, MODEL_SIZE + strlen(model->name));
    put_u64(writer, sim->plan.seed);
    put_u64(writer, structure.components);
    put_u64(writer, structure.state_sizes);
    put_u64(writer, structure.couplings);
    put_u32(writer, model->atomics);
    put_u32(writer, OWN_BYTE_ORDER);
    put_bytes(writer, model->name, strlen(model->name));
    const dohs_parameter *parameter;
    for (uint32_t i = 0; (parameter = model_parameter(model, i)); i++) {
        size_t name_size = strlen(parameter->name), value_size = strlen(parameter->value);
        put_record(writer, RECORD_PARAMETER, i, name_size + 1 + value_size);
        put_bytes(writer, parameter->name, name_size);
        put_bytes(writer, "=", 1);
        put_bytes(writer, parameter->value, value_size);
    }
}

DOHS_PRINTF(2) static bool refuse(const struct reader *reader, const char *format, ...)
{
    char reason[ERROR_TEXT_SIZE / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    return error_set(reader->folder->error, DOHS_USAGE, "the checkpoint %s %s", reader->folder->path,
                     mask_controls(reason));
}

static bool read_model(struct reader *reader, const struct model *model, struct identity *saved)
{
    saved->seed = get_u64(reader);
    saved->structure.components = get_u64(reader);
    saved->structure.state_sizes = get_u64(reader);
    saved->structure.couplings = get_u64(reader);
    saved->atomics = get_u32(reader);
    saved->byte_order = get_u32(reader);
    char *name = get_text(reader, reader->left);
    if (name && strcmp(name, model->name) != 0)
        refuse(reader, "is from another model: '%.255s', not '%s'", name, model->name);
    free(name);
    return reader_is_sound(reader);
}

/* By name, since a model may come to declare them in another order. */
static void check_parameter(struct reader *reader, const struct model *model, bool *was_saved)
{
    char *name = get_text(reader, reader->left), *value = name ? strchr(name, '=') : NULL;
    if (value) {
        *value++ = '\0';
        size_t i = 0;
        const dohs_parameter *own;
        while ((own = model_parameter(model, i)) && strcmp(own->name, name) != 0)
            i++;
        if (!own)
            refuse(reader, "has other parameters: it was saved with %.255s=%.255s, which the model now lacks",
                   name, value);
        else if (strcmp(own->value, value) != 0)
            refuse(reader, "has other parameters: it was saved with %.255s=%.255s, but this run has %s=%s",
                   name, value, own->name, own->value);
        was_saved[i] = true;
    } else {
        reader_flaw(reader, "has a parameter without a value");
    }
    free(name);
}

static bool check_parameters(struct reader *reader, const struct model *model, struct record *record)
{
    size_t count = 0;
    while (model_parameter(model, count))
        count++;
    bool *was_saved = calloc(count + 1, sizeof *was_saved), has_more;
    if (!was_saved)
        return error_no_memory(reader->folder->error);
    while ((has_more = reader_next(reader, record)) && record->kind == RECORD_PARAMETER)
        check_parameter(reader, model, was_saved);
    reader_expect(reader, has_more, "is incomplete");
    for (size_t i = 0; i < count; i++)
        if (!was_saved[i])
            refuse(reader, "has other parameters: it was saved without '%s'",
                   model_parameter(model, i)->name);
    free(was_saved);
    return reader_is_sound(reader);
}

static bool check_structure(const struct reader *reader, const struct model *model,
                            const struct identity *saved)
{
    if (saved->atomics != model->atomics)
        return refuse(reader, "has another structure: %u atomic models, not %u", saved->atomics,
                      model->atomics);
    struct structure own = structure_of(model);
    if (saved->structure.components != own.components)
        return refuse(reader, "has another structure: the components' names, nesting or order differ");
    if (saved->structure.state_sizes != own.state_sizes)
        return refuse(reader, "has another structure: the size of a state differs");
    if (saved->structure.couplings != own.couplings)
        return refuse(reader, "has another structure: the ports or couplings differ");
    return true;
}

bool identity_check(struct reader *reader, const dohs_sim *sim, struct record *record)
{
    struct identity saved;
    if (!reader_next(reader, record) || record->kind != RECORD_MODEL)
        return reader_flaw(reader, "names no model");
    if (!read_model(reader, &sim->model, &saved) || !check_parameters(reader, &sim->model, record))
        return false;
    if (saved.byte_order != OWN_BYTE_ORDER)
        return refuse(reader, "holds states from a machine of another byte order");
    if (saved.seed != sim->plan.seed)
        return refuse(reader, "was saved with seed %" PRIu64 ", but this run has seed %" PRIu64, saved.seed,
                      sim->plan.seed);
    return check_structure(reader, &sim->model, &saved);
}
