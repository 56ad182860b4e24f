/* What gateways tell each other about a member. Each record is whole, and replaces the one before. */
#ifndef DOHS_GATEWAY_RECORD_H
#define DOHS_GATEWAY_RECORD_H

#include "interop/gateway/gateway.h"

void record_publish(struct gateway *gateway, struct member *member);

/* False if the item is malformed. */
bool record_take(struct gateway *gateway, json_t *item);

#endif
