#include "kernel/checkpoint/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BUFFER_SIZE = 128 << 10 };

bool reader_flaw(struct reader *reader, const char *flaw)
{
    reader->left = 0;
    return error_set(reader->folder->error, DOHS_USAGE, "the checkpoint %s is damaged: %s %s",
                     reader->folder->path, reader->name, flaw);
}

static bool read_header(struct reader *reader, struct header *header)
{
    char magic[MAGIC_SIZE] = "";
    if (reader->file_size < HEADER_SIZE)
        return reader_flaw(reader, "is cut short");
    reader_seek(reader, 0, HEADER_SIZE);
    get_bytes(reader, magic, sizeof magic);
    header->version = get_u32(reader);
    header->number = get_u32(reader);
    header->generation = get_u64(reader);
    return reader_expect(reader, memcmp(magic, CHECKPOINT_MAGIC, MAGIC_SIZE) == 0,
                         "does not begin as dohs's files do");
}

bool reader_open(struct reader *reader, const struct folder *folder, const char *name, struct header *header)
{
    *reader = (struct reader){.folder = folder, .name = name};
    *header = (struct header){0};
    reader->file = openat(folder->file, name, O_RDONLY | O_NONBLOCK | O_CLOEXEC); /* a pipe would block */
    struct stat status;
    if (reader->file < 0 || fstat(reader->file, &status) != 0)
        return errno == ENOENT ? reader_flaw(reader, "is missing") : folder_cannot(folder, name, errno);
    if (!S_ISREG(status.st_mode))
        return reader_flaw(reader, "is not a file");
    reader->file_size = (uint64_t)status.st_size;
    reader->buffer = malloc(BUFFER_SIZE);
    reader->sum = XXH3_createState();
    return reader->buffer && reader->sum ? read_header(reader, header) : error_no_memory(folder->error);
}

void reader_close(struct reader *reader)
{
    if (reader->file >= 0)
        close(reader->file);
    free(reader->buffer);
    XXH3_freeState(reader->sum);
}

void reader_seek(struct reader *reader, uint64_t offset, uint64_t size)
{
    reader->at = reader->end = reader->buffer;
    reader->offset = offset;
    reader->range_end = offset + size;
    reader->left = size;
    XXH3_64bits_reset(reader->sum);
}

void reader_seek_records(struct reader *reader, uint64_t offset, uint64_t size)
{
    reader_seek(reader, offset, size);
    reader->left = 0;
}

static bool refill(struct reader *reader)
{
    uint64_t unread = reader->range_end - reader->offset;
    ssize_t got;
    do
        got = pread(reader->file, reader->buffer, unread < BUFFER_SIZE ? unread : BUFFER_SIZE,
                    (off_t)reader->offset);
    while (got < 0 && errno == EINTR);
    if (got < 0)
        folder_cannot(reader->folder, reader->name, errno);
    if (got <= 0)
        return reader_flaw(reader, "is cut short");
    XXH3_64bits_update(reader->sum, reader->buffer, (size_t)got);
    reader->offset += (uint64_t)got;
    reader->at = reader->buffer;
    reader->end = reader->buffer + got;
    return true;
}

uint64_t reader_seal(struct reader *reader)
{
    while (reader->offset < reader->range_end && refill(reader))
        continue;
    return XXH3_64bits_digest(reader->sum);
}

bool reader_verify(struct reader *reader, uint64_t checksum)
{
    if (reader_seal(reader) == checksum || reader->offset < reader->range_end)
        return reader_is_sound(reader);
    reader->folder->error->status = DOHS_OK;
    return reader_flaw(reader, "does not match its checksum");
}

static uint64_t left_of_range(const struct reader *reader)
{
    return reader->range_end - reader->offset + (uint64_t)(reader->end - reader->at);
}

bool reader_next(struct reader *reader, struct record *record)
{
    if (!reader_expect(reader, !reader->left, "has a record that is too long") || !left_of_range(reader))
        return false;
    reader->left = left_of_range(reader);
    record->kind = get_u32(reader);
    record->id = get_u32(reader);
    uint64_t size = get_u64(reader);
    if (!reader_expect(reader, size <= reader->left, "has a record that runs past its end"))
        return false;
    reader->left = size;
    return true;
}

void reader_skip(struct reader *reader)
{
    get_bytes(reader, NULL, reader->left);
}

void reader_skip_unknown(struct reader *reader, uint32_t kind)
{
    if (kind & RECORD_OPTIONAL)
        reader_skip(reader);
    else
        error_set(reader->folder->error, DOHS_USAGE,
                  "the checkpoint %s needs a newer dohs than %s: %s has a record of kind %u",
                  reader->folder->path, PACKAGE_VERSION, reader->name, kind);
}

void get_bytes(struct reader *reader, void *bytes, uint64_t size)
{
    if (!reader_expect(reader, size <= reader->left, "has a record that is too short"))
        return;
    reader->left -= size;
    for (uint64_t done = 0; done < size && (reader->at < reader->end || refill(reader));) {
        size_t held = (size_t)(reader->end - reader->at), piece = size - done < held ? size - done : held;
        if (bytes)
            memcpy((char *)bytes + done, reader->at, piece);
        reader->at += piece;
        done += piece;
    }
}

stamp get_stamp(struct reader *reader)
{
    uint64_t time = get_u64(reader), step = get_u32(reader);
    uint32_t rest = get_u32(reader), tier = rest & 0xFFFF, phase = rest >> 16;
    if (phase <= PHASE_TRANSITION && time < TIME_NEVER)
        return stamp_at(time_from_bits(time), tier) | step << 1 | (phase == PHASE_TRANSITION);
    if (!step && !tier && phase == PHASE_BEFORE && time < TIME_NEVER)
        return stamp_before(time_from_bits(time));
    if (!step && !tier && phase == PHASE_INIT && !time)
        return STAMP_INIT;
    if (!step && !tier && phase == PHASE_NEVER && time == TIME_NEVER)
        return STAMP_NEVER;
    reader_flaw(reader, "has an impossible stamp");
    return 0;
}

char *get_text(struct reader *reader, uint64_t size)
{
    if (!reader_expect(reader, size <= reader->left, "has a record that is too short"))
        return NULL;
    char *text = calloc(size + 1, 1);
    if (text)
        get_bytes(reader, text, size);
    else
        error_no_memory(reader->folder->error);
    if (reader_is_sound(reader))
        return text;
    free(text);
    return NULL;
}
