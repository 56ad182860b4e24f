#include "cli/params.h"

#include "base/text.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LINES = 10000, MAX_FILE_MIB = 16 };

struct params_line {
    const char *name, *value, *path;
    uint32_t number;
    bool is_overridden;
};

static char *trim_end(char *text)
{
    char *end = text;
    for (char *at = text; *at;)
        if (text_blank(at))
            at += text_blank(at);
        else
            end = ++at;
    *end = '\0';
    return text;
}

static char *unquote(struct text_reader *reader, char *text)
{
    char *end = strchr(text + 1, *text);
    const char *rest = end ? text_skip_blanks(end + 1) : NULL;
    if (!rest || (*rest && *rest != '#')) {
        text_fail(reader, "a value that starts with %c must end with it", *text);
        return NULL;
    }
    *end = '\0';
    return text + 1;
}

/* A '#' starts a comment only after a space, since it can be part of a value. */
static char *cut_value(struct text_reader *reader, char *text)
{
    char *value = text_skip_blanks(text);
    if (*value == '"' || *value == '\'')
        return unquote(reader, value);
    for (char *at = text; *at; at++)
        if (text_blank(at) && at[text_blank(at)] == '#')
            at[text_blank(at)] = '\0';
    return trim_end(value);
}

static bool is_utf8(const char *text)
{
    json_t *string = json_string(text);
    json_decref(string);
    return string != NULL;
}

static void take_line(struct params *params, struct table *names, struct text_reader *reader, char *text)
{
    char *equals = strchr(text, '=');
    if (!equals || equals == text) {
        text_fail(reader, "expected name=value, but found '%.200s'", text);
        return;
    }
    *equals = '\0';
    struct params_line line = {trim_end(text), cut_value(reader, equals + 1), reader->path, reader->line,
                               false};
    if (!line.value)
        return;
    struct table_entry *entry = table_enter(names, &params->pool, NULL, line.name, strlen(line.name));
    const size_t *earlier = entry->value;
    if (!is_utf8(line.name) || !is_utf8(line.value))
        text_fail(reader, "the line is in an old code page; save the file as UTF-8");
    else if (earlier && params->lines[*earlier].path == reader->path)
        text_fail(reader, "%.200s is set again; line %u has already set it", line.name,
                  params->lines[*earlier].number);
    else if (params->line_count == MAX_LINES)
        text_fail(reader, "there are more parameters than the limit of %d", MAX_LINES);
    if (earlier)
        params->lines[*earlier].is_overridden = true;
    if (params->line_count == params->line_capacity)
        params->lines = pool_grow(&params->pool, params->lines, sizeof line, &params->line_capacity, 1);
    entry->value = memcpy(pool_take(&params->pool, sizeof(size_t)), &params->line_count, sizeof(size_t));
    params->lines[params->line_count++] = line;
}

static void override(struct params *params, const struct table *names, const char *assignment)
{
    const size_t *index = table_find(names, NULL, assignment, strcspn(assignment, "="));
    if (index)
        params->lines[*index].is_overridden = true;
}

static void read_file(struct params *params, struct table *names, const char *path, struct error *error)
{
    struct text_reader reader = {.kind = "parameter",
                                 .path = path,
                                 .pool = &params->pool,
                                 .error = error,
                                 .most_mebibytes = MAX_FILE_MIB};
    size_t earlier = params->line_count;
    if (!text_open(&reader))
        return;
    for (char *text; (text = text_take_line(&reader));)
        take_line(params, names, &reader, text);
    if (!reader.failed && params->line_count == earlier)
        (void)fprintf(stderr, "dohs-run: the parameter file '%s' sets nothing\n", path);
}

static void read_files(struct params *params, const struct options *options, struct error *error)
{
    struct table names = {0};
    for (const struct given_option *given = NULL; (given = options_next(options, "params", given));)
        if (error->status == DOHS_OK)
            read_file(params, &names, given->value, error);
    for (const struct given_option *given = NULL; (given = options_next(options, "sweep", given));)
        override(params, &names, given->value);
    for (size_t i = 0; i < options->assignment_count; i++)
        override(params, &names, options->assignments[i]);
}

static void pack(struct params *params, struct error *error)
{
    char *packed = NULL;
    FILE *out = open_memstream(&packed, &params->size);
    bool is_whole = out;
    for (size_t i = 0; is_whole && i < params->line_count; i++)
        if (!params->lines[i].is_overridden)
            is_whole = fprintf(out, "%s=%s%c", params->lines[i].name, params->lines[i].value, '\0') > 0;
    if (!out || fclose(out) != 0 || !is_whole)
        error_no_memory(error);
    params->packed = packed;
}

static void read_and_pack(struct params *params, const struct options *options, struct error *error)
{
    jmp_buf exhausted;
    params->pool.exhausted = &exhausted;
    if (_setjmp(exhausted))
        error_no_memory(error);
    else
        read_files(params, options, error);
    params->pool.exhausted = NULL;
    if (error->status == DOHS_OK)
        pack(params, error);
    else
        params->line_count = 0; /* the message has its line already */
}

bool params_read(struct params *params, struct options *options, const struct ranks *ranks,
                 struct error *error)
{
    if (!ranks_greatest(ranks, options_have(options, "params")))
        return true;
    if (ranks->rank == 0)
        read_and_pack(params, options, error);
    if (!ranks_share(ranks, &params->packed, &params->size, error))
        return false;
    const char **grown =
        reallocarray(options->assignments, options->assignment_count + MAX_LINES, sizeof *grown);
    if (grown)
        options->assignments = grown;
    else
        error_no_memory(error);
    const char *packed = params->packed;
    for (size_t at = 0; grown && at < params->size; at += strlen(packed + at) + 1)
        grown[options->assignment_count++] = packed + at;
    return ranks_agree(ranks, error);
}

/* The kernel's two complaints, and a model's own if it starts with the name. */
static bool complains_of(const char *reason, const char *name)
{
    static const struct {
        const char *before;
        char after;
    } forms[] = {{"parameter ", ':'}, {"unknown parameter '", '\''}, {"", ' '}};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        size_t start = strlen(forms[i].before), length = strlen(name);
        if (strncmp(reason, forms[i].before, start) == 0 && strncmp(reason + start, name, length) == 0 &&
            reason[start + length] == forms[i].after)
            return true;
    }
    return false;
}

void params_blame(const struct params *params, struct error *error)
{
    for (size_t i = 0; error->status == DOHS_USAGE && i < params->line_count; i++) {
        const struct params_line *line = &params->lines[i];
        if (line->is_overridden || !complains_of(error->text, line->name))
            continue;
        struct error placed = {0};
        error_set(&placed, DOHS_USAGE, "%s:%u: %s", line->path, line->number, error->text);
        *error = placed;
        return;
    }
}

void params_free(struct params *params)
{
    free(params->packed);
    pool_fini(&params->pool);
}
