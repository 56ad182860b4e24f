#include "cli/note.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

/* Version 2 adds the input, and is written only where there is some. */
static const char MAGIC_1[] = "dohs-run note 1", MAGIC_2[] = "dohs-run note 2";

struct header {
    char magic[sizeof MAGIC_1];
    uint64_t log_length, log_check, input_size; /* little-endian */
};

enum { HEADER_1_SIZE = offsetof(struct header, input_size) };

_Static_assert(HEADER_1_SIZE == 32 && sizeof(struct header) == 40, "the format is fixed");

void *note_pack(const struct note *note, size_t *size)
{
    struct header header = {.log_length = htole64(note->mark.length),
                            .log_check = htole64(note->mark.check),
                            .input_size = htole64(note->input_size)};
    size_t header_size = note->input_size ? sizeof header : HEADER_1_SIZE;
    char *bytes = malloc(*size = header_size + note->input_size + note->backlog_size);
    if (!bytes)
        return NULL;
    memcpy(header.magic, note->input_size ? MAGIC_2 : MAGIC_1, sizeof header.magic);
    memcpy(bytes, &header, header_size);
    if (note->input_size)
        memcpy(bytes + header_size, note->input, note->input_size);
    if (note->backlog_size)
        memcpy(bytes + header_size + note->input_size, note->backlog, note->backlog_size);
    return bytes;
}

static size_t header_size_of(const void *bytes, size_t size)
{
    if (size >= sizeof(struct header) && memcmp(bytes, MAGIC_2, sizeof MAGIC_2) == 0)
        return sizeof(struct header);
    return size >= HEADER_1_SIZE && memcmp(bytes, MAGIC_1, sizeof MAGIC_1) == 0 ? HEADER_1_SIZE : 0;
}

struct note note_unpack(const void *bytes, size_t size)
{
    struct header header = {0};
    size_t header_size = header_size_of(bytes, size);
    if (!header_size)
        return (struct note){0};
    memcpy(&header, bytes, header_size);
    size_t input_size = le64toh(header.input_size);
    if (input_size > size - header_size)
        return (struct note){0};
    const char *input = (const char *)bytes + header_size;
    return (struct note){.mark = {le64toh(header.log_length), le64toh(header.log_check)},
                         .input = input,
                         .input_size = input_size,
                         .backlog = input + input_size,
                         .backlog_size = size - header_size - input_size};
}
