/* A part is one rank's file: segments of records, then an index that says which ids each segment holds. */
#ifndef DOHS_KERNEL_CHECKPOINT_PART_H
#define DOHS_KERNEL_CHECKPOINT_PART_H

#include "kernel/checkpoint/manifest.h"

struct segment {
    uint32_t first, last; /* the least and the greatest id of its records */
    uint64_t size, checksum;
};

/* Writes this rank's part, durably. Each pending input must be in its receiver's inbox. */
bool part_write(const dohs_sim *sim, const struct folder *folder, uint64_t generation,
                struct part_summary *summary);

/* Fills this rank's new nodes from the segments, of any part, that hold their ids. */
bool parts_read(dohs_sim *sim, const struct folder *folder, const struct manifest *manifest);

#endif
