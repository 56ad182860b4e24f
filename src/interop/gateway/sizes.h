/* dohs-gateway(1) and the OpenAPI file state these. */
#ifndef DOHS_GATEWAY_SIZES_H
#define DOHS_GATEWAY_SIZES_H

#include "interop/disis.h"

enum {
    KIB = 1024,
    MIB = 1024 * KIB,

    NAME_SIZE = 65, /* of a name, a type or a key, with its terminator */
    LEAST_KEY_LENGTH = 16,
    NOTE_SIZE = 1025, /* of a title, a description or an address */
    REASON_SIZE = 512,

    MAX_BODY = 256 * KIB,
    MAX_NESTING = 32,
    MAX_CONNECTIONS = 4096,
    MAX_UPLOADS = 64 * MIB, /* of all the bodies that are arriving */
    IDLE_CONNECTION_SECONDS = 120,

    MAX_SIMULATORS = 1000, /* on all gateways, as are the observers */
    MAX_OBSERVERS = 64,
    MAX_GATEWAYS = 64,

    DEFAULT_QUEUE = 4096, /* messages from one simulator to another that the second has not taken */
    MAX_QUEUE_BYTES = 4 * MIB,
    OBSERVER_QUEUES = 4, /* an observer's queue is this many times as large */
    MAX_QUEUED_BYTES = 256 * MIB,

    MAX_BATCH = MIB, /* an answer to a poll, or a post to a neighbour, ends with the item that passes this */
    MAX_PEER_BODY = 8 * MIB,
};

#endif
