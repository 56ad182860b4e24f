/* Memory, and text that grows. */
#ifndef DOHS_GATEWAY_TEXT_H
#define DOHS_GATEWAY_TEXT_H

#include "base/error.h"

#include <jansson.h>

/* What the gateway holds is bounded, so a machine that cannot supply it ends the program. */
__attribute__((returns_nonnull)) void *allocate(size_t size); /* zeroed */
__attribute__((returns_nonnull)) char *duplicate(const char *string);

/* All zeroes is empty. Otherwise the bytes end in a NUL. */
struct text {
    char *bytes;
    size_t size, capacity;
};

void text_add(struct text *text, const char *bytes, size_t size);
DOHS_PRINTF(2) void text_print(struct text *text, const char *format, ...);
void text_add_json(struct text *text, json_t *value); /* takes the reference */
void text_free(struct text *text);

/* Cuts at a whole character, since Jansson takes only valid UTF-8, and blanks control characters. */
void copy_line(char *line, size_t size, const char *string);
/* The same for formatted text. */
__attribute__((format(printf, 3, 0))) void format_line(char *line, size_t size, const char *format,
                                                       va_list arguments);

#endif
