#include "kernel/checkpoint/manifest.h"

#include "kernel/checkpoint/identity.h"
#include "kernel/checkpoint/statistics.h"

#include <stdlib.h>

bool manifest_write(const struct manifest *manifest, const struct folder *folder, const dohs_sim *sim)
{
    struct file_name name = draft_name(manifest->generation);
    struct writer writer;
    if (!writer_open(&writer, folder, name.text, manifest->generation, manifest->part_count))
        return false;
    identity_write(&writer, sim);
    put_record(&writer, RECORD_RUN, 0, RUN_SIZE);
    put_stamp(&writer, manifest->frontier);
    put_u64(&writer, manifest->transitions);
    put_u64(&writer, manifest->messages);
    put_u64(&writer, manifest->serial);
    put_u64(&writer, manifest->injections);
    put_u64(&writer, time_bits(manifest->end_time));
    for (uint32_t i = 0; i < manifest->part_count; i++) {
        put_record(&writer, RECORD_PART, i, PART_SIZE);
        put_u64(&writer, manifest->parts[i].index_offset);
        put_u64(&writer, manifest->parts[i].segments);
        put_u64(&writer, manifest->parts[i].index_checksum);
    }
    recording_write(&writer, sim);
    if (manifest->note_size) {
        put_record(&writer, RECORD_NOTE, 0, manifest->note_size);
        put_bytes(&writer, manifest->note, manifest->note_size);
    }
    put_u64(&writer, writer_seal(&writer));
    return writer_close(&writer);
}

static bool matches_checksum(struct reader *reader)
{
    if (reader->file_size < HEADER_SIZE + CHECKSUM_SIZE)
        return false;
    uint64_t summed = reader->file_size - CHECKSUM_SIZE;
    reader_seek(reader, summed, CHECKSUM_SIZE);
    uint64_t checksum = get_u64(reader);
    reader_seek(reader, 0, summed);
    return reader_seal(reader) == checksum;
}

enum manifest_state manifest_peek(const struct folder *folder, uint64_t *generation)
{
    struct error ignored = {.status = DOHS_OK};
    struct folder quiet = *folder;
    quiet.error = &ignored;
    struct reader reader;
    struct header header;
    bool is_whole = reader_open(&reader, &quiet, MANIFEST_NAME, &header) && matches_checksum(&reader);
    reader_close(&reader);
    *generation = header.generation;
    if (!is_whole)
        return MANIFEST_UNUSABLE;
    return header.version > FORMAT_VERSION ? MANIFEST_NEWER : MANIFEST_WHOLE;
}

static bool check_frame(struct reader *reader, const struct header *header)
{
    bool is_whole = matches_checksum(reader);
    if (header->version > FORMAT_VERSION)
        return error_set(
            reader->folder->error, DOHS_USAGE,
            "the checkpoint %s %sis from a newer dohs: its format is version %u, and dohs %s reads "
            "up to %d",
            reader->folder->path, is_whole ? "" : "is damaged, or ", header->version, PACKAGE_VERSION,
            FORMAT_VERSION);
    uint64_t most_parts = reader->file_size / (RECORD_HEADER_SIZE + PART_SIZE);
    return reader_expect(reader, is_whole, "is cut short, or does not match its checksum") &&
           reader_expect(reader, header->version && header->number && header->number <= most_parts,
                         "has an impossible header");
}

static void read_run(struct reader *reader, struct manifest *manifest)
{
    reader_expect(reader, !manifest->frontier, "has two cuts");
    manifest->frontier = get_stamp(reader);
    manifest->transitions = get_u64(reader);
    manifest->messages = get_u64(reader);
    manifest->serial = get_u64(reader);
    manifest->injections = get_u64(reader);
    manifest->end_time = time_from_bits(get_u64(reader));
    uint64_t counters = manifest->transitions | manifest->messages | manifest->serial | manifest->injections;
    reader_expect(reader,
                  manifest->frontier > STAMP_INIT && manifest->frontier < STAMP_NEVER &&
                      time_bits(manifest->end_time) <= stamp_time_bits(manifest->frontier) &&
                      counters < MAX_COUNTER,
                  "has an impossible cut");
}

static void read_part(struct reader *reader, struct manifest *manifest, uint32_t rank, uint32_t parts)
{
    if (!reader_expect(reader, rank == manifest->part_count && rank < parts, "lists its parts wrongly"))
        return;
    struct part_summary *part = &manifest->parts[manifest->part_count++];
    part->index_offset = get_u64(reader);
    part->segments = get_u64(reader);
    part->index_checksum = get_u64(reader);
}

static void read_note(struct reader *reader, struct manifest *manifest)
{
    if (!reader_expect(reader, !manifest->note && reader->left <= MAX_NOTE_SIZE, "has an impossible note"))
        return;
    manifest->note_size = reader->left;
    manifest->note = get_text(reader, reader->left);
}

static void read_records(struct reader *reader, struct manifest *manifest, uint32_t parts,
                         const dohs_sim *sim)
{
    struct record record;
    reader_seek_records(reader, HEADER_SIZE, reader->file_size - HEADER_SIZE - CHECKSUM_SIZE);
    if (!identity_check(reader, sim, &record))
        return;
    do {
        if (record.kind == RECORD_RUN)
            read_run(reader, manifest);
        else if (record.kind == RECORD_PART)
            read_part(reader, manifest, record.id, parts);
        else if (record.kind == RECORD_NOTE)
            read_note(reader, manifest);
        else if (record.kind == RECORD_RECORDING)
            recording_read(reader, manifest);
        else if (record.kind == RECORD_SERIES)
            series_read(reader, manifest);
        else
            reader_skip_unknown(reader, record.kind);
    } while (reader_next(reader, &record));
    if (reader_expect(reader, manifest->frontier && manifest->part_count == parts, "is incomplete"))
        recording_check(reader, manifest, sim->model.recording);
}

bool manifest_read(struct manifest *manifest, const struct folder *folder, const dohs_sim *sim)
{
    struct reader reader;
    struct header header;
    if (reader_open(&reader, folder, MANIFEST_NAME, &header) && check_frame(&reader, &header)) {
        manifest->version = header.version;
        manifest->generation = header.generation;
        if ((manifest->parts = calloc(header.number, sizeof *manifest->parts)))
            read_records(&reader, manifest, header.number, sim);
        else
            error_no_memory(folder->error);
    }
    reader_close(&reader);
    return folder->error->status == DOHS_OK;
}

void manifest_free(struct manifest *manifest)
{
    pool_fini(&manifest->chronicle.pool);
    free(manifest->parts);
    free((void *)manifest->note);
}
