/* Nutaro and Sarjoughian's event-stepped controller: all nodes run the global next phase, exchange what it
 * sent, and agree on the next. It asks nothing of a model, and gains only from events that share a stamp. */
#include "control/cautious.h"

static size_t advance(struct controller *controller, stamp limit, size_t most)
{
    stamp step = stamp_min(stamp_after(controller->grant.gvt), controller->grant.safe);
    return cautious_advance((struct cautious *)controller, stamp_min(limit, step), most);
}

const struct controller_type stepped_controller = {
    .name = "stepped",
    .summary = "runs only the next stamp of the whole model, in step with the other nodes",
    .size = sizeof(struct cautious),
    .works_in_cycles = true,
    .advance = advance,
};
