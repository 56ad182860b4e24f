#include "kernel/checkpoint/part.h"
#include "kernel/checkpoint/records.h"

#include <stdlib.h>

/* It holds all that must be freed, since a node's pool that runs out jumps out of the reading. */
struct restoration {
    const struct manifest *manifest;
    struct reader reader;
    const struct part_summary *summary;
    struct segment *index;
    struct arrivals *arrivals; /* by thread */
};

static bool check_frame(struct reader *reader, const struct header *header, const struct manifest *manifest,
                        uint32_t rank)
{
    const struct part_summary *summary = &manifest->parts[rank];
    uint64_t size = reader->file_size, offset = summary->index_offset;
    bool has_index = offset <= size && summary->segments <= (size - offset) / INDEX_ENTRY_SIZE;
    return reader_expect(reader,
                         header->version == manifest->version && header->generation == manifest->generation &&
                             header->number == rank,
                         "is not the part that the manifest names") &&
           reader_expect(reader, has_index, "is cut short") &&
           reader_expect(reader, size - offset == summary->segments * INDEX_ENTRY_SIZE,
                         "is longer than it was written");
}

static bool read_index(struct restoration *restoration, uint32_t atomics)
{
    struct reader *reader = &restoration->reader;
    const struct part_summary *summary = restoration->summary;
    if (!(restoration->index = calloc(summary->segments + 1, sizeof *restoration->index)))
        return error_no_memory(reader->folder->error);
    reader_seek(reader, summary->index_offset, summary->segments * INDEX_ENTRY_SIZE);
    uint64_t offset = HEADER_SIZE;
    for (struct segment *segment = restoration->index; reader->left; segment++) {
        segment->first = get_u32(reader);
        segment->last = get_u32(reader);
        segment->size = get_u64(reader);
        segment->checksum = get_u64(reader);
        reader_expect(reader,
                      segment->first <= segment->last && segment->last < atomics &&
                          segment->size <= reader->file_size - offset,
                      "has an impossible index");
        offset += segment->size;
    }
    reader_expect(reader, offset == summary->index_offset, "has an impossible index");
    return reader_verify(reader, summary->index_checksum);
}

static bool is_needed(const struct segment *segment, struct p_simulator *const *simulator_of)
{
    for (uint32_t id = segment->first; id <= segment->last; id++)
        if (simulator_of[id])
            return true;
    return false;
}

static void read_segment(dohs_sim *sim, struct restoration *restoration, const struct segment *segment,
                         uint64_t offset)
{
    struct reader *reader = &restoration->reader;
    uint32_t first_node = sim->team.rank * sim->plan.threads;
    reader_seek_records(reader, offset, segment->size);
    for (struct record record; reader_next(reader, &record);) {
        if (record.id < segment->first || record.id > segment->last)
            reader_flaw(reader, "has a record that its index does not list");
        else if (!sim->plan.directory.simulator_of[record.id])
            reader_skip(reader);
        else
            records_read(reader, record, restoration->manifest,
                         &restoration->arrivals[sim->team.node_of[record.id] - first_node]);
    }
    reader_verify(reader, segment->checksum);
}

static void read_segments(dohs_sim *sim, void *argument)
{
    struct restoration *restoration = argument;
    uint64_t offset = HEADER_SIZE;
    for (uint64_t i = 0; i < restoration->summary->segments && sim->error.status == DOHS_OK; i++) {
        const struct segment *segment = &restoration->index[i];
        if (is_needed(segment, sim->plan.directory.simulator_of))
            read_segment(sim, restoration, segment, offset);
        offset += segment->size;
    }
}

static void read_part(dohs_sim *sim, struct restoration *restoration, const struct folder *folder,
                      uint32_t rank)
{
    const struct manifest *manifest = restoration->manifest;
    struct file_name name = part_name(manifest->generation, rank);
    struct header header;
    restoration->summary = &manifest->parts[rank];
    restoration->index = NULL;
    if (reader_open(&restoration->reader, folder, name.text, &header) &&
        check_frame(&restoration->reader, &header, manifest, rank) &&
        read_index(restoration, sim->model.atomics))
        sim_guard(sim, read_segments, restoration);
    reader_close(&restoration->reader);
    free(restoration->index);
}

static void queue_inputs(dohs_sim *sim, void *argument)
{
    struct arrivals *all = argument;
    for (struct arrivals *arrivals = all; arrivals < all + sim->plan.threads; arrivals++) {
        struct dohs_queue *queue = &arrivals->shard->queue;
        for (struct message *reminders = dohs_queue_drain(queue); reminders;)
            message_push(&arrivals->inputs, message_pop(&reminders));
        dohs_queue_fill(queue, arrivals->inputs);
    }
}

static struct arrivals await_atomics(struct shard *shard)
{
    shard->ctx.now = 0;
    FOR_EACH_SIMULATOR (simulator, shard)
        simulator->last = 0;
    return (struct arrivals){.shard = shard};
}

bool parts_read(dohs_sim *sim, const struct folder *folder, const struct manifest *manifest)
{
    struct arrivals *arrivals = calloc(sim->plan.threads, sizeof *arrivals);
    if (!arrivals)
        return error_no_memory(&sim->error);
    for (uint32_t i = 0; i < sim->plan.threads; i++)
        arrivals[i] = await_atomics(&sim->team.nodes[i]->controller->shard);
    struct restoration restoration = {.manifest = manifest, .arrivals = arrivals};
    for (uint32_t i = 0; i < manifest->part_count && sim->error.status == DOHS_OK; i++)
        read_part(sim, &restoration, folder,
                  (sim->team.rank + i) % manifest->part_count); /* not all at one */
    for (uint32_t i = 0; i < sim->plan.threads; i++)
        if (arrivals[i].atomics != arrivals[i].shard->count)
            error_set(&sim->error, DOHS_USAGE, "the checkpoint %s is damaged: it lacks an atomic model",
                      folder->path);
    if (sim->error.status == DOHS_OK)
        sim_guard(sim, queue_inputs, arrivals);
    free(arrivals);
    return sim->error.status == DOHS_OK;
}
