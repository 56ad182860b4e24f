/* The gateways as a whole. Each floods a hello that names its neighbours. Once all are known, every gateway
 * finds the same spanning tree, and everything else travels along that. With ordered links this keeps causal
 * order: no promise overtakes a message, and no news of a member overtakes the news that it exists. */
#ifndef DOHS_GATEWAY_NETWORK_H
#define DOHS_GATEWAY_NETWORK_H

#include "interop/gateway/gateway.h"

void network_start(struct gateway *gateway);

/* Both take the reference. */
void network_send(struct gateway *gateway, size_t node, json_t *item);
void network_broadcast(struct gateway *gateway, json_t *item);

/* Acts on a neighbour's item, and passes it on. False if it is malformed. */
bool network_take(struct gateway *gateway, const struct link *from, json_t *item);

/* Every gateway beyond the link is lost with it. */
void network_cut(struct gateway *gateway, const struct link *link);

#endif
