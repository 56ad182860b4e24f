/* How soon a node can affect the others, by a message or by a stop, given its models' promises. */
#ifndef DOHS_GVT_LOOKAHEAD_H
#define DOHS_GVT_LOOKAHEAD_H

#include "gvt/gvt.h"
#include "gvt/neighbours.h"

/* The earliest of some p-simulators' lookaheads. They only rise, so one found earlier is still a bound. */
struct floor {
    stamp value;
    struct p_simulator **members;
    size_t count;  /* 0 if the value can never rise */
    size_t lowest; /* at the last look */
};

struct lookahead {
    struct neighbours neighbours;
    struct floor sends; /* of those that can send to another node */
    struct floor stops; /* of those that can stop the run */
    bool uses_silence;
};

/* A promise made in a state that may be undone is worth nothing, so a node that speculates has only delays.
 */
void lookahead_init(struct lookahead *lookahead, struct shard *shard, bool speculates);
/* The first phase in which anything may be received, sent or stopped here, unless another node sends first.
 */
stamp lookahead_first_act(const struct lookahead *lookahead, const struct shard *shard);
/* The first phase that may send to another node, if nothing acts before first. */
stamp lookahead_first_send(struct lookahead *lookahead, stamp first);
/* Fills in the node's earliest output and what goes with it. */
void lookahead_survey(struct lookahead *lookahead, stamp first, struct census *census);

#endif
