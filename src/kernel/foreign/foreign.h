/* What a simulation must do for the foreign simulators in its model. */
#ifndef DOHS_KERNEL_FOREIGN_FOREIGN_H
#define DOHS_KERNEL_FOREIGN_FOREIGN_H

#include "devs/shard.h"

/* Between slices: brings the saved bytes of this shard's engines up to date, for a checkpoint. */
void foreign_save_engines(struct shard *shard);
/* Once no node runs any more, and before the model's shared object is closed. */
void foreign_destroy_engines(struct model *model);

#endif
