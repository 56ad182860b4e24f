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
    return version == TEXT_VERSION ||
           text_fail(reader, "this %s file has version %s, but this version of dohs reads only version %d",
                     reader->kind, line->number, TEXT_VERSION);
}

bool text_next(struct text_reader *reader, struct text_line *line)
{
    for (char *text; (text = text_take_line(reader));) {
        split(text, line);
        if (*text == '%')
            obey_directive(reader, line);
        else
            return line->number ||
                   text_fail(reader, "expected a path, a space and a number, but found only '%.200s'", text);
    }
    return false;
}
