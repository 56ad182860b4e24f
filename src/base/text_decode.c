/* Brings a file into memory as UTF-8, whichever Unicode encoding it was saved in. */
#include "base/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { CHUNK = 1 << 16 };

static bool refuse(struct text_reader *reader, const char *reason)
{
    return error_set(reader->error, DOHS_USAGE, "cannot read the %s file '%s': %s", reader->kind,
                     reader->path, reason);
}

static uint64_t limit_of(const struct text_reader *reader)
{
    return reader->most_mebibytes ? (uint64_t)reader->most_mebibytes << 20 : MAX_TEXT_SIZE;
}

static bool refuse_size(struct text_reader *reader)
{
    char reason[sizeof "it is larger than the limit of 4294967295 MiB"];
    (void)snprintf(reason, sizeof reason, "it is larger than the limit of %u MiB", reader->most_mebibytes);
    return refuse(reader, reader->most_mebibytes ? reason : "it is larger than the limit of 1 GiB");
}

/* Does not jump when memory runs out, since the file is open. The last step goes straight to the limit, so
 * that a pipe's text and its copy never fill more than that together. */
static bool make_room(struct text_reader *reader, size_t size, size_t *capacity, size_t expected)
{
    size_t doubled = 2 * size + CHUNK > limit_of(reader) / 2 ? limit_of(reader) : 2 * size;
    size_t wanted = (size < expected ? expected : doubled) + CHUNK + 1;
    char *larger = pool_try(reader->pool, wanted);
    if (!larger)
        return false;
    if (reader->text) {
        memcpy(larger, reader->text, size);
        pool_give(reader->pool, reader->text, *capacity);
    }
    reader->text = larger;
    *capacity = wanted;
    return true;
}

/* More memory would not help a pipe that never ends, so the rest is counted to find out. */
static bool blame_size_or_memory(struct text_reader *reader, FILE *stream, uint64_t size)
{
    char rest[CHUNK / 4];
    for (size_t got; size <= limit_of(reader) && (got = fread(rest, 1, sizeof rest, stream)) > 0;)
        size += got;
    return size > limit_of(reader) ? refuse_size(reader) : error_no_memory(reader->error);
}

static bool read_all(struct text_reader *reader, FILE *stream, size_t *size)
{
    struct stat status;
    uint64_t expected = fstat(fileno(stream), &status) == 0 ? (uint64_t)status.st_size : 0;
    if (expected > limit_of(reader))
        return refuse_size(reader);
    size_t capacity = 0;
    for (size_t got = CHUNK; got == CHUNK;) {
        if (*size + CHUNK >= capacity && !make_room(reader, *size, &capacity, expected))
            return blame_size_or_memory(reader, stream, *size);
        got = fread(reader->text + *size, 1, CHUNK, stream);
        if (ferror(stream))
            return refuse(reader, strerror(errno));
        /* No encoding of text has this many zero bytes in a row. */
        if (memmem(reader->text + *size, got, "\0\0\0\0\0\0\0", 8))
            return refuse(reader, "it is not text");
        *size += got;
        if (*size > limit_of(reader))
            return refuse_size(reader);
    }
    return true;
}

/* By the byte-order mark, or else by the zero half of a first character in ASCII. NULL for UTF-8. */
static const char *wide_encoding(const char *text, size_t size)
{
    if (size >= 4 && (memcmp(text, "\xFF\xFE\0\0", 4) == 0 || memcmp(text, "\0\0\xFE\xFF", 4) == 0))
        return "UTF-32";
    if (size >= 2 && (memcmp(text, "\xFF\xFE", 2) == 0 || text[1] == '\0'))
        return "UTF-16LE";
    if (size >= 2 && (memcmp(text, "\xFE\xFF", 2) == 0 || text[0] == '\0'))
        return "UTF-16BE";
    return NULL;
}

static bool convert(struct text_reader *reader, const char *encoding, size_t *size)
{
    size_t room = *size / 2 * 3;
    char *converted = pool_try(reader->pool, room + 1);
    if (!converted)
        return error_no_memory(reader->error);
    char *in = reader->text;
    char *out = converted;
    iconv_t converter = iconv_open("UTF-8", encoding);
    bool available = (intptr_t)converter != -1;
    bool whole = available && iconv(converter, &in, size, &out, &room) != (size_t)-1;
    if (available)
        iconv_close(converter);
    reader->text = converted;
    *size = (size_t)(out - converted);
    return whole || refuse(reader, "it starts like UTF-16 or UTF-32 but does not decode; save it as UTF-8");
}

bool text_open(struct text_reader *reader)
{
    FILE *stream = fopen(reader->path, "rbe");
    if (!stream)
        return refuse(reader, strerror(errno));
    size_t size = 0;
    bool whole = read_all(reader, stream, &size);
    (void)fclose(stream);
    if (!whole)
        return false;
    const char *encoding = wide_encoding(reader->text, size);
    if (encoding && !convert(reader, encoding, &size))
        return false;
    if (memchr(reader->text, '\0', size))
        return refuse(reader, "it is not text");
    size -= size > 0 && reader->text[size - 1] == '\x1A'; /* DOS's end of file */
    reader->text[size] = '\0';
    reader->next = reader->text + (strncmp(reader->text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    return true;
}
