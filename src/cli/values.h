/* The kinds of value that an option takes. */
#ifndef DOHS_CLI_VALUES_H
#define DOHS_CLI_VALUES_H

#include <stdbool.h>

struct value_kind {
    bool (*read)(const char *text, void *field);
    const char *expected; /* completes "--option needs ..." */
};

extern const struct value_kind VALUE_TIME;     /* double */
extern const struct value_kind VALUE_INTERVAL; /* double */
extern const struct value_kind VALUE_SPEED;    /* double */
extern const struct value_kind VALUE_WHOLE;    /* uint64_t */
extern const struct value_kind VALUE_POSITIVE; /* uint64_t */
extern const struct value_kind VALUE_SIZE;     /* uint64_t */
extern const struct value_kind VALUE_THREADS;  /* unsigned */
extern const struct value_kind VALUE_WALL;     /* uint64_t nanoseconds */
extern const struct value_kind VALUE_NAME;     /* const char * */

#endif
