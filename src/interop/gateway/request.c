#include "interop/gateway/request.h"

#include "interop/token.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

const char NAME_RULE[] = "1 to 64 ASCII letters, digits, '-', '_' or '.'";

void request_answer(struct request *request, json_t *reply)
{
    request->status = HTTP_OK;
    text_add_json(&request->reply, reply);
    text_add(&request->reply, "\n", 1);
}

bool request_refuse(struct request *request, unsigned status, const char *format, ...)
{
    char reason[2 * REASON_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_line(reason, sizeof reason, format, arguments);
    va_end(arguments);
    request_answer(request, json_pack("{ss}", "reason", reason));
    request->status = status;
    return false;
}

static bool nests_too_deeply(const struct text *body)
{
    int depth = 0;
    bool is_in_string = false;
    for (size_t i = 0; i < body->size && depth <= MAX_NESTING; i++) {
        char c = body->bytes[i];
        if (c == '"')
            is_in_string = !is_in_string;
        else if (is_in_string)
            i += c == '\\';
        else
            depth += (c == '[' || c == '{') - (c == ']' || c == '}');
    }
    return depth > MAX_NESTING;
}

bool request_parse(struct request *request)
{
    const struct text *body = &request->body;
    if (!body->size)
        return request_refuse(request, HTTP_BAD_REQUEST, "bad JSON: the body is empty");
    if (nests_too_deeply(body))
        return request_refuse(request, HTTP_BAD_REQUEST, "the JSON nests more than %d deep", MAX_NESTING);
    size_t mark = strncmp(body->bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    json_error_t error;
    request->fields =
        json_loadb(body->bytes + mark, body->size - mark, JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL, &error);
    if (!request->fields)
        return request_refuse(request, HTTP_BAD_REQUEST, "bad JSON at line %d, column %d: %s", error.line,
                              error.column, error.text);
    return json_is_object(request->fields) ||
           request_refuse(request, HTTP_BAD_REQUEST, "the body must be a JSON object");
}

bool is_name(const json_t *value)
{
    static const char allowed[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";
    size_t length = json_string_length(value);
    return length > 0 && length < NAME_SIZE && strspn(json_string_value(value), allowed) == length;
}

bool are_names(const json_t *value)
{
    for (size_t i = 0; i < json_array_size(value); i++)
        if (!is_name(json_array_get(value, i)))
            return false;
    return json_is_array(value) && json_array_size(value) <= MAX_SIMULATORS;
}

static json_t *given(const struct request *request, const char *field)
{
    json_t *value = json_object_get(request->fields, field);
    return json_is_null(value) ? NULL : value;
}

static bool excuse(struct request *request, const char *field, enum need need, const char *kind,
                   const char *detail)
{
    if (given(request, field))
        return request_refuse(request, HTTP_BAD_REQUEST, "'%s' must be %s%s", field, kind, detail);
    return need == OPTIONAL ||
           request_refuse(request, HTTP_BAD_REQUEST, "'%s' is missing; it is %s%s", field, kind, detail);
}

bool field_name(struct request *request, const char *field, enum need need, const char **value)
{
    if (!is_name(given(request, field)))
        return excuse(request, field, need, "a string of ", NAME_RULE);
    *value = json_string_value(given(request, field));
    return true;
}

bool field_note(struct request *request, const char *field, const char **value)
{
    const char *note = json_string_value(given(request, field));
    if (!note || strnlen(note, NOTE_SIZE - 1) != json_string_length(given(request, field)))
        return excuse(request, field, OPTIONAL, "a string of at most 1024 bytes, with no NUL", "");
    *value = note;
    return true;
}

bool field_names(struct request *request, const char *field, enum need need, json_t **value)
{
    if (!are_names(given(request, field)))
        return excuse(request, field, need, "an array of at most 1000 strings, each of ", NAME_RULE);
    *value = given(request, field);
    return true;
}

bool field_time(struct request *request, const char *field, enum need need, double *value)
{
    const json_t *number = given(request, field);
    if (!json_is_number(number) || json_number_value(number) < 0)
        return excuse(request, field, need, "a finite number, 0 or more", "");
    *value = json_number_value(number) + 0.0; /* never -0 */
    return true;
}

bool field_count(struct request *request, const char *field, enum need need, uint64_t *value)
{
    const json_t *number = given(request, field);
    if (!json_is_integer(number) || json_integer_value(number) < 0)
        return excuse(request, field, need, "a whole number, 0 or more", "");
    *value = (uint64_t)json_integer_value(number);
    return true;
}

bool field_flag(struct request *request, const char *field, bool *value)
{
    if (!json_is_boolean(given(request, field)))
        return excuse(request, field, OPTIONAL, "true or false", "");
    *value = json_is_true(given(request, field));
    return true;
}

void secret_create(char secret[NAME_SIZE])
{
    struct error error = {0};
    if (!key_create(secret, &error)) {
        (void)fprintf(stderr, "dohs-gateway: %s\n", error.text);
        exit(EXIT_FAILURE);
    }
}

bool secret_matches(const char *secret, const char *given)
{
    if (!given)
        return false;
    size_t length = strlen(secret);
    volatile size_t difference = length ^ strlen(given);
    for (size_t i = 0; given[i]; i++)
        difference |= (unsigned char)(given[i] ^ secret[i % (length + 1)]);
    return difference == 0;
}
