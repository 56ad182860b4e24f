#include "base/text.h"

#include <stdio.h>
#include <string.h>

bool text_fail(struct text_reader *reader, const char *format, ...)
{
    char reason[ERROR_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    reader->failed = true;
    if (!reader->path) /* the text is from no file */
        return error_set(reader->error, DOHS_USAGE, "%s", reason);
    return error_set(reader->error, DOHS_USAGE, "%s:%u: %s", reader->path, reader->line, reason);
}

static char *cut_line(struct text_reader *reader)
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

static bool check_characters(struct text_reader *reader, const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        if ((*at < ' ' && *at != '\t') || *at == '\x7F')
            return text_fail(reader, "the line holds the control character 0x%02X", *at);
    return true;
}

char *text_take_line(struct text_reader *reader)
{
    while (*reader->next && !reader->failed) {
        char *text = text_skip_blanks(cut_line(reader));
        if (*text && *text != '#' && check_characters(reader, text))
            return text;
    }
    return NULL;
}
