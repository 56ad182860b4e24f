/* A seeded random network, and the audit of its run. */
#ifndef DOHS_TESTS_FLOW_PLAN_H
#define DOHS_TESTS_FLOW_PLAN_H

#include "harness.h"

enum { ENTRIES = 3, PLAN_PARTS = 13, PLAN_LINKS = 64, MOST_SERIALS = 64, PLAN_END = 120, CHANGE_TIME = 10 };

enum plan_kind { AN_ENTRY, A_QUEUE, A_WORKSTATION, AN_EXIT };

struct plan_part {
    enum plan_kind kind;
    uint32_t capacity, outs, resources; /* the last is a set of two */
    bool assembles;
    dohs_flow_routing routing;
};

struct plan_link {
    uint32_t from, to, priority, later_priority, collect;
};

struct plan {
    struct plan_part parts[PLAN_PARTS]; /* named p0, p1, ...; the entry points come first */
    struct plan_link links[PLAN_LINKS];
    uint32_t link_count;
    bool is_traced;   /* hooks log every move */
    bool is_reversed; /* the parts are added last to first */
};

struct plan plan_of(uint64_t seed);
void plan_describe(const struct bench *bench); /* the plan is bench->user */

/* Of resource 0 or 1: how many units it has, and how many a part needs. */
static inline uint32_t plan_units(uint32_t resource)
{
    return 1 + 2 * resource;
}

static inline uint32_t plan_need(const struct plan *plan, uint32_t part, uint32_t resource)
{
    return (plan->parts[part].resources >> resource & 1) * (1 + resource * (part % 2));
}

/* What the audits saw, to show that they were put to work. */
struct coverage {
    unsigned moves, contests, deadlocks, drained, refusals;
};

/* Of a traced run with a summary. Returns the rule that was broken, or NULL. */
const char *audit(const struct plan *plan, const char *log, struct coverage *coverage);

#endif
