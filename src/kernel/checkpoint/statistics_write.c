#include "devs/bins.h"
#include "kernel/checkpoint/statistics.h"

static void put_real(struct writer *writer, double value)
{
    put_u64(writer, time_bits(value));
}

static void put_name(struct writer *writer, const char *name)
{
    put_u32(writer, (uint32_t)strlen(name));
    put_bytes(writer, name, strlen(name));
}

static void write_plain(struct writer *writer, const struct tally *tally)
{
    put_u64(writer, tally->moments.count);
    put_real(writer, tally->moments.mean);
    put_real(writer, tally->moments.squares);
    put_real(writer, tally->moments.min);
    put_real(writer, tally->moments.max);
    put_name(writer, tally->name);
}

static void write_with_annex(struct writer *writer, uint32_t id, const struct tally *tally)
{
    const struct annex *annex = tally_annex(tally);
    const struct bins *bins = annex->bins;
    put_record(writer, RECORD_TALLY, id,
               ANNEX_SIZE + TALLY_SIZE + strlen(tally->name) + (bins ? bins->used * sizeof(uint64_t) : 0));
    put_u32(writer, annex->kind);
    put_real(writer, annex->course.value);
    put_real(writer, annex->course.since);
    put_real(writer, annex->course.closes);
    put_u64(writer, annex->course.count);
    put_real(writer, annex->course.sum);
    write_plain(writer, tally);
    for (uint32_t i = 0; bins && i < bins->capacity; i++)
        if (bins->slots[i])
            put_u64(writer, bins->slots[i]);
}

uint64_t tallies_measure_plain(const struct tally *list)
{
    uint64_t size = 0;
    for (const struct tally *tally = list; tally; tally = tally->next)
        size += tally_annex(tally) ? 0 : TALLY_SIZE + strlen(tally->name);
    return size;
}

void tallies_write(struct writer *writer, uint32_t id, const struct tally *list)
{
    for (const struct tally *tally = list; tally; tally = tally->next)
        if (!tally_annex(tally))
            write_plain(writer, tally);
    for (const struct tally *tally = list; tally; tally = tally->next)
        if (tally_annex(tally))
            write_with_annex(writer, id, tally);
}

void recording_write(struct writer *writer, const dohs_sim *sim)
{
    put_record(writer, RECORD_RECORDING, 0, RECORDING_SIZE);
    put_real(writer, sim->model.recording.warmup);
    put_real(writer, sim->model.recording.interval);
    for (const struct series *series = sim->recorder.chronicle.first; series; series = series->next) {
        put_record(writer, RECORD_SERIES, 0, SERIES_SIZE + strlen(series->name) + series->count * CELL_SIZE);
        put_u32(writer, series->kind);
        put_real(writer, series->recording.interval);
        put_name(writer, series->name);
        for (size_t i = 0; i < series->count; i++) {
            put_u64(writer, series->cells[i].count);
            put_real(writer, series->cells[i].sum);
        }
    }
}
