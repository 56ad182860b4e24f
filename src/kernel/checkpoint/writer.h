/* Writes little-endian fields to a new file, and sums them. The first failure sticks until writer_close. */
#ifndef DOHS_KERNEL_CHECKPOINT_WRITER_H
#define DOHS_KERNEL_CHECKPOINT_WRITER_H

#include "devs/stamp.h"
#include "kernel/checkpoint/folder.h"

#include <endian.h>
#include <xxhash.h>

struct writer {
    unsigned char *buffer, *at, *end;
    uint64_t flushed, started; /* bytes given to the system, and those that it has been asked to write out */
    XXH3_state_t *sum;
    int file, failure; /* an errno */
    const struct folder *folder;
    const char *name;
};

/* Creates the file, which must not exist, and writes the header. If it succeeds, close the writer. */
bool writer_open(struct writer *writer, const struct folder *folder, const char *name, uint64_t generation,
                 uint32_t number);
/* Makes the file durable, or sets the folder's error. */
bool writer_close(struct writer *writer);

void writer_flush(struct writer *writer);
/* The checksum of what was written since the last call. */
uint64_t writer_seal(struct writer *writer);
void put_bytes(struct writer *writer, const void *bytes, size_t size);
void put_stamp(struct writer *writer, stamp at);

static inline uint64_t writer_offset(const struct writer *writer)
{
    return writer->flushed + (uint64_t)(writer->at - writer->buffer);
}

static ALWAYS_INLINE void put_field(struct writer *writer, const void *field, size_t size)
{
    if (UNLIKELY((size_t)(writer->end - writer->at) < size))
        writer_flush(writer);
    memcpy(writer->at, field, size);
    writer->at += size;
}

static ALWAYS_INLINE void put_u32(struct writer *writer, uint32_t value)
{
    value = htole32(value);
    put_field(writer, &value, sizeof value);
}

static ALWAYS_INLINE void put_u64(struct writer *writer, uint64_t value)
{
    value = htole64(value);
    put_field(writer, &value, sizeof value);
}

/* size bytes must follow. */
static inline void put_record(struct writer *writer, uint32_t kind, uint32_t id, uint64_t size)
{
    put_u32(writer, kind);
    put_u32(writer, id);
    put_u64(writer, size);
}

#endif
