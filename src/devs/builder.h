/* What the files that build a model share. A mistake is kept in model->error, after which calls do nothing.
 */
#ifndef DOHS_DEVS_BUILDER_H
#define DOHS_DEVS_BUILDER_H

#include "devs/model.h"

struct coupling {
    struct coupling *next;
    dohs_component *to;
    uint32_t port;
    bool is_output; /* to is the parent, and port one of its outputs */
};

struct junction {
    struct coupling *couplings;
    const struct route *route; /* once known */
};

static inline bool model_is_sound(const struct model *model)
{
    return model->error && model->error->status == DOHS_OK;
}

/* The message starts with the component's path. */
DOHS_PRINTF(2) void component_mistake(const dohs_component *component, const char *format, ...);

/* Equal lists are shared. A mistake in one is blamed on owner. */
const struct ports *ports_declare(const dohs_component *owner, const char *names);

void model_check_parameters(struct model *model);
void model_resolve_routes(struct model *model);

#endif
