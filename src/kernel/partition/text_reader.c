/* Splits lines into their parts, in place. */
#include "kernel/partition/text.h"

#include "base/spelling.h"

#include <string.h>

bool text_number(struct text_reader *reader, const char *text, const char *what, uint64_t *value)
{
    if (strchr(text, ','))
        return text_fail(reader, "%s '%.40s' has a comma; write a whole number, in digits only", what, text);
    /* 1.000 is one to some and a thousand to others. */
    bool ambiguous = strchr(text, '.') && !strpbrk(text, "eE");
    int64_t number = 0;
    if (ambiguous || !read_integer(text, &number) || number < 0)
        return text_fail(reader, "%s must be a whole number from 0 up, not '%.40s'", what, text);
    *value = (uint64_t)number;
    return true;
}

static char *word_end(char *at)
{
    while (*at && !text_blank(at))
        at += at[0] == '\\' && at[1] ? 2 : 1;
    return at;
}

/* The number is the last word, so the spaces inside a name need no backslash. */
static void split(char *text, struct text_line *line)
{
    *line = (struct text_line){.subject = text};
    char *end = word_end(text);
    char *before_number = NULL;
    char *before_arrow = NULL;
    for (char *word = text_skip_blanks(end); *word && *word != '#'; word = text_skip_blanks(end)) {
        if (!line->object && line->number && end - line->number == 2 && strncmp(line->number, "->", 2) == 0) {
            before_arrow = before_number;
            line->object = word;
        }
        before_number = end;
        line->number = word;
        end = word_end(word);
    }
    *end = '\0';
    if (before_number)
        *before_number = '\0';
    if (before_arrow)
        *before_arrow = '\0';
    if (line->number == line->object)
        line->number = NULL;
}

static bool is_partition(const struct text_reader *reader)
{
    return strcmp(reader->kind, "partition") == 0;
}

static bool split_controller(struct text_reader *reader, struct text_line *line)
{
    if (reader->version && reader->version < CONTROLLERS_VERSION)
        return text_fail(reader, "controllers came with version %d of the format: write %%dohs-partition %d",
                         CONTROLLERS_VERSION, CONTROLLERS_VERSION);
    line->names_controller = true;
    line->subject = text_skip_blanks(word_end(line->subject));
    return (*line->subject && line->number && !line->object) ||
           text_fail(reader, "expected nodes and a controller, as in '%s 1-7:2 conservative'",
                     CONTROLLER_DIRECTIVE);
}

static bool obey_directive(struct text_reader *reader, const struct text_line *line)
{
    const char *prefix = "%dohs-";
    if (strncmp(line->subject, prefix, strlen(prefix)) != 0)
        return text_fail(reader, "this version of dohs does not know '%.80s'; write \\%% if it is a name",
                         line->subject);
    if (strcmp(line->subject + strlen(prefix), reader->kind) != 0)
        return text_fail(reader, "this is not a %s file: it says '%.80s'", reader->kind, line->subject);
    uint64_t version = 0;
    if (!text_number(reader, line->number ? line->number : "", "the version", &version))
        return false;
    if (version < FIRST_VERSION || version > (is_partition(reader) ? CONTROLLERS_VERSION : FIRST_VERSION))
        return text_fail(reader, "this %s file has version %s, but this version of dohs reads only %s",
                         reader->kind, line->number, is_partition(reader) ? "versions 1 and 2" : "version 1");
    reader->version = (uint32_t)version;
    return true;
}

bool text_next(struct text_reader *reader, struct text_line *line)
{
    for (char *text; (text = text_take_line(reader));) {
        split(text, line);
        size_t length = (size_t)(word_end(text) - text);
        if (is_partition(reader) && length == strlen(CONTROLLER_DIRECTIVE) &&
            strncmp(text, CONTROLLER_DIRECTIVE, length) == 0)
            return split_controller(reader, line);
        if (*text == '%')
            obey_directive(reader, line);
        else
            return line->number ||
                   text_fail(reader, "expected a path, a space and a number, but found only '%.200s'", text);
    }
    return false;
}
