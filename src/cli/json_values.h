/* Building JSON. Each value is NULL without memory, and so then is whatever is built from it. */
#ifndef DOHS_CLI_JSON_VALUES_H
#define DOHS_CLI_JSON_VALUES_H

#include <jansson.h>
#include <stdint.h>

json_t *text_value(const char *text);
json_t *real_value(double value); /* null unless it is finite */
json_t *whole_value(uint64_t value);

struct member {
    const char *name; /* NULL after the last */
    json_t *value;
};

/* These take over all the JSON that they are given. */
json_t *object_of(const struct member *members);
json_t *with(json_t *object, const char *name, json_t *value);
json_t *appended(json_t *array, json_t *value);

#endif
