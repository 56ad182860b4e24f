#include "cli/note.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

static const char MAGIC[] = "dohs-run note 1";

struct header {
    char magic[sizeof MAGIC];
    uint64_t log_length, log_check; /* little-endian */
};

_Static_assert(sizeof(struct header) == 32, "the format is fixed");

void *note_pack(const struct note *note, size_t *size)
{
    *size = sizeof(struct header) + note->backlog_size;
    struct header *header = malloc(*size);
    if (!header)
        return NULL;
    memcpy(header->magic, MAGIC, sizeof MAGIC);
    header->log_length = htole64(note->mark.length);
    header->log_check = htole64(note->mark.check);
    if (note->backlog_size)
        memcpy(header + 1, note->backlog, note->backlog_size);
    return header;
}

struct note note_unpack(const void *bytes, size_t size)
{
    struct header header;
    if (size < sizeof header || memcmp(bytes, MAGIC, sizeof MAGIC) != 0)
        return (struct note){0};
    memcpy(&header, bytes, sizeof header);
    return (struct note){.mark = {le64toh(header.log_length), le64toh(header.log_check)},
                         .backlog = (const char *)bytes + sizeof header,
                         .backlog_size = size - sizeof header};
}
