/* From a file to JSON values that know their places. Jansson parses; the walks here only skip over text. */
#include "flowfile/reader.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <uninorm.h>

struct cursor {
    char *at;
    struct place place;
};

static void step(struct cursor *cursor)
{
    char passed = *cursor->at++;
    if (passed == '\n' || (passed == '\r' && *cursor->at != '\n'))
        cursor->place = (struct place){cursor->place.line + 1, 1};
    else if ((*cursor->at & 0xC0) != 0x80)
        cursor->place.column++;
}

static void skip_any(struct cursor *cursor, const char *characters)
{
    while (*cursor->at && strchr(characters, *cursor->at))
        step(cursor);
}

/* A string, or else a word or one other character. A string that is left open ends with its line. */
static void skip_token(struct cursor *cursor)
{
    bool is_string = *cursor->at == '"', is_word = !strchr("\"{}[],: \t\r\n", *cursor->at);
    step(cursor);
    while (is_word && !strchr("\"{}[],: \t\r\n", *cursor->at) && !text_blank(cursor->at))
        step(cursor);
    while (is_string && !strchr("\r\n", *cursor->at)) {
        is_string = *cursor->at != '"';
        if (*cursor->at == '\\' && cursor->at[1])
            step(cursor);
        step(cursor);
    }
}

/* Holds the text to the limits before Jansson spends memory on it. Text pasted from a page has no-break
 * spaces, so those between tokens become plain ones. */
static bool survey(struct reader *reader, struct cursor cursor)
{
    size_t levels = 0, values = 1;
    char *kept = cursor.at;
    while (*cursor.at) {
        char *start = cursor.at;
        if (text_blank(start) > 1) {
            start = ++cursor.at;
            *start = ' ';
        }
        bool opens = *start == '{' || *start == '[';
        levels += opens;
        levels -= levels && (*start == '}' || *start == ']');
        values += opens || *start == ',';
        if (levels > MOST_LEVELS)
            return fail_at(reader, cursor.place, "the limit of %d levels of nesting is passed", MOST_LEVELS);
        if (values > MOST_VALUES)
            return fail_at(reader, cursor.place, "the limit of %d values in a file is passed", MOST_VALUES);
        skip_token(&cursor);
        while (start < cursor.at)
            *kept++ = *start++;
    }
    *kept = '\0';
    return true;
}

/* An accent may be saved in its letter or after it. Names that look alike must match, and get the same random
 * stream. */
static void compose_accents(struct reader *reader, json_t *string)
{
    const uint8_t *text = (const uint8_t *)json_string_value(string);
    size_t size = json_string_length(string), ascii = 0;
    while (ascii < size && text[ascii] < 0x80)
        ascii++;
    if (ascii == size)
        return;
    uint8_t *composed = u8_normalize(UNINORM_NFC, text, size, NULL, &size);
    if (!composed || json_string_setn(string, (const char *)composed, size) != 0)
        error_no_memory(&reader->error);
    free(composed);
}

/* Jansson keeps the members of an object in the file's order. */
static void locate(struct reader *reader, struct cursor *cursor, json_t *json, struct value *value)
{
    static const char between[] = " \t\r\n,:]}";
    skip_any(cursor, between);
    if (json_is_string(json))
        compose_accents(reader, json);
    value->json = json;
    value->place = cursor->place;
    value->count = json_is_object(json) ? json_object_size(json) : json_array_size(json);
    skip_token(cursor);
    if (value->count)
        value->items = pool_take_zeroed(&reader->pool, value->count * sizeof *value->items);
    void *member = json_object_iter(json);
    for (size_t i = 0; i < value->count; i++) {
        struct value *item = &value->items[i];
        item->key = member ? json_object_iter_key(member) : value->key;
        if (member) {
            skip_any(cursor, between);
            item->key_place = cursor->place;
            skip_token(cursor);
        }
        locate(reader, cursor, member ? json_object_iter_value(member) : json_array_get(json, i), item);
        member = json_object_iter_next(json, member);
    }
}

static const char *advice_for(const json_error_t *error, const char *token, char previous)
{
    if (json_error_code(error) == json_error_invalid_utf8)
        return "; save the file as UTF-8";
    if (json_error_code(error) == json_error_premature_end_of_input)
        return "; is a bracket or a quotation mark left open?";
    if (*token == '`')
        return "; remove the lines of backquotes around the text";
    if (*token == '/' || *token == '#')
        return "; JSON has no comments, but any object may have the key \"comment\"";
    if (*token == '\'' || strncmp(token, "\xE2\x80\x9C", 3) == 0 || strncmp(token, "\xE2\x80\x9E", 3) == 0)
        return "; write straight double quotation marks";
    if (previous == ',' && (*token == '}' || *token == ']'))
        return "; remove the comma before it";
    if (previous == ',' && *token >= '0' && *token <= '9')
        return "; write a point before decimals, and no comma in a number";
    bool expects_end =
        strncmp(error->text, "'}' expected", 12) == 0 || strncmp(error->text, "']' expected", 12) == 0;
    if (expects_end && (*token == '"' || *token == '{'))
        return "; is a comma missing before it?";
    return "";
}

/* Jansson stops at the end of a bad token, and counts only line feeds. This finds the token's start. */
static bool report_syntax(struct reader *reader, struct cursor cursor, const json_error_t *error)
{
    const char *stop = cursor.at + error->position + (json_error_code(error) == json_error_invalid_utf8);
    struct cursor token = cursor;
    char previous = '\0';
    for (skip_any(&cursor, " \t\r\n"); *cursor.at && cursor.at < stop; skip_any(&cursor, " \t\r\n")) {
        previous = *token.at;
        token = cursor;
        skip_token(&cursor);
    }
    if (json_error_code(error) == json_error_null_character)
        return fail_at(reader, token.place, "a string must not hold \\u0000");
    return fail_at(reader, token.place, "bad JSON: %s%s", error->text, advice_for(error, token.at, previous));
}

/* Jansson 2.14 aborts on a number if the host's locale has a decimal mark of several bytes. */
static json_t *parse(const char *text, json_error_t *error)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return NULL;
    locale_t hosts = uselocale(plain);
    json_t *json =
        json_loads(text, JSON_REJECT_DUPLICATES | JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, error);
    freelocale(uselocale(hosts));
    return json;
}

bool read_document(struct reader *reader)
{
    struct text_reader text = {.kind = "network",
                               .path = reader->path,
                               .pool = &reader->pool,
                               .error = &reader->error,
                               .most_mebibytes = MOST_MEBIBYTES};
    if (!text_open(&text))
        return false;
    struct cursor start = {text.next, {1, 1}};
    if (!survey(reader, start))
        return false;
    if (!start.at[strspn(start.at, " \t\r\n")])
        return fail_at(reader, start.place, "the file is empty");
    json_error_t error = {0};
    reader->json = parse(start.at, &error);
    if (!reader->json) /* Jansson gives no text when it has no memory for a value */
        return *error.text ? report_syntax(reader, start, &error) : error_no_memory(&reader->error);
    locate(reader, &start, reader->json, &reader->document);
    return is_sound(reader);
}
