#ifndef DOHS_GATEWAY_DEADLOCK_H
#define DOHS_GATEWAY_DEADLOCK_H

#include "interop/gateway/gateway.h"

/* If one of this gateway's simulators is on a cycle that can never move, stops it and names the cycle. */
void deadlock_report(struct gateway *gateway);

#endif
