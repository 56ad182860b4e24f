#include "cli/page/label.h"

#include <stdio.h>
#include <string.h>

enum { END_SIZE = 128, LONGEST_CHARACTER = 4 };
static const char ELLIPSIS[] = "\xE2\x80\xA6";

static size_t character_start(const char *text, size_t at)
{
    for (int i = 1; i < LONGEST_CHARACTER && (text[at] & 0xC0) == 0x80; i++)
        at--;
    return at;
}

json_t *label_value(const char *text)
{
    char cut[2 * END_SIZE + LONGEST_CHARACTER + sizeof ELLIPSIS];
    size_t length = strlen(text);
    if (length < sizeof cut)
        return text_value(text);
    (void)snprintf(cut, sizeof cut, "%.*s%s%.*s", (int)character_start(text, END_SIZE), text, ELLIPSIS,
                   END_SIZE + LONGEST_CHARACTER, text + character_start(text, length - END_SIZE));
    return text_value(cut);
}
