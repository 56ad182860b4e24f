/* The small file that says whose checkpoint a folder holds, where the cut lies, and which parts are its. */
#ifndef DOHS_KERNEL_CHECKPOINT_MANIFEST_H
#define DOHS_KERNEL_CHECKPOINT_MANIFEST_H

#include "kernel/checkpoint/folder.h"
#include "kernel/sim.h"

struct part_summary {
    uint64_t index_offset, segments, index_checksum;
};

struct manifest {
    uint32_t version; /* of one that was read */
    uint64_t generation;
    stamp frontier;
    double end_time; /* the report's: before the frontier if the model ran out of events */
    uint64_t transitions, messages;
    uint64_t serial, injections; /* above those of all messages so far, from models and from the host */
    uint32_t part_count;
    struct part_summary *parts;
    const void *note;
    size_t note_size;
    struct recording recording; /* these two as read; writing takes the simulation's own */
    struct chronicle chronicle;
};

/* Writes it under its draft name, durably. */
bool manifest_write(const struct manifest *manifest, const struct folder *folder, const dohs_sim *sim);
/* Refuses one that is not this simulation's. Call manifest_free whatever it returns. */
bool manifest_read(struct manifest *manifest, const struct folder *folder, const dohs_sim *sim);
void manifest_free(struct manifest *manifest);

enum manifest_state { MANIFEST_WHOLE, MANIFEST_NEWER, MANIFEST_UNUSABLE };
/* For a save that is about to replace it. Sets no error. */
enum manifest_state manifest_peek(const struct folder *folder, uint64_t *generation);

#endif
