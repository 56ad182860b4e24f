/* A part while the model runs.
 *
 * A link is a pair of couplings: entities and demand go forward, places come back. A sender passes an entity
 * only on a place that it holds, so no receiver overflows however late its messages are.
 *
 * Within an instant, whatever needs no choice happens at once. A choice waits for the next tier, by which
 * time everything else has settled. The kernel does not tell a model its tier, so every message carries it.
 */
#ifndef DOHS_FLOW_PART_H
#define DOHS_FLOW_PART_H

#include <dohs/flow.h>

/* bench/flow sets this to 0 for its yardstick: the paper's Type I alone, where only a queue ever waits. */
#ifndef FLOW_CAN_BLOCK
#define FLOW_CAN_BLOCK 1
#endif

enum { LAST_TIER = 65535 }; /* for what must see the outcome of the whole instant */

enum kind { ENTRY, QUEUE, WORKSTATION, RESOURCE, EXIT, WATCH };

enum passing {
    FREELY,    /* Type I: the receiver is unbounded, and says nothing */
    ON_CREDIT, /* the receiver's places are for this link alone, and go back to it as they fall free */
    ON_DEMAND  /* links compete: the sender says how many places it wants, and the receiver grants them */
};

enum statistic { COUNTED, REFUSED, WAIT, HELD, BLOCKED, STATISTICS };

/* ---- Constant ---- */

struct end_config {
    enum passing passing;
    uint32_t credit; /* the sender's places at the start */
    uint32_t weight; /* pieces in an assembly, or units of a resource; else 1 */
    uint32_t type, priority;
    uint32_t change_count;
    size_t changes; /* offset in the config */
    double percent; /* of this link and those before it */
};

/* The ends are the links out, the links in, then the needs. An end's number is that of its two ports. The
 * ports after those are for the feed, and for the drain or the ring's watch. */
struct part_config {
    enum kind kind;
    dohs_flow_routing routing;
    uint32_t outs, ins, needs;
    uint32_t capacity; /* 0 is unbounded */
    uint32_t type, batch, source;
    uint32_t member; /* its number at the watch */
    size_t parcel_size;
    bool is_contested; /* its links in are ON_DEMAND */
    bool is_ranked;    /* unbounded, but its links in differ in priority */
    bool asks;         /* a link out is ON_DEMAND */
    bool assembles, is_watched, is_fed, is_drained, has_summary;
    dohs_flow_time time;
    double start; /* DOHS_NEVER if it makes no arrivals of its own */
    uint64_t arrivals;
    dohs_flow_hooks hooks;
    size_t statistics[STATISTICS]; /* offsets of names in the config; 0 for none */
    struct end_config ends[];
};

/* ---- Messages, told apart by their size ---- */

struct note {
    uint32_t tier;
    uint32_t places; /* given to a sender, or handed back by one */
    uint32_t demand; /* all that the sender wants, with the places that it holds */
};

struct parcel {
    uint32_t tier;
    uint32_t end; /* by which it came in */
    double since; /* it has been waiting where it is */
    dohs_flow_entity entity;
    unsigned char data[DOHS_FLOW_MAX_DATA]; /* only part_config.parcel_size bytes are ever copied */
};

struct report {
    uint32_t member;
    bool awaits[DOHS_FLOW_MAX_LINKS]; /* one for each link out; all false unless the part is stuck */
};

/* ---- State ---- */

struct end {
    uint32_t places, demand;
    union {
        double since;    /* in: the sender has waited from then */
        bool is_awaited; /* out: as last reported to the watch */
    };
    dohs_fifo parcels; /* out: routed to this link. In: pieces to assemble. Need: waiting for the resource */
};

struct part_state {
    double instant;
    uint16_t tier, wake_tier;
    uint16_t choose_tier, settle_tier; /* when the inlet and the outlet will decide; 0 if they need not */
    uint32_t held;                     /* entities inside; an assembly counts once it is whole */
    uint32_t reserved;                 /* places or units granted, and not yet used or handed back */
    uint32_t leaving;                  /* entities in the outlet */
    uint32_t turn;
    uint64_t counted, refused;
    dohs_fifo line;   /* in the outlet, and not yet routed */
    dohs_heap staged; /* in the inlet, by priority */
    union {
        dohs_heap serving; /* a workstation's, by the time of completion */
        struct {
            double due;
            uint64_t made;
        } arrivals;
    };
    struct end ends[];
};

/* One transition. */
struct part {
    dohs_ctx *ctx;
    const struct part_config *config;
    struct part_state *state;
    double now;
    uint32_t freed;    /* places that have fallen free */
    uint32_t declined; /* places that senders have handed back */
    bool must_choose;  /* a link's demand has changed */
};

static inline uint32_t end_count(const struct part_config *config)
{
    return config->outs + config->ins + config->needs;
}

/* Never the last tier. An instant that runs out of the others makes its remaining choices at once. */
static inline uint16_t tier_after(const struct part *part, unsigned tiers)
{
    unsigned tier = part->state->tier + tiers;
    return (uint16_t)(tier < LAST_TIER ? tier : LAST_TIER - 1);
}

static inline void send_note(const struct part *part, uint32_t end, uint32_t places, uint32_t demand)
{
    dohs_send(part->ctx, (int)end, &(struct note){part->state->tier, places, demand}, sizeof(struct note));
}

/* A speculative event may get the answer to a message that has been cancelled. It must not wrap a count. */
static inline void expect_in_step(const struct part *part, bool holds)
{
    if (!holds)
        dohs_fail(part->ctx, "the two ends of a link disagree about its places");
}

static inline const char *statistic_name(const struct part_config *config, enum statistic statistic)
{
    return config->statistics[statistic] ? (const char *)config + config->statistics[statistic] : NULL;
}

/* part.c */
dohs_atomic flow_part_type(const struct part_config *config);

/* inlet.c */
uint32_t flow_priority(const struct part *part, uint32_t end);
void flow_inlet_receive(struct part *part, const dohs_message *message, bool is_alone);
void flow_inlet_admit(struct part *part);
void flow_inlet_offer(struct part *part);

/* outlet.c */
void flow_outlet_put(struct part *part, struct parcel *parcel);
void flow_outlet_move(struct part *part);
void flow_outlet_refuse(struct part *part);
bool flow_outlet_awaits(const struct part *part, uint32_t end);

/* entry.c */
void flow_entry_arrive(struct part *part, const void *data, size_t size);
void flow_entry_work(struct part *part);

/* workstation.c */
void flow_workstation_take(struct part *part, struct parcel *parcel);
void flow_workstation_work(struct part *part);

/* times.c */
double flow_time_draw(dohs_ctx *ctx, const dohs_flow_time *time);
double flow_time_least(const dohs_flow_time *time);
bool flow_time_is_zero(const dohs_flow_time *time);
const char *flow_time_mistake(const dohs_flow_time *time); /* NULL if there is none */

/* statistics.c */
struct levels {
    uint32_t held, blocked;
};
const char *flow_statistic_suffix(const struct part_config *config, enum statistic statistic);
void flow_statistics_begin(const struct part *part);
void flow_count(const struct part *part, enum statistic statistic, uint32_t amount);
void flow_observe_wait(const struct part *part, double since);
void flow_record_levels(const struct part *part, struct levels before);
void flow_statistics_finish(dohs_ctx *ctx, const void *memory);

static inline struct levels levels_of(const struct part *part)
{
    const struct part_state *state = part->state;
    if (part->config->kind == WORKSTATION)
        return (struct levels){state->serving.count, state->leaving};
    return (struct levels){part->config->kind == RESOURCE ? state->reserved : state->held, 0};
}

#endif
