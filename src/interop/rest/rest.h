#ifndef DOHS_REST_REST_H
#define DOHS_REST_REST_H

#include "interop/bridge.h"

/* Makes the model a simulator of a dohs-gateway. */
dohs_status rest_run(struct bridge_host *host);

#endif
