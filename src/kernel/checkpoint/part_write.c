#include "kernel/checkpoint/part.h"
#include "kernel/checkpoint/records.h"

#include <errno.h>
#include <stdlib.h>

/* A segment ends with the first atomic model that takes it past this size. */
enum { SEGMENT_SIZE = 240 << 10, LOOKAHEAD = 16 };

struct part_writer {
    struct writer writer;
    struct segment open, *index;
    uint64_t start; /* of the open segment */
    size_t count, capacity;
};

static void open_segment(struct part_writer *part)
{
    part->open = (struct segment){.first = UINT32_MAX};
    part->start = writer_offset(&part->writer);
}

static void close_segment(struct part_writer *part)
{
    part->open.size = writer_offset(&part->writer) - part->start;
    if (!part->open.size)
        return;
    part->open.checksum = writer_seal(&part->writer);
    if (part->count == part->capacity) {
        struct segment *grown = reallocarray(part->index, 2 * part->capacity + 16, sizeof *grown);
        if (!grown) {
            part->writer.failure = ENOMEM;
            return;
        }
        part->index = grown;
        part->capacity = 2 * part->capacity + 16;
    }
    part->index[part->count++] = part->open;
    open_segment(part);
}

static void count_in(struct part_writer *part, uint32_t id)
{
    part->open.first = id < part->open.first ? id : part->open.first;
    part->open.last = id > part->open.last ? id : part->open.last;
    if (writer_offset(&part->writer) - part->start >= SEGMENT_SIZE)
        close_segment(part);
}

/* In the order of the ids, whichever node has them, so that a segment's range is narrow. */
static void write_atomics(struct part_writer *part, const dohs_sim *sim)
{
    struct p_simulator *const *simulator_of = sim->plan.directory.simulator_of;
    for (uint32_t id = 0; id < sim->model.atomics && !part->writer.failure; id++) {
        if (!simulator_of[id])
            continue;
        if (id + LOOKAHEAD < sim->model.atomics && simulator_of[id + LOOKAHEAD])
            prefetch(simulator_of[id + LOOKAHEAD]->inbox);
        records_write_atomic(&part->writer, simulator_of[id]);
        count_in(part, id);
    }
    close_segment(part);
}

/* Between slices, all other effects have committed or were rolled back. */
static void write_effects(struct part_writer *part, const struct shard *shard)
{
    for (const struct message *effect = shard->ctx.effects; effect; effect = effect->next) {
        if (effect->kind == MESSAGE_OUTPUT || effect->kind == MESSAGE_STOP) {
            records_write_effect(&part->writer, effect);
            count_in(part, effect->sender);
        }
    }
    close_segment(part);
}

static struct part_summary write_index(struct part_writer *part)
{
    struct part_summary summary = {.index_offset = writer_offset(&part->writer), .segments = part->count};
    for (size_t i = 0; i < part->count; i++) {
        put_u32(&part->writer, part->index[i].first);
        put_u32(&part->writer, part->index[i].last);
        put_u64(&part->writer, part->index[i].size);
        put_u64(&part->writer, part->index[i].checksum);
    }
    summary.index_checksum = writer_seal(&part->writer);
    return summary;
}

bool part_write(const dohs_sim *sim, const struct folder *folder, uint64_t generation,
                struct part_summary *summary)
{
    struct file_name name = part_name(generation, sim->team.rank);
    struct part_writer part = {0};
    if (!writer_open(&part.writer, folder, name.text, generation, sim->team.rank))
        return false;
    writer_seal(&part.writer); /* the header is in no segment */
    open_segment(&part);
    write_atomics(&part, sim);
    for (uint32_t i = 0; i < sim->plan.threads; i++)
        write_effects(&part, &sim->team.nodes[i]->controller->shard);
    *summary = write_index(&part);
    free(part.index);
    return writer_close(&part.writer);
}
