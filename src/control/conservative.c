/* Nutaro and Sarjoughian's conservative controller: run all that lies below the earliest input time, and then
 * join the reduction that finds the next. */
#include "control/cautious.h"

static size_t advance(struct controller *controller, stamp limit, size_t most)
{
    return cautious_advance((struct cautious *)controller, stamp_min(limit, controller->grant.safe), most);
}

const struct controller_type conservative_controller = {
    .name = "conservative",
    .summary = "runs all below the earliest input time, from a global reduction and lookahead",
    .size = sizeof(struct cautious),
    .works_in_cycles = true,
    .advance = advance,
};
