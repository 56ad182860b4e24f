/* Exported for dohs-run alone, which may be stopped by a signal at any time. */
#ifndef DOHS_KERNEL_PAUSES_H
#define DOHS_KERNEL_PAUSES_H

#include <dohs/sim.h>

/* Between slices, on every rank: keeps even the first interruption quick, under any controller. */
DOHS_API void dohs_private_expect_pauses(dohs_sim *sim);

#endif
