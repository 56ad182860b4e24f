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

/* Does not jump when memory runs out, since the file is open. */
static bool make_room(struct text_reader *reader, size_t size, size_t *capacity, size_t expected)
{
    size_t wanted = (size < expected ? expected : 2 * size) + CHUNK + 1;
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

static bool read_all(struct text_reader *reader, FILE *stream, size_t *size)
{
    char too_large[sizeof "it is larger than the limit of 4294967295 MiB"] =
        "it is larger than the limit of 1 GiB";
    uint64_t most = reader->most_mebibytes ? (uint64_t)reader->most_mebibytes << 20 : MAX_TEXT_SIZE;
    if (reader->most_mebibytes)
        (void)snprintf(too_large, sizeof too_large, "it is larger than the limit of %u MiB",
                       reader->most_mebibytes);
    struct stat status;
    uint64_t expected = fstat(fileno(stream), &status) == 0 ? (uint64_t)status.st_size : 0;
    if (expected > most)
        return refuse(reader, too_large);
    size_t capacity = 0;
    for (size_t got = CHUNK; got == CHUNK;) {
        if (*size + CHUNK >= capacity && !make_room(reader, *size, &capacity, expected))
            return error_no_memory(reader->error);
        got = fread(reader->text + *size, 1, CHUNK, stream);
        if (ferror(stream))
            return refuse(reader, strerror(errno));
        /* No encoding of text has this many zero bytes in a row. */
        if (memmem(reader->text + *size, got, "\0\0\0\0\0\0\0", 8))
            return refuse(reader, "it is not text");
        *size += got;
        if (*size > most)
            return refuse(reader, too_large);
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
