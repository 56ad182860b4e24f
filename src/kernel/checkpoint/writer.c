#include "kernel/checkpoint/writer.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { BUFFER_SIZE = 256 << 10, WRITE_BEHIND = 8 << 20 };

bool writer_open(struct writer *writer, const struct folder *folder, const char *name, uint64_t generation,
                 uint32_t number)
{
    *writer = (struct writer){.file = -1, .folder = folder, .name = name};
    writer->at = writer->buffer = malloc(BUFFER_SIZE);
    writer->sum = XXH3_createState();
    if (!writer->buffer || !writer->sum)
        errno = ENOMEM;
    else
        writer->file = openat(folder->file, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (writer->file < 0) {
        writer->failure = errno;
        free(writer->buffer);
        XXH3_freeState(writer->sum);
        return folder_cannot(folder, name, writer->failure);
    }
    writer->end = writer->buffer + BUFFER_SIZE;
    XXH3_64bits_reset(writer->sum);
    put_bytes(writer, CHECKPOINT_MAGIC, MAGIC_SIZE);
    put_u32(writer, FORMAT_VERSION);
    put_u32(writer, number);
    put_u64(writer, generation);
    return true;
}

bool writer_close(struct writer *writer)
{
    writer_flush(writer);
    if (!writer->failure && fsync(writer->file) != 0)
        writer->failure = errno;
    if (close(writer->file) != 0 && !writer->failure)
        writer->failure = errno;
    free(writer->buffer);
    XXH3_freeState(writer->sum);
    return !writer->failure || folder_cannot(writer->folder, writer->name, writer->failure);
}

/* Lets the disk work while the rest is encoded. Only a hint: fsync reports what went wrong. */
static void write_behind(struct writer *writer)
{
    uint64_t waiting = writer->flushed - writer->started;
    if (waiting < WRITE_BEHIND)
        return;
    (void)sync_file_range(writer->file, (off_t)writer->started, (off_t)waiting, SYNC_FILE_RANGE_WRITE);
    writer->started = writer->flushed;
}

void writer_flush(struct writer *writer)
{
    size_t size = (size_t)(writer->at - writer->buffer);
    XXH3_64bits_update(writer->sum, writer->buffer, size);
    for (size_t done = 0; done < size && !writer->failure;) {
        ssize_t written = write(writer->file, writer->buffer + done, size - done);
        if (written > 0)
            done += (size_t)written;
        else if (written == 0 || errno != EINTR)
            writer->failure = written ? errno : ENOSPC;
    }
    writer->flushed += size;
    writer->at = writer->buffer;
    write_behind(writer);
}

uint64_t writer_seal(struct writer *writer)
{
    writer_flush(writer);
    uint64_t checksum = XXH3_64bits_digest(writer->sum);
    XXH3_64bits_reset(writer->sum);
    return checksum;
}

void put_bytes(struct writer *writer, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        if (writer->at == writer->end)
            writer_flush(writer);
        size_t room = (size_t)(writer->end - writer->at), piece = size - done < room ? size - done : room;
        memcpy(writer->at, (const char *)bytes + done, piece);
        writer->at += piece;
        done += piece;
    }
}

void put_stamp(struct writer *writer, stamp at)
{
    uint64_t phases = (uint64_t)at;
    uint32_t step = 0, tier = 0, phase = at == STAMP_INIT ? PHASE_INIT : PHASE_BEFORE;
    if (at >= STAMP_NEVER) {
        phase = PHASE_NEVER;
    } else if (phases >= FIRST_PHASE) {
        step = stamp_step(at);
        tier = (uint32_t)(phases / FIRST_PHASE - 1);
        phase = stamp_is_transition(at) ? PHASE_TRANSITION : PHASE_OUTPUT;
    }
    put_u64(writer, stamp_time_bits(at));
    put_u32(writer, step);
    put_u32(writer, tier | phase << 16);
}
