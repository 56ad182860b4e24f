/* Splits decoded text into lines and their parts, in place. */
#include "kernel/partition/text.h"

#include "base/spelling.h"

#include <string.h>

bool text_fail(struct text_reader *reader, const char *format, ...)
{
    char reason[ERROR_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    reader->failed = true;
    return error_set(reader->error, DOHS_USAGE, "%s:%u: %s", reader->path, reader->line, reason);
}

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

static char *take_line(struct text_reader *reader)
{
    char *line = reader->next;
    char *end = line + strcspn(line, "\r\n");
    reader->next = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
    *end = '\0';
    reader->line++;
    /* On any line, since files get joined. */
    while (strncmp(line, "\xEF\xBB\xBF", 3) == 0)
        line += 3;
    return line;
}

static char *skip_blanks(char *at)
{
    while (text_blank(at))
        at += text_blank(at);
    return at;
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
    for (char *word = skip_blanks(end); *word && *word != '#'; word = skip_blanks(end)) {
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

static bool check_characters(struct text_reader *reader, const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        if ((*at < ' ' && *at != '\t') || *at == '\x7F')
            return text_fail(reader, "the line holds the control character 0x%02X", *at);
    return true;
}

bool text_next(struct text_reader *reader, struct text_line *line)
{
    while (*reader->next && !reader->failed) {
        char *text = skip_blanks(take_line(reader));
        if (!*text || *text == '#' || !check_characters(reader, text))
            continue;
        split(text, line);
        if (*text == '%')
            obey_directive(reader, line);
        else
            return line->number ||
                   text_fail(reader, "expected a path, a space and a number, but found only '%.200s'", text);
    }
    return false;
}
