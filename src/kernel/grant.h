/* What the latest round lets a node's controller do without a way back. */
#ifndef DOHS_KERNEL_GRANT_H
#define DOHS_KERNEL_GRANT_H

#include "kernel/node.h"

/* At the start of a slice: nothing is safe until a round says so. */
void grant_restart(struct node *node);
/* After a round that is not void. */
void grant_renew(struct node *node, const struct census *total);

#endif
