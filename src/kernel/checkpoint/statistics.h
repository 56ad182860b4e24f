/* The records that hold statistics: an atomic model's tallies in a part, and the rest in the manifest. */
#ifndef DOHS_KERNEL_CHECKPOINT_STATISTICS_H
#define DOHS_KERNEL_CHECKPOINT_STATISTICS_H

#include "kernel/checkpoint/manifest.h"
#include "kernel/checkpoint/reader.h"
#include "kernel/checkpoint/writer.h"

/* A store's record ends with its plain tallies, and each of the others follows in a record of its own. */
uint64_t tallies_measure_plain(const struct tally *list);
void tallies_write(struct writer *writer, uint32_t id, const struct tally *list);
void tallies_read_plain(struct reader *reader, struct p_simulator *simulator, struct pool *pool);
void tally_read(struct reader *reader, struct p_simulator *simulator, struct pool *pool,
                const struct manifest *manifest);

/* The settings, and then the series. */
void recording_write(struct writer *writer, const dohs_sim *sim);
void recording_read(struct reader *reader, struct manifest *manifest);
void series_read(struct reader *reader, struct manifest *manifest);
/* Refuses a checkpoint that was saved with other settings. */
bool recording_check(const struct reader *reader, const struct manifest *manifest, struct recording own);

#endif
