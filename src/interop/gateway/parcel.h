/* JSON objects on their way to a simulator, an observer or a neighbour, and queues of them. */
#ifndef DOHS_GATEWAY_PARCEL_H
#define DOHS_GATEWAY_PARCEL_H

#include "interop/gateway/text.h"

struct parcel {
    struct parcel *next;
    struct channel *channel; /* that a simulator's message came by */
    const char *call;
    double time; /* of a message; for a call, the safe time */
    size_t size;
    char json[];
};

struct queue {
    struct parcel *head, *tail;
    size_t count, bytes;
};

struct parcel *parcel_create(const char *json, size_t size);
struct parcel *parcel_of(json_t *object); /* takes the reference */
void queue_push(struct queue *queue, struct parcel *parcel);
struct parcel *queue_pop(struct queue *queue);
void queue_clear(struct queue *queue);

#endif
