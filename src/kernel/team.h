/* One rank's nodes, with all that they need from the first slice to the last. */
#ifndef DOHS_KERNEL_TEAM_H
#define DOHS_KERNEL_TEAM_H

#include "kernel/node.h"
#include "kernel/placement.h"
#include "net/exchange.h"

struct team {
    uint32_t rank;
    struct placement *placement;
    bool is_pinned;
    uint32_t *node_of;       /* by id, for the whole model */
    uint16_t *controller_of; /* by node, as a partition file names them */
    struct exchange *exchange;
    struct node **nodes;
};

/* Collective: completes sim->plan, partitions the model and makes sim->team. */
bool team_assemble(dohs_sim *sim);
void team_dismiss(struct team *team, struct plan *plan);
/* NULL if the atomic model is on another rank. */
struct node *team_node_of(const struct team *team, const struct plan *plan, uint32_t id);

#endif
