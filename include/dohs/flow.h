/* Factory parts that pass entities, and block when the receiver is full. dohs-flow(3) describes every call.
 *
 *     dohs_flow *flow = dohs_flow_begin(root, NULL);
 *     dohs_flow_part *door = dohs_flow_add_entry(flow, NULL, &(dohs_flow_entry){.interval = ...}, "door");
 *     dohs_flow_part *line = dohs_flow_add_queue(flow, NULL, &(dohs_flow_queue){.capacity = 5}, "line");
 *     dohs_flow_connect(flow, door, line, NULL);
 *     ...
 *     dohs_flow_end(flow);
 *
 * Settings are copied, NULL stands for all zeroes, and zero is every field's default. */
#ifndef DOHS_FLOW_H
#define DOHS_FLOW_H

#include <dohs/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Settings only ever gain fields at the end. This number tells the library which ones a model has.
 * An entity, a time and a change have other things after them, and so will never grow. */
#define DOHS_FLOW_VERSION 1

#define DOHS_FLOW_MAX_DATA 1024  /* the user's bytes in an entity */
#define DOHS_FLOW_MAX_LINKS 4096 /* into one part, and out of it */
#define DOHS_FLOW_MAX_DEPTH 32   /* groups within groups */
#define DOHS_FLOW_MAX_NAME 64    /* bytes in the name of a part or group */

typedef struct dohs_flow dohs_flow;             /* a network that is being described */
typedef struct dohs_flow_group dohs_flow_group; /* becomes a coupled model; NULL is the flow's parent */
typedef struct dohs_flow_part dohs_flow_part;   /* becomes an atomic model */

/* ---- Entities ---- */

typedef struct {
    double born;
    uint64_t serial; /* from 0 at each entry point */
    uint32_t source; /* that entry point's place among all of them, in the order of their paths */
    uint32_t type;
} dohs_flow_entity;

/* The user's dohs_flow_options.data_size bytes follow the entity. They start as zeroes. */
#define DOHS_FLOW_DATA(entity, type) ((type *)((entity) + 1))

/* Optional. Each runs inside the part's event, so it may draw, log and observe, but not send. */
typedef struct {
    void (*enter)(dohs_ctx *ctx, dohs_flow_entity *entity); /* it is made by this part, or comes into it */
    void (*leave)(dohs_ctx *ctx, dohs_flow_entity *entity); /* it goes on to the next part */
    /* Workstations: the service starts, and takes this long in place of a draw from .time. */
    double (*serve)(dohs_ctx *ctx, dohs_flow_entity *entity);
    /* Assembly: a piece is about to vanish into the product. */
    void (*join)(dohs_ctx *ctx, dohs_flow_entity *product, const dohs_flow_entity *piece);
} dohs_flow_hooks;

/* ---- Times, as in {DOHS_FLOW_NORMAL, 20, 5} ---- */

typedef enum {
    DOHS_FLOW_FIXED,       /* a */
    DOHS_FLOW_EXPONENTIAL, /* mean a */
    DOHS_FLOW_UNIFORM,     /* from a to b */
    DOHS_FLOW_NORMAL,      /* mean a, deviation b; a negative draw is drawn again */
    DOHS_FLOW_TRIANGULAR,  /* from a to c, mode b */
    DOHS_FLOW_LOGNORMAL,   /* mean a, deviation b, of the time itself */
    DOHS_FLOW_GAMMA,       /* shape a, scale b */
    DOHS_FLOW_WEIBULL      /* shape a, scale b */
} dohs_flow_distribution;

typedef struct {
    dohs_flow_distribution distribution;
    double a, b, c;
} dohs_flow_time;

/* ---- Parts ---- */

/* How a part chooses among its links, which count in the order in which they were connected. */
typedef enum {
    DOHS_FLOW_FIRST_WITH_ROOM,
    DOHS_FLOW_IN_TURN, /* the paper's Circulate. With this and those below, an entity waits for its link */
    DOHS_FLOW_PERCENT, /* at random; the links' percentages add up to 100 */
    DOHS_FLOW_BY_TYPE  /* the link of the entity's type, else the one of type 0 */
} dohs_flow_routing;

/* In each kind of part, .statistics starts the names of its statistics, so parts that share it are pooled.
 * NULL means the part's path, and "" keeps none. */

/* Makes entities. One that finds no room by the end of its instant is refused. */
typedef struct {
    dohs_flow_time interval; /* left out if the entry point is only fed by dohs_flow_feed */
    double start;            /* of the first arrival */
    uint64_t arrivals;       /* how many times; 0 is without end */
    uint32_t batch;          /* entities an arrival; 0 means 1 */
    uint32_t type;
    dohs_flow_routing routing;
    const char *statistics;
    dohs_flow_hooks hooks;
} dohs_flow_entry;

/* First in, first out. */
typedef struct {
    uint32_t capacity; /* 0 is unbounded */
    dohs_flow_routing routing;
    const char *statistics;
    dohs_flow_hooks hooks;
} dohs_flow_queue;

