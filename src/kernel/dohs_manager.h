/* The DOHS-manager: takes in what other nodes sent, lets the controller run a burst, and does the node's part
 * of global control. */
#ifndef DOHS_KERNEL_DOHS_MANAGER_H
#define DOHS_KERNEL_DOHS_MANAGER_H

#include "kernel/node.h"

enum step dohs_manager_step(struct node *node);

#endif
