#include "cli/json_values.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* JSON must be UTF-8. In text that is not, the bytes past ASCII are spelt \xNN, so names stay distinct. */
json_t *text_value(const char *text)
{
    json_t *value = json_string(text);
    char *spelt = value ? NULL : malloc(strlen(text) * strlen("\\xNN") + 1);
    if (!spelt)
        return value;
    char *end = spelt;
    for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++)
        end += snprintf(end, sizeof "\\xNN", *byte < 0x80 ? "%c" : "\\x%02x", *byte);
    value = json_stringn(spelt, (size_t)(end - spelt));
    free(spelt);
    return value;
}

json_t *real_value(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

/* Jansson's integers are signed; a larger seed keeps its digits as a string. */
json_t *whole_value(uint64_t value)
{
    return value <= INT64_MAX ? json_integer((json_int_t)value) : json_sprintf("%" PRIu64, value);
}

json_t *with(json_t *object, const char *name, json_t *value)
{
    json_t *key = text_value(name);
    if (json_object_set_new(object, json_string_value(key), value) != 0) {
        json_decref(object);
        object = NULL;
    }
    json_decref(key);
    return object;
}

json_t *object_of(const struct member *members)
{
    json_t *object = json_object();
    for (; members->name; members++)
        object = with(object, members->name, members->value);
    return object;
}

json_t *appended(json_t *array, json_t *value)
{
    if (json_array_append_new(array, value) == 0)
        return array;
    json_decref(array);
    return NULL;
}
