/* Chandy, Misra and Bryant's channel clocks: a bound for each pair of neighbours, carried by null messages.
 * A null message follows its sender's earlier messages, so all below its stamp has arrived. Where a neighbour
 * sends none, or a cycle has no lookahead, the global earliest input time stands in. */
#ifndef DOHS_CONTROL_CHANNELS_H
#define DOHS_CONTROL_CHANNELS_H

#include "control/cautious.h"

struct channel {
    stamp heard, told;    /* nothing more comes, or goes, before these */
    stamp wanted;         /* the neighbour waits to run this phase; STAMP_NEVER if it has not asked */
    bool is_asked;        /* and has not yet answered */
    unsigned small_steps; /* null messages sent since the node last got on */
};

struct channels {
    struct cautious cautious;
    struct channel *all; /* as the neighbours */
    uint32_t count;
};

/* For struct controller_type. */
void channels_start(struct controller *controller);
void channels_restart(struct controller *controller);
void channels_hear(struct controller *controller, const struct message *signal);
void channels_commit(struct controller *controller, stamp gvt);

/* Runs what the bounds allow. */
size_t channels_advance(struct channels *channels, stamp limit, size_t most);
/* Nothing more comes from any neighbour before this. */
stamp channels_earliest_input(const struct channels *channels);
/* The first phase that may send to another node, whatever comes. */
stamp channels_first_send(struct channels *channels);
/* Sends a null message, if it says more than the last and is not one of too many. One that reaches enough
 * always goes. Returns whether it went. */
bool channels_tell(struct channels *channels, uint32_t position, stamp first_send, stamp enough);
void channels_ask(struct channels *channels, uint32_t position, stamp wanted);

#endif
