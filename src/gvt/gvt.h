/* Global virtual time, from one reduction after another while every node runs on.
 *
 * Each batch carries the number of rounds that its sender had contributed to. A node's contribution to round
 * k holds the earliest of its pending stamps and of those that it has sent since round k - 1, and its balance
 * of older batches, sent less received. If the balances add up to 0, then each batch is either in its
 * receiver's pending stamps or in its sender's minimum, so the least contribution is a GVT. If not, the round
 * is void. This is Mattern's two cuts, with each cut serving as the second of one pair and the first of the
 * next. */
#ifndef DOHS_GVT_GVT_H
#define DOHS_GVT_GVT_H

#include "devs/stamp.h"

enum {
    CENSUS_FAILED = 1,     /* a failure of the model has committed */
    CENSUS_BROKEN = 2,     /* a node cannot go on, whatever the model does */
    CENSUS_BUSY = 8,       /* a node has not had to wait since the last round */
    CENSUS_INTERRUPTED = 4 /* a host asks for a pause */
};

/* One node's contribution to a round, or several combined. */
struct census {
    stamp earliest;
    stamp halt; /* of the earliest stop or failure, which has committed once earliest reaches it */
    int64_t in_flight;
    /* For the earliest input time. */
    stamp earliest_sent;   /* since the last round; earliest includes it */
    stamp earliest_output; /* a message's arrival or a stop's halt, unless something arrives first */
    stamp no_stop_before;  /* whatever arrives */
    uint64_t least_delay;  /* its bits, of any message to another node */
    stamp reached;         /* nothing that cannot be undone has run at or after this */
    uint64_t not_due; /* in real time, the bits of the first time that no node has been allowed; else 0 */
    /* At the end of a slice: the bits of its time, and the first stamp that has not committed. */
    uint64_t last_time;
    stamp frontier;
    uint64_t executed, rolled_back;
    uint64_t flags;
};

static inline void census_combine(struct census *total, const struct census *part)
{
    total->earliest = stamp_min(total->earliest, part->earliest);
    total->halt = stamp_min(total->halt, part->halt);
    total->in_flight += part->in_flight;
    total->earliest_sent = stamp_min(total->earliest_sent, part->earliest_sent);
    total->earliest_output = stamp_min(total->earliest_output, part->earliest_output);
    total->no_stop_before = stamp_min(total->no_stop_before, part->no_stop_before);
    total->least_delay = total->least_delay < part->least_delay ? total->least_delay : part->least_delay;
    total->reached = stamp_max(total->reached, part->reached);
    total->not_due = total->not_due > part->not_due ? total->not_due : part->not_due;
    total->last_time = total->last_time > part->last_time ? total->last_time : part->last_time;
    total->frontier = stamp_max(total->frontier, part->frontier);
    total->executed += part->executed;
    total->rolled_back += part->rolled_back;
    total->flags |= part->flags;
}

struct gvt {
    stamp value;
    /* Whatever any node sent on learning a GVT up to this one has arrived: the GVT of two rounds ago. */
    stamp delivered;
    stamp previous;
    stamp contributed;   /* by this node, to the latest round */
    bool sets_pace;      /* in that round this node was furthest behind, or else every node had to wait */
    stamp earliest_sent; /* since the last contribution */
    uint64_t round;      /* contributions made */
    int64_t older, recent[2]; /* balances: of the batches from before this round, and by parity the rest */
};

void gvt_init(struct gvt *gvt);
/* Between slices, with nothing in flight: a host may inject input from this stamp on. */
void gvt_restart(struct gvt *gvt, stamp frontier);
/* Returns the round to mark the batch with. */
uint64_t gvt_count_sent(struct gvt *gvt, stamp earliest);
void gvt_count_received(struct gvt *gvt, uint64_t round);
/* Completes a census whose earliest is the node's next pending stamp. No batch may be left unsent. */
void gvt_contribute(struct gvt *gvt, struct census *census);
/* Takes the result of the round. Returns false if that is void. GVT passes no halt, nor the end. */
bool gvt_conclude(struct gvt *gvt, const struct census *total, stamp end);

#endif
