/* What a run measured of each atomic model, to partition a later run by. */
#ifndef DOHS_KERNEL_LOAD_H
#define DOHS_KERNEL_LOAD_H

#include "devs/model.h"

struct traffic {
    uint32_t sender, receiver;
    uint64_t messages;
};

struct load {
    uint64_t *nanoseconds;   /* that each atomic model's events took, by id */
    struct traffic *traffic; /* each pair at most once, by receiver and then sender; none to itself */
    size_t traffic_count;
};

/* Says, before a run rather than after it, whether load_write could create this file. */
bool load_check_path(const char *path, struct error *error);
bool load_write(const struct model *model, const struct load *load, const char *path, struct error *error);

#endif
