/* The ordered, exactly-once stream of items to a neighbour, as numbered batches posted to its /peer. */
#ifndef DOHS_GATEWAY_LINK_H
#define DOHS_GATEWAY_LINK_H

#include "interop/gateway/gateway.h"

void links_create(struct gateway *gateway);

/* Notices when the gateway becomes ready, and when a neighbour has been out of reach for the time-out. */
void links_watch(struct gateway *gateway);

/* The body of the next post, if one is due. */
bool link_prepare_post(const struct gateway *gateway, struct link *link, struct text *body);
/* The status is 0 if there was no answer. */
void link_conclude_post(struct gateway *gateway, struct link *link, long status);

#endif
