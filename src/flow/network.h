/* A network as it is described. dohs_flow_end verifies it, gives each possible ring a watch, and builds it.
 */
#ifndef DOHS_FLOW_NETWORK_H
#define DOHS_FLOW_NETWORK_H

#include "flow/part.h"

enum { MAX_CAPACITY = 1000000000, MAX_BATCH = 1000000, MAX_CHANGES = 1000000, MAX_PARTS = 1000000 };
enum { MAX_GROUP_PORTS = 65535, MAX_STATISTICS_NAME = 200, TEXT_SIZE = 1024 };

/* What parts and groups have in common. Each starts with one. */
struct item {
    struct item *next; /* in the order added */
    dohs_flow *flow;
    dohs_flow_group *group;
    const char *name, *path, *origin;
    unsigned depth;
    bool is_group;
    uint32_t inputs, outputs; /* ports */
    dohs_component *component;
};

struct dohs_flow_group {
    struct item item;
};

/* A link, or a need: then from is the workstation, and settings.collect the units. */
struct link {
    struct link *next;
    dohs_flow_part *from, *to;
    uint32_t from_end, to_end;
    const char *origin;
    dohs_flow_link settings;
};

/* A feed or a drain. */
struct tap {
    struct tap *next;
    dohs_flow_part *part;
    dohs_component *component;
    const char *port;
};

struct dohs_flow_part {
    struct item item;
    struct part_config *config; /* without its ends */
    const char *statistics;
    struct link **ends;
    dohs_flow_part *watch;
    dohs_flow_part **members; /* of a watch */
    uint32_t member_count;
    uint32_t ring_ins, ring_outs; /* for rings.c */
};

struct dohs_flow {
    dohs_component *parent;
    dohs_flow_options options;
    struct allocation *allocations;
    const char *origin;
    struct item *items, **last_item;
    struct link *links, **last_link;
    struct tap *taps;
    size_t item_count, part_count;
    struct ranked_item *by_path; /* once verified, the user's parts and groups */
    size_t named_count;
    dohs_flow_part **parts; /* by path, once verified; without the watches */
    char mistake[2 * TEXT_SIZE];
};

static inline bool flow_is_sound(const dohs_flow *flow)
{
    return flow && !flow->mistake[0];
}

/* network.c. These return NULL or false after a mistake. */
DOHS_PRINTF(3) bool flow_mistake(dohs_flow *flow, const char *origin, const char *format, ...);
void *flow_allocate(dohs_flow *flow, size_t size); /* zeroed, and freed with the flow */
void *flow_copy(dohs_flow *flow, const void *bytes, size_t size);
void *flow_add_item(dohs_flow *flow, dohs_flow_group *group, size_t size, const char *name);

bool flow_verify(dohs_flow *flow);      /* verify.c: also sorts the parts and numbers their ends */
bool flow_watch_rings(dohs_flow *flow); /* rings.c */
bool flow_build(dohs_flow *flow);       /* wiring.c */
/* verify.c: the user's part or group with this path, or NULL. */
const struct item *flow_find_item(const dohs_flow *flow, const char *path);

/* config.c: the whole config, for the caller to free. */
void *flow_make_config(dohs_flow *flow, const dohs_flow_part *part, size_t *size);

#endif
