#include "network.h"

#include <stdlib.h>

static bool one_in(const struct network *network, uint64_t chances)
{
    return random_below(network->random, chances) == 0;
}

/* Small batches, so that a burst fills several. */
static struct batch *blank(struct transport *transport, size_t capacity)
{
    struct network *network = ((struct port *)transport)->network;
    if (network->blanks_left-- == 0)
        return NULL;
    capacity += random_below(network->random, 400);
    struct batch *batch = malloc(sizeof *batch + capacity);
    if (batch) {
        batch->capacity = capacity;
        network->batches_out++;
    }
    return batch;
}

static void recycle(struct transport *transport, struct batch *batch)
{
    ((struct port *)transport)->network->batches_out--;
    free(batch);
}

static void send_batch(struct transport *transport, struct batch *batch)
{
    const struct port *port = (struct port *)transport;
    struct batch **end = &port->network->ports[batch->to].incoming[port->node];
    while (*end)
        end = &(*end)->next;
    batch->next = NULL;
    *end = batch;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): struct transport fixes this signature */
static struct batch *receive(struct transport *transport, bool *starved)
{
    (void)starved;
    struct port *port = (struct port *)transport;
    struct batch *arrived, **end = &arrived;
    for (uint32_t sender = 0; sender < port->network->nodes; sender++) {
        if (!port->incoming[sender] || !(port->is_due || one_in(port->network, port->slowness[sender])))
            continue;
        do {
            *end = port->incoming[sender];
            end = &(*end)->next;
            port->incoming[sender] = *end;
        } while (*end && (port->is_due || !one_in(port->network, 8)));
    }
    *end = NULL;
    port->is_due = false;
    return arrived;
}

static void contribute(struct transport *transport, const struct census *census)
{
    struct port *port = (struct port *)transport;
    struct network *network = port->network;
    size_t side = ++port->round % 2;
    if (network->rounds[side] == port->round) {
        census_combine(&network->totals[side], census);
        network->contributed[side]++;
    } else {
        network->rounds[side] = port->round;
        network->totals[side] = *census;
        network->contributed[side] = 1;
    }
}

static bool conclude(struct transport *transport, struct census *total)
{
    struct port *port = (struct port *)transport;
    const struct network *network = port->network;
    *total = network->totals[port->round % 2];
    bool has_ended =
        network->contributed[port->round % 2] == network->nodes && one_in(network, network->round_slowness);
    port->is_due = has_ended && transport->is_prompt;
    return has_ended;
}

/* Erratic, so that bursts come in all lengths. */
static uint64_t nanoseconds(struct transport *transport)
{
    struct port *port = (struct port *)transport;
    return port->clock += random_below(port->network->random, port->node % 2 ? 60000 : 100000);
}

void network_init(struct network *network, uint32_t nodes, struct random *random)
{
    *network = (struct network){.random = random, .nodes = nodes, .blanks_left = UINT64_MAX};
    network->round_slowness = 1 + random_below(random, 6);
    bool is_prompt = one_in(network, 2);
    uint64_t worst = UINT64_C(1) << random_below(random, 5);
    for (uint32_t node = 0; node < nodes; node++) {
        struct port *port = &network->ports[node];
        port->transport = (struct transport){blank,      recycle,  send_batch,  receive,
                                             contribute, conclude, nanoseconds, is_prompt};
        port->network = network;
        port->node = node;
        for (uint32_t sender = 0; sender < nodes; sender++)
            port->slowness[sender] = 1 + random_below(random, worst);
    }
}
