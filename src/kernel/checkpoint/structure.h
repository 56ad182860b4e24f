/* Hashes of a model's structure. They are part of the format, and apart so that a refusal can say why. */
#ifndef DOHS_KERNEL_CHECKPOINT_STRUCTURE_H
#define DOHS_KERNEL_CHECKPOINT_STRUCTURE_H

#include "devs/model.h"

struct structure {
    uint64_t components, state_sizes, couplings;
};

struct structure structure_of(const struct model *model);

#endif
