/* A message's way from the gateway that accepted it to the queue of its recipient. */
#ifndef DOHS_GATEWAY_DELIVERY_H
#define DOHS_GATEWAY_DELIVERY_H

#include "interop/gateway/gateway.h"

struct message {
    const char *from;
    uint64_t sender_id;
    double time;
    const char *json; /* the object that the recipient will see */
    size_t size;
};

/* The recipient is a simulator or an observer, at any gateway. */
void deliver(struct gateway *gateway, const struct message *message, struct member *recipient);
void deliver_to_observers(struct gateway *gateway, const struct message *message, const char *type);

/* From a neighbour. False if the item is malformed. */
bool delivery_take(struct gateway *gateway, json_t *item);

#endif
