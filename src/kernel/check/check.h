/* dohs_sim_set_check. It wraps the model's functions, so no controller knows of it, or pays for it. */
#ifndef DOHS_KERNEL_CHECK_CHECK_H
#define DOHS_KERNEL_CHECK_CHECK_H

#include "devs/model.h"

/* Once, before any node starts. */
bool check_wrap_model(struct model *model, struct error *error);

#endif
