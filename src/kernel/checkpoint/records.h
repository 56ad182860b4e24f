/* The records of a part, to and from the kernel's structs. */
#ifndef DOHS_KERNEL_CHECKPOINT_RECORDS_H
#define DOHS_KERNEL_CHECKPOINT_RECORDS_H

#include "kernel/checkpoint/manifest.h"
#include "kernel/checkpoint/reader.h"
#include "kernel/checkpoint/writer.h"

/* With its store, and the inputs in its inbox. */
void records_write_atomic(struct writer *writer, const struct p_simulator *simulator);
/* An output of the root that is not yet due, or a stop. */
void records_write_effect(struct writer *writer, const struct message *effect);

/* A shard that is being restored. */
struct arrivals {
    struct shard *shard;
    struct message *inputs; /* for its DOHS-queue */
    size_t atomics;
};

/* Reads a record about one of the shard's atomic models, and refuses what no run could have led to. */
void records_read(struct reader *reader, struct record record, const struct manifest *manifest,
                  struct arrivals *arrivals);

#endif
