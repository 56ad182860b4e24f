/* How each node fared, and which atomic models caused the most rollbacks. */
#ifndef DOHS_KERNEL_ACCOUNT_H
#define DOHS_KERNEL_ACCOUNT_H

#include "control/controller.h"

enum { MOST_CULPRITS = 10, CULPRIT_PATH_SIZE = 256 };

struct culprit {
    dohs_culprit shown;
    char path[CULPRIT_PATH_SIZE];
};

/* All zeroes is an empty one. */
struct accounts {
    dohs_node_report *nodes;
    struct culprit culprits[MOST_CULPRITS]; /* worst first; no rollbacks ends the list */
    struct blame running;                   /* the sum for the sender whose messages are coming in */
};

/* Adds to a list the messages that tell a node's part. */
void account_of_node(struct controller *controller, uint64_t blocked_nanoseconds, struct message **list);
/* On node 0. The messages must come in their sorted order. */
void accounts_add(struct accounts *accounts, struct pool *pool, const struct model *model, uint32_t nodes,
                  const struct message *message);
/* On every rank, after a slice that ended well. False on all if one is out of memory. */
bool accounts_share(dohs_sim *sim);

#endif
