/* Reads little-endian fields from a range of a file, and sums them. No field can pass the end of its record,
 * nor a record the end of its range. The first failure sets the folder's error, and then every field is 0. */
#ifndef DOHS_KERNEL_CHECKPOINT_READER_H
#define DOHS_KERNEL_CHECKPOINT_READER_H

#include "devs/stamp.h"
#include "kernel/checkpoint/folder.h"

#include <endian.h>
#include <xxhash.h>

struct reader {
    unsigned char *buffer, *at, *end;
    uint64_t offset, range_end; /* in the file: of what follows the buffer, and of what follows the range */
    uint64_t left;              /* of the record, or of a range that has none */
    XXH3_state_t *sum;
    int file;
    uint64_t file_size;
    const struct folder *folder;
    const char *name;
};

struct header {
    uint32_t version, number;
    uint64_t generation;
};

struct record {
    uint32_t kind, id;
};

/* Close the reader even if this fails. */
bool reader_open(struct reader *reader, const struct folder *folder, const char *name, struct header *header);
void reader_close(struct reader *reader);

/* The range must lie within the file. It holds plain fields or, after reader_seek_records, records. */
void reader_seek(struct reader *reader, uint64_t offset, uint64_t size);
void reader_seek_records(struct reader *reader, uint64_t offset, uint64_t size);
/* Passes over the rest of the range, and returns the checksum of all of it. */
uint64_t reader_seal(struct reader *reader);
/* Seals the range and compares. A wrong checksum is reported in place of whatever flaw it led to. */
bool reader_verify(struct reader *reader, uint64_t checksum);

/* False at the end of the range, and after a failure. The record before must have been read to its end. */
bool reader_next(struct reader *reader, struct record *record);
void reader_skip(struct reader *reader);
/* Passes over a record of a kind that this release does not know, if the kind allows that. */
void reader_skip_unknown(struct reader *reader, uint32_t kind);

/* Reports the file as damaged, and returns false. */
bool reader_flaw(struct reader *reader, const char *flaw);

static inline bool reader_is_sound(const struct reader *reader)
{
    return reader->folder->error->status == DOHS_OK;
}

static inline bool reader_expect(struct reader *reader, bool holds, const char *flaw)
{
    return holds ? reader_is_sound(reader) : reader_flaw(reader, flaw);
}

/* With NULL, it passes over them. */
void get_bytes(struct reader *reader, void *bytes, uint64_t size);
stamp get_stamp(struct reader *reader);
/* The caller frees it. NULL after a failure. */
char *get_text(struct reader *reader, uint64_t size);

static ALWAYS_INLINE void get_field(struct reader *reader, void *field, size_t size)
{
    if (UNLIKELY(reader->left < size || (size_t)(reader->end - reader->at) < size)) {
        get_bytes(reader, field, size);
        return;
    }
    memcpy(field, reader->at, size);
    reader->at += size;
    reader->left -= size;
}

static ALWAYS_INLINE uint32_t get_u32(struct reader *reader)
{
    uint32_t value = 0;
    get_field(reader, &value, sizeof value);
    return le32toh(value);
}

static ALWAYS_INLINE uint64_t get_u64(struct reader *reader)
{
    uint64_t value = 0;
    get_field(reader, &value, sizeof value);
    return le64toh(value);
}

#endif
