#include "cli/input/script.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static bool share_text(struct text_reader *reader, const struct ranks *ranks)
{
    size_t size = ranks->rank == 0 ? strlen(reader->next) + 1 : 0;
    ranks_broadcast(ranks, &size, sizeof size);
    if (ranks->rank != 0 && !(reader->next = pool_try(reader->pool, size)))
        error_no_memory(reader->error);
    if (!ranks_agree(ranks, reader->error))
        return false;
    ranks_broadcast(ranks, reader->next, size);
    return true;
}

static bool append(struct script *script, const struct input_line *line, size_t *capacity)
{
    if (script->count == *capacity) {
        struct input_line *lines = reallocarray(script->lines, *capacity = 2 * *capacity + 64, sizeof *lines);
        if (!lines)
            return false;
        script->lines = lines;
    }
    script->lines[script->count++] = *line;
    return true;
}

static void parse(struct script *script, struct text_reader *reader)
{
    struct input_line line;
    for (size_t capacity = 0; input_line_take(reader, &line);) {
        if (isnan(line.time))
            line.time = script->count ? script->lines[script->count - 1].time : 0;
        if (!append(script, &line, &capacity)) {
            error_no_memory(reader->error);
            return;
        }
    }
}

bool script_read(struct script *script, const char *path, const struct ranks *ranks, struct error *error)
{
    *script = (struct script){.name = input_name(path)};
    struct text_reader reader = {.kind = "input",
                                 .path = strcmp(path, "-") == 0 ? "/dev/stdin" : path,
                                 .pool = &script->pool,
                                 .error = error,
                                 .most_mebibytes = MAX_INPUT_MEBIBYTES};
    if (ranks->rank == 0)
        text_open(&reader);
    reader.path = script->name;
    if (ranks_agree(ranks, error) && share_text(&reader, ranks))
        parse(script, &reader);
    return ranks_agree(ranks, error);
}

void script_free(struct script *script)
{
    free(script->lines);
    pool_fini(&script->pool);
}

bool script_inject(const struct script *script, size_t first, dohs_sim *sim, struct error *error)
{
    struct text_reader reader = {.path = script->name, .error = error};
    for (size_t i = first; i < script->count; i++)
        if (!input_line_inject(&reader, &script->lines[i], sim))
            return false;
    return true;
}
