/* A host is the atomic model that holds one object, or all of an aggregated group. Its config is a struct
 * plan followed by the tables below. The kernel copies it, so it holds offsets in place of pointers. */
#ifndef DOHS_FRAMES_PLAN_H
#define DOHS_FRAMES_PLAN_H

#include <dohs/frames.h>

#define HOST_INPUTS "peers in"
#define HOST_OUTPUTS "peers out"
enum { PEERS_PORT, DEVS_PORT };

#define THIS_HOST UINT32_MAX /* in place of a position among the receivers of PEERS_PORT */

struct range {
    uint32_t first, count;
};

struct plan {
    double rate;
    uint32_t member_count;
    uint32_t members, titles, wishes, readers, sources;         /* offsets in the config */
    uint32_t runs, editions, holes, subscriptions, acceptances; /* offsets in the state */
};

struct member {
    dohs_object_type type;
    void (*receive)(dohs_ctx *ctx, void *state, const dohs_message *message); /* from DEVS_PORT */
    uint32_t name, config;                                                    /* offsets in the config */
    uint32_t state;                                                           /* offset in the state */
    uint32_t number, every;
    struct range titles, wishes;
};

struct title {
    double bound, max_age;
    dohs_reckoning reckoning;
    bool is_differentiated, only_changes;
    uint32_t member, category;
    uint32_t edition; /* the first of one for each reader, if it is differentiated */
    struct range readers;
};

struct wish {
    bool has_history, is_switchable, is_dormant;
    uint32_t member, delay;
    struct range sources;
};

/* A title that matches a wish makes a link. The publisher's end is a reader, and the subscriber's a source.
 */
struct link_end {
    uint32_t owner;        /* the title or the wish, in this host */
    uint32_t peer, there;  /* the other end's host, and its index there */
    uint32_t name, object; /* the name of the subscriber or the title; the other object's number */
    uint32_t every;        /* at the start; 0 for a dormant wish */
};

#define PLAN_TABLE(plan, type, table) ((const struct type *)((const char *)(plan) + (plan)->table))

static inline const char *plan_text(const struct plan *plan, uint32_t offset)
{
    return (const char *)plan + offset;
}

/* ---- The state: the number of the next frame to run, then these tables, then the objects' own ---- */

#define NO_FRAME UINT64_MAX

/* For each member. */
struct run {
    uint64_t next_increment;
    uint64_t next_trigger; /* the first frame in which a reader is owed an issue */
    dohs_stream stream;
    dohs_heap waiting; /* of struct parcel, by arrival */
};

/* An issue, apart from its data. */
struct imprint {
    uint64_t serial; /* from 1 in each edition */
    uint64_t frame, arrival;
};

/* A title's newest issue, for readers that sample it or subscribe later. */
struct edition {
    struct imprint imprint;
    dohs_ref data;
};

/* For each reader. An epoch counts the subscriber's calls, so that it can tell issues that crossed one. */
struct subscription {
    uint32_t every, epoch; /* every is 0 while there is no subscription */
    uint32_t is_owed;      /* the edition is newer than what it was last sent */
};

/* For each source. */
struct acceptance {
    uint32_t is_subscribed, epoch;
};

/* For each wish: count struct parcel in a block, from first on. */
struct hole {
    dohs_ref parcels;
    uint32_t first, count;
};

/* Sets the table offsets of the state. Returns where the objects' own states may begin. */
size_t host_lay_out_state(struct plan *plan, size_t editions, size_t wishes, size_t readers, size_t sources);
/* All but the sizes. */
extern const dohs_atomic host_type;

#endif
