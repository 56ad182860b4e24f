#include "interop/gateway/text.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static void *obtained(void *memory)
{
    if (memory)
        return memory;
    (void)fputs("dohs-gateway: out of memory\n", stderr);
    exit(EXIT_FAILURE);
}

void *allocate(size_t size)
{
    return obtained(calloc(1, size ? size : 1));
}

char *duplicate(const char *string)
{
    return obtained(strdup(string));
}

static char *make_room(struct text *text, size_t size)
{
    if (!text->bytes || text->size + size >= text->capacity) {
        text->capacity = 2 * text->size + size + 256;
        text->bytes = obtained(realloc(text->bytes, text->capacity));
    }
    return text->bytes + text->size;
}

void text_add(struct text *text, const char *bytes, size_t size)
{
    memcpy(make_room(text, size), bytes, size);
    text->size += size;
    text->bytes[text->size] = '\0';
}

void text_print(struct text *text, const char *format, ...)
{
    char *printed = NULL;
    va_list arguments;
    va_start(arguments, format);
    int size = vasprintf(&printed, format, arguments);
    va_end(arguments);
    text_add(text, obtained(size < 0 ? NULL : printed), (size_t)size);
    free(printed);
}

static int add_piece(const char *bytes, size_t size, void *text)
{
    text_add(text, bytes, size);
    return 0;
}

void text_add_json(struct text *text, json_t *value)
{
    json_dump_callback(obtained(value), add_piece, text, JSON_COMPACT | JSON_ENCODE_ANY);
    json_decref(value);
}

void text_free(struct text *text)
{
    free(text->bytes);
    *text = (struct text){0};
}

void copy_line(char *line, size_t size, const char *string)
{
    size_t length = strnlen(string, size - 1);
    while (length && ((unsigned char)string[length] & 0xC0) == 0x80)
        length--;
    json_t *valid = json_stringn(string, length);
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)string[i];
        line[i] = (char)(byte < ' ' || byte == 0x7F ? ' ' : byte > 0x7F && !valid ? '?' : byte);
    }
    line[length] = '\0';
    json_decref(valid);
}

void format_line(char *line, size_t size, const char *format, va_list arguments)
{
    char text[ERROR_TEXT_SIZE];
    (void)vsnprintf(text, sizeof text, format, arguments);
    copy_line(line, size, text);
}
