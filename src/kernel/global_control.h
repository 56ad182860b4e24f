/* The paper's global control mechanism: what a node gives to a round of GVT, and what follows from the
 * result: commit, fossil collection, and the end of the run. */
#ifndef DOHS_KERNEL_GLOBAL_CONTROL_H
#define DOHS_KERNEL_GLOBAL_CONTROL_H

#include "kernel/node.h"

void global_control_survey(struct node *node, struct census *census);
void global_control_conclude(struct node *node, const struct census *total);
/* For a node that runs alone, all that it has run is committed. */
void global_control_alone(struct node *node);
/* Lets out what such a node had committed when it ran out of memory in the middle of a burst. */
void global_control_salvage(struct node *node);

#endif