/* A finished entity keeps its place until the next part has room. */
typedef struct {
    dohs_flow_time time;
    uint32_t capacity; /* entities or assemblies at once; 0 means 1 */
    uint32_t type;     /* given to what it finishes; 0 leaves the type alone */
    dohs_flow_routing routing;
    const char *statistics;
    dohs_flow_hooks hooks;
} dohs_flow_workstation;

typedef struct {
    uint32_t units; /* 0 means 1 */
    const char *statistics;
} dohs_flow_resource;

typedef struct {
    const char *statistics;
    dohs_flow_hooks hooks;
} dohs_flow_exit;

/* ---- Links ---- */

typedef struct {
    double time; /* from then on */
    uint32_t priority;
} dohs_flow_change;

typedef struct {
    /* At the receiver. 0 is the highest. A tie goes to the longest wait, then to the link connected first. */
    uint32_t priority;
    const dohs_flow_change *changes; /* of the priority, at rising times */
    size_t change_count;
    double percent; /* if the sender routes by DOHS_FLOW_PERCENT */
    uint32_t type;  /* if the sender routes by DOHS_FLOW_BY_TYPE */
    /* Assembly: the receiving workstation takes this many for each product. Set on all of its links or none.
     * The product is the first piece from the link of highest priority, with the earliest birth of any. */
    uint32_t collect;
} dohs_flow_link;

/* A workstation holds the units while it serves an entity, but not while it is blocked. */
typedef struct {
    uint32_t units;    /* 0 means 1 */
    uint32_t priority; /* at the resource, as for a link */
} dohs_flow_need;

/* ---- The network. The first mistake is kept, later calls do nothing, and dohs_flow_end reports it. ---- */

typedef struct {
    size_t data_size;
    bool summary;          /* at the end each part logs its counts and status, as in the paper's tables */
    bool fail_on_deadlock; /* otherwise a ring that can never move again is logged, and the run goes on */
} dohs_flow_options;

#define dohs_flow_begin(parent, options) dohs_flow_begin_version(parent, options, DOHS_FLOW_VERSION)
DOHS_API dohs_flow *dohs_flow_begin_version(dohs_component *parent, const dohs_flow_options *options,
                                            unsigned version);
/* Adds the components and frees the flow, its groups and parts. After a mistake: dohs_refuse, and false. */
DOHS_API bool dohs_flow_end(dohs_flow *flow);
/* For readers of files: a mistake in whatever is added from now on is reported as "ORIGIN: cause". */
DOHS_API DOHS_PRINTF(2) void dohs_flow_origin(dohs_flow *flow, const char *format, ...);

DOHS_API DOHS_PRINTF(3) dohs_flow_group *dohs_flow_add_group(dohs_flow *flow, dohs_flow_group *group,
                                                             const char *name_format, ...);
DOHS_API DOHS_PRINTF(4) dohs_flow_part *dohs_flow_add_entry(dohs_flow *flow, dohs_flow_group *group,
                                                            const dohs_flow_entry *settings,
                                                            const char *name_format, ...);
DOHS_API DOHS_PRINTF(4) dohs_flow_part *dohs_flow_add_queue(dohs_flow *flow, dohs_flow_group *group,
                                                            const dohs_flow_queue *settings,
                                                            const char *name_format, ...);
DOHS_API DOHS_PRINTF(4) dohs_flow_part *dohs_flow_add_workstation(dohs_flow *flow, dohs_flow_group *group,
                                                                  const dohs_flow_workstation *settings,
                                                                  const char *name_format, ...);
DOHS_API DOHS_PRINTF(4) dohs_flow_part *dohs_flow_add_resource(dohs_flow *flow, dohs_flow_group *group,
                                                               const dohs_flow_resource *settings,
                                                               const char *name_format, ...);
DOHS_API DOHS_PRINTF(4) dohs_flow_part *dohs_flow_add_exit(dohs_flow *flow, dohs_flow_group *group,
                                                           const dohs_flow_exit *settings,
                                                           const char *name_format, ...);

/* The two parts may be in any groups. */
DOHS_API void dohs_flow_connect(dohs_flow *flow, dohs_flow_part *from, dohs_flow_part *to,
                                const dohs_flow_link *link);
DOHS_API void dohs_flow_require(dohs_flow *flow, dohs_flow_part *workstation, dohs_flow_part *resource,
                                const dohs_flow_need *need);

/* Couplings to a child of the flow's parent, or to the parent's own ports. Each message that is fed is an
 * arrival, and its bytes start the entities' data. An exit sends the entity followed by its data. */
DOHS_API void dohs_flow_feed(dohs_flow *flow, dohs_component *from, const char *port, dohs_flow_part *entry);
DOHS_API void dohs_flow_drain(dohs_flow *flow, dohs_flow_part *exit, dohs_component *to, const char *port);

#ifdef __cplusplus
}
#endif

#endif
