/* Keys, types and texts of JSON values, and the reports of their mistakes. */
#include "flowfile/reader.h"

#include <stdio.h>
#include <string.h>

enum { LIST_SIZE = 256, LONGEST_COMPARED = DOHS_FLOW_MAX_NAME };

bool fail_at(struct reader *reader, struct place place, const char *format, ...)
{
    if (!is_sound(reader))
        return false;
    char cause[ERROR_TEXT_SIZE / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return error_set(&reader->error, DOHS_USAGE, "%s:%u:%u: %s", reader->path, place.line, place.column,
                     mask_controls(cause));
}

void offer_name(struct suggestion *nearest, const char *name)
{
    if (strnlen(nearest->typed, LONGEST_COMPARED + 1) <= LONGEST_COMPARED)
        suggestion_offer(nearest, name);
}

bool fail_unknown(struct reader *reader, struct place place, const char *what, const char *typed,
                  const char *nearest, const char *advice)
{
    if (nearest)
        return fail_at(reader, place, "%s '%.200s'; did you mean '%s'?", what, typed, nearest);
    return fail_at(reader, place, "%s '%.200s'; %s", what, typed, advice);
}

void set_origin(struct reader *reader, const struct value *value)
{
    dohs_flow_origin(reader->flow, "%s:%u:%u", reader->path, value->place.line, value->place.column);
}

const struct value *field(const struct value *object, const char *key)
{
    for (size_t i = 0; object && json_is_object(object->json) && i < object->count; i++)
        if (strcmp(object->items[i].key, key) == 0)
            return &object->items[i];
    return NULL;
}

/* A key that is missing has often only been misspelt, so the mistake is shown there. */
const struct value *required_field(struct reader *reader, const struct value *object, const char *key,
                                   const char *of)
{
    const struct value *found = field(object, key);
    for (size_t i = 0; !found && i < object->count; i++) {
        const struct value *item = &object->items[i];
        struct suggestion nearest = {.typed = item->key};
        offer_name(&nearest, key);
        if (nearest.name && nearest.distance <= 1)
            fail_unknown(reader, item->key_place, "unknown key", item->key, key, "");
    }
    if (!found)
        fail_at(reader, object->place, "%s needs the key \"%s\"", of, key);
    return found;
}

static size_t position_of(const char *name, const char *const *names)
{
    size_t position = 0;
    while (names[position] && strcmp(names[position], name) != 0)
        position++;
    return position;
}

static bool fail_not_among(struct reader *reader, struct place place, const char *what, const char *typed,
                           const char *const *names, const char *lead)
{
    struct suggestion nearest = {.typed = typed};
    char list[LIST_SIZE];
    (void)snprintf(list, sizeof list, "%s", lead);
    for (size_t i = 0; names[i]; i++) {
        size_t used = strlen(list);
        offer_name(&nearest, names[i]);
        (void)snprintf(list + used, sizeof list - used, "%s %s", i ? "," : "", names[i]);
    }
    return fail_unknown(reader, place, what, typed, nearest.name, list);
}

bool check_keys(struct reader *reader, const struct value *object, const char *const *keys, const char *of)
{
    if (!expect_type(reader, object, JSON_OBJECT))
        return false;
    for (const struct value *item = object->items; item && item < object->items + object->count; item++) {
        if (keys[position_of(item->key, keys)] || strcmp(item->key, "comment") == 0)
            continue;
        char what[LIST_SIZE];
        (void)snprintf(what, sizeof what, "%s has no key", of);
        return fail_not_among(reader, item->key_place, what, item->key, keys, "its keys are");
    }
    return true;
}

bool expect_type(struct reader *reader, const struct value *value, json_type type)
{
    static const char *const names[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "an array",     [JSON_STRING] = "a string",
        [JSON_REAL] = "a number",    [JSON_TRUE] = "true or false", [JSON_NULL] = "null"};
    if (!value || !is_sound(reader))
        return false;
    json_type actual = json_is_false(value->json) ? JSON_TRUE : json_typeof(value->json);
    if (actual == type)
        return true;
    if (!value->key)
        return fail_at(reader, value->place, "the file must hold %s, not %s", names[type], names[actual]);
    return fail_at(reader, value->place, "%s\"%.200s\" must be %s, not %s",
                   value->key_place.line ? "" : "each item of ", value->key, names[type], names[actual]);
}

const struct value *items_of(const struct value *value, size_t *count)
{
    bool is_array = value && json_is_array(value->json);
    *count = is_array ? value->count : value != NULL;
    return is_array ? value->items : value;
}

const char *text_of(struct reader *reader, const struct value *value)
{
    return expect_type(reader, value, JSON_STRING) ? json_string_value(value->json) : NULL;
}

bool flag_of(struct reader *reader, const struct value *value, bool preset)
{
    return expect_type(reader, value, JSON_TRUE) ? json_is_true(value->json) : preset;
}

size_t choice_of(struct reader *reader, const struct value *value, const char *const *names)
{
    const char *name = text_of(reader, value);
    size_t position = name ? position_of(name, names) : 0;
    if (names[position])
        return position;
    char what[LIST_SIZE];
    (void)snprintf(what, sizeof what, "unknown %s", value->key);
    fail_not_among(reader, value->place, what, name, names, "the choices are");
    return 0;
}
