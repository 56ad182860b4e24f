/* A pretend network and clock for many nodes in one thread. Every delay is drawn from one seeded stream. */
#ifndef DOHS_TESTS_NETWORK_H
#define DOHS_TESTS_NETWORK_H

#include "base/random.h"
#include "net/transport.h"

enum { MOST_NODES = 8 };

struct port {
    struct transport transport;
    struct network *network;
    uint32_t node;
    uint64_t round;
    uint64_t clock;
    bool is_due;                        /* all that is incoming, since a prompt network has ended a round */
    struct batch *incoming[MOST_NODES]; /* by sender, oldest first */
    uint64_t slowness[MOST_NODES];      /* a batch gets through at one poll in this many */
};

struct network {
    struct random *random;
    uint32_t nodes;
    uint64_t round_slowness;
    uint64_t blanks_left; /* before memory runs out, once */
    int64_t batches_out;
    struct census totals[2];
    uint32_t contributed[2];
    uint64_t rounds[2];
    struct port ports[MOST_NODES];
};

void network_init(struct network *network, uint32_t nodes, struct random *random);

#endif
