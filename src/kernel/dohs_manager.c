#include "kernel/dohs_manager.h"

#include "kernel/global_control.h"

enum {
    BURST_NS = 40 * 1000, /* the longest that others should wait for this node's messages and attention */
    LONE_BURST_NS = 1000 * 1000,
    LONGEST_BURST = 4096,
    ROUND_NS = 100 * 1000, /* the longest that a busy node puts off a round */
    PACED_PROGRESS_NS = 1000 * 1000
};

static void unpack(struct node *node, const struct batch *batch)
{
    struct controller *controller = node->controller;
    struct pool *pool = &controller->shard.ctx.pool;
    for (uint32_t offset = 0; offset < batch->size; offset += 64)
        prefetch(batch->bytes + offset);
    for (uint32_t offset = 0; offset < batch->size;) {
        const struct message *packed = (const void *)(batch->bytes + offset);
        offset += packed_size(packed);
        if (LIKELY(packed->kind <= MESSAGE_ANTI))
            controller_accept(controller, message_create(pool, packed, packed->data));
        else if (packed->kind != MESSAGE_NULL && packed->kind != MESSAGE_NULL_REQUEST)
            message_push(&node->scribe.arrived, message_create(pool, packed, packed->data));
        else if (node->type->hear)
            node->type->hear(controller, packed);
    }
}

/* A batch stays in node->arrived while it is unpacked, so that running out of memory loses none. */
static bool receive(struct node *node)
{
    bool is_starved = false;
    if (!node->arrived)
        node->arrived = node->transport->receive(node->transport, &is_starved);
    if (is_starved && !node_is_broken(node))
        pool_exhaust(&node->controller->shard.ctx.pool);
    bool has_received = node->arrived;
    for (struct batch *batch; (batch = node->arrived);) {
        if (!node_is_broken(node))
            unpack(node, batch);
        node->arrived = batch->next;
        gvt_count_received(&node->gvt, batch->round);
        node->transport->recycle(node->transport, batch);
    }
    return has_received;
}

static size_t run_burst(struct node *node)
{
    node->controller->is_blocked = true;
    if (node->stage != STAGE_RUNNING || node_is_broken(node))
        return 0;
    stamp limit = plan_end(node->plan);
    if (node->plan->pace.is_anchored)
        limit = stamp_min(limit, stamp_past_time(node->pacer.present));
    size_t events = node->type->advance(node->controller, limit, node->burst);
    courier_flush(&node->controller->courier);
    return events;
}

static void time_burst(struct node *node, size_t events)
{
    uint64_t before = node->now, aim = node->type->runs_alone ? LONE_BURST_NS : BURST_NS;
    node->now = node->transport->nanoseconds(node->transport);
    node->events_since_round += events;
    node->busy_since_round += events ? node->now - before : 0;
    node->blocked +=
        !events && node->stage == STAGE_RUNNING && !node->type->runs_alone ? node->now - before : 0;
    node->was_idle = !events;
    node->has_waited |= !events;
    if (events && node->now - before > aim)
        node->burst = 1 + (events < node->burst ? events : node->burst) * aim / (node->now - before);
    else if (events >= node->burst && node->burst < LONGEST_BURST && node->now - before < aim / 2)
        node->burst += node->burst / 2 + 1;
}

static bool round_is_due(const struct node *node)
{
    if (node->now - node->contributed >= ROUND_NS)
        return true;
    if (node->type->works_in_cycles)
        return node->controller->is_blocked;
    return node->was_idle || node->events_since_round >= node->controller->round_events;
}

static void report_progress(struct node *node, uint64_t longest_interval)
{
    const struct plan *plan = node->plan;
    uint64_t since = node->now - node->reported;
    if (!plan->on_progress || node->id % plan->threads != 0 ||
        (since < longest_interval && since < plan->progress_nanoseconds) || node_is_broken(node))
        return;
    node->reported = node->now;
    node->progress.wall_seconds = 1e-9 * (double)(node->now - node->started);
    if (plan->on_progress(plan->progress_user, &node->progress) != 0) {
        error_set(&node->error, DOHS_FAILED, "the host's progress callback ended the run");
        node_break(node);
    }
}

static void contribute_if_due(struct node *node)
{
    if (node->awaits_round || !round_is_due(node))
        return;
    struct census census;
    global_control_survey(node, &census);
    census.flags |= node->has_waited ? 0 : CENSUS_BUSY;
    node->has_waited = false;
    node->transport->contribute(node->transport, &census);
    node->awaits_round = true;
    node->controller->is_mostly_idle = 4 * node->busy_since_round < node->now - node->contributed;
    node->events_since_round = node->busy_since_round = 0;
    node->contributed = node->now;
}

/* Receiving comes between the end of a round and both the next contribution, so that few rounds are void, and
 * the next burst, which a prompt transport's earliest input time relies on. */
static bool hear_news(struct node *node)
{
    struct census census;
    bool has_news = false;
    if (node->awaits_round && node->transport->conclude(node->transport, &census)) {
        stamp before = node->gvt.value;
        node->awaits_round = false;
        global_control_conclude(node, &census);
        has_news = node->gvt.value != before;
        if (node->stage == STAGE_DONE)
            return true;
    }
    return receive(node) || has_news;
}

/* Only straight after a round, so that every node sleeps at the same point and none holds up a line. */
static bool falls_asleep(struct node *node, bool round_has_ended)
{
    if (!round_has_ended || node->was_asleep || node->stage != STAGE_RUNNING || node->is_pausing ||
        !pacer_may_sleep(&node->pacer, &node->plan->pace, node->plan->until, node->type->runs_alone))
        return node->was_asleep = false;
    report_progress(node, 0);
    return node->was_asleep = true;
}

/* The sleep counts neither as a burst nor as time blocked. */
static void look_at_clock(struct node *node)
{
    pacer_tick(&node->pacer, &node->plan->pace);
    if (node->was_asleep)
        node->now = node->transport->nanoseconds(node->transport);
    report_progress(node, node->was_asleep ? 0 : PACED_PROGRESS_NS);
}

/* A node that works in cycles first uses what the last round gave it. Any other lets a round run beside it.
 */
enum step dohs_manager_step(struct node *node)
{
    const struct controller_type *type = node->type;
    bool has_news = true, is_paced = node->plan->pace.is_anchored, awaited_round = node->awaits_round;
    if (is_paced)
        look_at_clock(node);
    if (type->runs_alone)
        global_control_alone(node);
    else
        has_news = hear_news(node);
    if (node->stage == STAGE_DONE)
        return STEP_DONE;
    if (is_paced && falls_asleep(node, type->runs_alone || (awaited_round && !node->awaits_round)))
        return STEP_ASLEEP;
    if (!type->runs_alone && !type->works_in_cycles)
        contribute_if_due(node);
    report_progress(node, UINT64_MAX);
    struct meter *meter = node->controller->shard.meter;
    if (meter)
        meter_lap(meter, node->was_idle ? PART_WAITING : PART_MANAGER);
    size_t events = run_burst(node);
    if (type->works_in_cycles)
        contribute_if_due(node);
    time_burst(node, events);
    return events || has_news ? STEP_BUSY : STEP_IDLE;
}
