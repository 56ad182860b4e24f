#include "kernel/partition/pattern.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool accept_mark(const char **at, char mark)
{
    *at += strspn(*at, " ");
    bool found = **at == mark;
    *at += found;
    return found;
}

static bool read_index(const char **at, uint32_t *index)
{
    *at += strspn(*at, " ");
    if (!isdigit((unsigned char)**at))
        return false;
    char *end = NULL;
    unsigned long long value = strtoull(*at, &end, 10);
    *at = end;
    *index = (uint32_t)value;
    return value <= MAX_ATOMICS;
}

bool segment_read_range(const char **at, struct segment *segment)
{
    segment->first = 0;
    segment->last = OPEN_RANGE;
    segment->step = 1;
    if (!accept_mark(at, '*')) {
        if (!read_index(at, &segment->first))
            return false;
        if (!accept_mark(at, '-'))
            segment->last = segment->first;
        else if (isdigit((unsigned char)(*at)[strspn(*at, " ")]) && !read_index(at, &segment->last))
            return false;
    }
    if (accept_mark(at, ':') && !read_index(at, &segment->step))
        return false;
    return segment->first <= segment->last && segment->step > 0;
}

static bool read_name(struct text_reader *reader, const char **text, struct segment *segment)
{
    const char *at = *text;
    for (; *at && *at != '/' && *at != '['; at++) {
        if (segment->length + 1 == sizeof segment->name)
            return text_fail(reader, "'%.40s...' is longer than a name can be (%d bytes)", *text,
                             MAX_NAME_SIZE);
        bool wild = *at == '*';
        if (*at == '\\' && !*++at)
            return text_fail(reader, "a path ends in a backslash; write \\\\ for one in a name");
        segment->wild |= wild;
        segment->name[segment->length++] = (char)(wild ? WILDCARD : *at);
    }
    segment->name[segment->length] = '\0';
    *text = at;
    return segment->length > 0 ||
           text_fail(reader, "a name is missing before '%.200s'; a path looks like region/cell[3]", at);
}

bool segment_read(struct text_reader *reader, const char **text, struct segment *segment)
{
    segment->length = segment->first = 0;
    segment->wild = false;
    segment->last = OPEN_RANGE;
    segment->step = 1;
    const char *at = *text;
    if (!read_name(reader, &at, segment))
        return false;
    segment->indexed = *at == '[';
    if (segment->indexed) {
        at++;
        if (!segment_read_range(&at, segment) || !accept_mark(&at, ']') || *at)
            return text_fail(reader,
                             "bad index in '%.200s': end the path with one like [7], [0-511], [512-] or "
                             "[0-511:2]",
                             *text);
    }
    *text = at[0] && at[1] ? at + 1 : NULL;
    return true;
}
