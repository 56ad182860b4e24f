/* A trace is made of ordinary log lines, so it commits, rolls back and is ordered as they are. They come from
 * functions that stand in for those of the traced types, so that no other event pays for them. */
#ifndef DOHS_KERNEL_STATISTICS_TRACE_H
#define DOHS_KERNEL_STATISTICS_TRACE_H

#include "kernel/statistics/selection.h"

/* Before check_wrap_model. The selection must last as long as the model runs. */
bool trace_wrap_model(struct model *model, const struct selection *traced, struct error *error);

#endif
