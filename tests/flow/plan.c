/* Times are small whole numbers, so that nearly every instant has ties. */
#include "plan.h"

#include "base/hash.h"

#include <inttypes.h>

static uint32_t below(uint64_t *seed, uint32_t bound)
{
    *seed = hash_word(*seed, 1);
    return (uint32_t)(*seed >> 32) % bound;
}

static struct plan_part random_part(uint64_t *seed, uint32_t index)
{
    if (index == PLAN_PARTS - 1)
        return (struct plan_part){.kind = AN_EXIT};
    struct plan_part part = {.outs = 1 + below(seed, 3), .routing = (dohs_flow_routing)(below(seed, 5) % 3)};
    if (index >= ENTRIES && below(seed, 2)) {
        part.kind = A_WORKSTATION;
        part.capacity = 1 + below(seed, 3) / 2;
        part.assembles = below(seed, 10) == 0;
        part.resources = below(seed, 2) * below(seed, 4);
    } else if (index >= ENTRIES) {
        part.kind = A_QUEUE;
        part.capacity = below(seed, 4);
    }
    return part;
}

/* Only a workstation sends backwards, or an entity could circle for ever in no time. */
struct plan plan_of(uint64_t seed)
{
    struct plan plan = {0};
    for (uint32_t i = 0; i < PLAN_PARTS; i++)
        plan.parts[i] = random_part(&seed, i);
    for (uint32_t from = 0; from < PLAN_PARTS; from++) {
        uint32_t taken = 0, outs = 0;
        for (uint32_t i = 0; i < plan.parts[from].outs; i++) {
            bool may_go_back = plan.parts[from].kind == A_WORKSTATION && below(&seed, 2);
            uint32_t first = from < ENTRIES || may_go_back ? ENTRIES : from + 1;
            struct plan_link link = {.from = from, .to = first + below(&seed, PLAN_PARTS - first)};
            link.priority = below(&seed, 3);
            link.later_priority = below(&seed, 2) ? link.priority : below(&seed, 3);
            link.collect = plan.parts[link.to].assembles ? 1 + below(&seed, 2) : 0;
            if (!(taken >> link.to & 1)) { /* the audit knows a link by its two parts */
                plan.links[plan.link_count++] = link;
                outs++;
            }
            taken |= 1U << link.to;
        }
        plan.parts[from].outs = outs;
    }
    return plan;
}

static void trace(dohs_ctx *ctx, const char *what, const dohs_flow_entity *entity, double due)
{
    dohs_log(ctx, "%s %" PRIu64 " %g", what, entity->source * MOST_SERIALS + entity->serial, due);
}

static void trace_enter(dohs_ctx *ctx, dohs_flow_entity *entity)
{
    trace(ctx, "in", entity, 0);
}

static void trace_leave(dohs_ctx *ctx, dohs_flow_entity *entity)
{
    trace(ctx, "out", entity, 0);
}

static void trace_join(dohs_ctx *ctx, dohs_flow_entity *product, const dohs_flow_entity *piece)
{
    (void)product;
    trace(ctx, "join", piece, 0);
}

static double trace_serve(dohs_ctx *ctx, dohs_flow_entity *entity)
{
    double time = (double)dohs_below(ctx, 4);
    trace(ctx, "serve", entity, dohs_now(ctx) + time);
    return time;
}

static dohs_flow_part *add_part(dohs_flow *flow, dohs_flow_group *group, const struct plan *plan,
                                uint32_t index)
{
    const struct plan_part *part = &plan->parts[index];
    dohs_flow_hooks hooks = {0};
    if (plan->is_traced)
        hooks = (dohs_flow_hooks){.enter = trace_enter, .leave = trace_leave};
    if (part->kind == AN_ENTRY) {
        dohs_flow_entry entry = {.interval.a = 1 + index,
                                 .arrivals = 12,
                                 .batch = 1 + index,
                                 .routing = part->routing,
                                 .hooks = hooks};
        return dohs_flow_add_entry(flow, group, &entry, "p%u", index);
    }
    if (part->kind == A_QUEUE) {
        dohs_flow_queue line = {.capacity = part->capacity, .routing = part->routing, .hooks = hooks};
        return dohs_flow_add_queue(flow, group, &line, "p%u", index);
    }
    if (part->kind == AN_EXIT)
        return dohs_flow_add_exit(flow, group, &(dohs_flow_exit){.hooks = hooks}, "p%u", index);
    hooks.serve = plan->is_traced ? trace_serve : NULL;
    hooks.join = plan->is_traced ? trace_join : NULL;
    dohs_flow_workstation server = {.capacity = part->capacity, .routing = part->routing, .hooks = hooks};
    server.time =
        index % 4 ? (dohs_flow_time){.a = index % 4} : (dohs_flow_time){DOHS_FLOW_UNIFORM, 0.1, 3, 0};
    return dohs_flow_add_workstation(flow, group, &server, "p%u", index);
}

void plan_describe(const struct bench *bench)
{
    const struct plan *plan = bench->user;
    dohs_flow *flow = bench->flow;
    dohs_flow_group *outer = dohs_flow_add_group(flow, NULL, "a");
    dohs_flow_group *groups[] = {outer, dohs_flow_add_group(flow, outer, "b"),
                                 dohs_flow_add_group(flow, NULL, "c"), NULL};
    dohs_flow_part *parts[PLAN_PARTS], *resources[2];
    for (uint32_t i = 0; i < 2; i++)
        resources[i] =
            dohs_flow_add_resource(flow, groups[i], &(dohs_flow_resource){.units = plan_units(i)}, "r%u", i);
    for (uint32_t i = 0; i < PLAN_PARTS; i++) {
        uint32_t index = plan->is_reversed ? PLAN_PARTS - 1 - i : i;
        parts[index] = add_part(flow, groups[index % 4], plan, index);
        for (uint32_t r = 0; r < 2; r++)
            if (plan_need(plan, index, r))
                dohs_flow_require(flow, parts[index], resources[r],
                                  &(dohs_flow_need){.units = plan_need(plan, index, r), .priority = index});
    }
    for (const struct plan_link *link = plan->links; link < plan->links + plan->link_count; link++) {
        const struct plan_part *from = &plan->parts[link->from];
        dohs_flow_change change = {CHANGE_TIME, link->later_priority};
        dohs_flow_connect(
            flow, parts[link->from], parts[link->to],
            &(dohs_flow_link){.priority = link->priority,
                              .changes = &change,
                              .change_count = link->later_priority != link->priority,
                              .percent = from->routing == DOHS_FLOW_PERCENT ? 100.0 / from->outs : 0,
                              .collect = link->collect});
    }
}
