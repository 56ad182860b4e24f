/* While a part is written, the pending inputs wait in their receivers' inboxes, which groups them by id. */
#ifndef DOHS_KERNEL_CHECKPOINT_PENDING_H
#define DOHS_KERNEL_CHECKPOINT_PENDING_H

#include "devs/shard.h"

/* Between slices. What an anti-message cancels is left out. */
void pending_to_inboxes(struct shard *shard);
/* Lets the shard run again. */
void pending_to_queue(struct shard *shard);

#endif
