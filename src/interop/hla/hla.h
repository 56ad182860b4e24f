/* dohs-run --controller hla. */
#ifndef DOHS_INTEROP_HLA_HLA_H
#define DOHS_INTEROP_HLA_HLA_H

#include "interop/bridge.h"

extern const struct bridge HLA_BRIDGE;

/* Its run function, which the tests call even in a build without an RTI. */
dohs_status hla_run(struct bridge_host *host);

#endif
