/* Which node runs each atomic model. Node n is thread n % threads of rank n / threads. */
#ifndef DOHS_KERNEL_PARTITION_H
#define DOHS_KERNEL_PARTITION_H

#include "devs/model.h"

struct partition_request {
    const char *method;    /* "auto", "scatter", or a file */
    const char *load_path; /* for "auto": a load file, or NULL */
    uint32_t ranks, threads;
    /* By node, or NULL. Each that a file names gets 1 + its controller's position in controller_at. */
    uint16_t *controller_of;
};

/* Fills node_of[model->atomics]. Rank 0 alone calls this, and tells the others. */
bool partition_model(const struct model *model, const struct partition_request *request, uint32_t *node_of,
                     struct error *error);

/* In the form that partition_model reads. It names the controllers of the first named_nodes nodes. */
bool partition_write(const struct model *model, const uint32_t *node_of, const char *const *controllers,
                     uint32_t named_nodes, const char *path, struct error *error);

#endif
