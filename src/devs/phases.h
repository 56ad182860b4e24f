/* The one loop that runs a shard, phase by phase. Each controller compiles its own copy with constant hooks,
 * so that it pays for no call and for no hook that it leaves out. */
#ifndef DOHS_DEVS_PHASES_H
#define DOHS_DEVS_PHASES_H

#include "devs/shard.h"

struct hooks {
    /* Takes over a message that was sent, and returns true, or leaves it for this shard. */
    bool (*intercept)(struct shard *shard, struct message *message);
    void (*before_output)(struct shard *shard, struct p_simulator *simulator);
    /* Must sort the inbox. Returns false if no transition is due after all. */
    bool (*before_transition)(struct shard *shard, struct p_simulator *simulator);
    void (*after_transition)(struct shard *shard, struct p_simulator *simulator); /* also one that failed */
};

/* Every function below takes both, and is inlined, so both are constants. */
struct mode {
    const struct hooks *hooks;
    bool is_metered;
};

static ALWAYS_INLINE void lap(struct shard *shard, struct mode mode, enum part part)
{
    if (mode.is_metered)
        meter_lap(shard->meter, part);
}

static ALWAYS_INLINE void empty_outbox(struct shard *shard, struct mode mode)
{
    if (mode.is_metered)
        meter_work(shard->meter, shard->ctx.simulator);
    if (!shard->ctx.outbox)
        return;
    do {
        struct message *message = message_pop(&shard->ctx.outbox);
        if (!mode.hooks->intercept || !mode.hooks->intercept(shard, message))
            shard_post(shard, message);
    } while (shard->ctx.outbox);
    lap(shard, mode, PART_MANAGER);
}

static ALWAYS_INLINE void run_output(struct shard *shard, struct mode mode, struct p_simulator *simulator,
                                     stamp now)
{
    if (mode.hooks->before_output)
        mode.hooks->before_output(shard, simulator);
    shard->ctx.simulator = simulator;
    shard->events_left--;
    simulator->last = now;
    simulator->next = now | 1;
    if (simulator->leaf->type->output)
        simulator->leaf->type->output(&shard->ctx, simulator->state);
    node_coordinator_activate(&shard->coordinator, simulator);
    empty_outbox(shard, mode);
}

static ALWAYS_INLINE void run_outputs(struct shard *shard, struct mode mode, stamp now)
{
    struct node_coordinator *coordinator = &shard->coordinator;
    lap(shard, mode, PART_NODE_COORDINATOR);
    while (stamp_opens_instant(now) &&
           p_coordinators_next_time(&coordinator->below) == stamp_time_bits(now)) {
        struct p_simulator *simulator = p_coordinators_take(&coordinator->below);
        lap(shard, mode, PART_P_COORDINATORS);
        run_output(shard, mode, simulator, now);
    }
    while (UNLIKELY(shard->queue.next == now)) {
        struct message *star = dohs_queue_pop(&shard->queue);
        node_coordinator_add_imminent(coordinator, shard->simulator_of[star->receiver]);
        message_free(&shard->ctx.pool, star);
    }
    while (!roster_is_empty(&coordinator->imminent)) {
        struct p_simulator *simulator = roster_pop(&coordinator->imminent);
        simulator->is_imminent = false;
        if (LIKELY(simulator->next == now))
            run_output(shard, mode, simulator, now);
    }
    coordinator->agenda = now | 1;
}

static ALWAYS_INLINE size_t fill_bag(struct shard *shard, const struct message *inbox)
{
    size_t count = 0;
    for (; inbox; inbox = inbox->next) {
        if (UNLIKELY(count == shard->bag_capacity))
            shard->bag = pool_grow(&shard->ctx.pool, shard->bag, sizeof *shard->bag, &shard->bag_capacity, 0);
        shard->bag[count++] = (dohs_message){inbox->port, inbox->size, inbox->data};
    }
    return count;
}

/* Calls the model's functions for one transition, and returns the stamp of its next output. */
static ALWAYS_INLINE stamp call_transition(struct shard *shard, struct p_simulator *simulator, size_t count,
                                           stamp now)
{
    dohs_ctx *ctx = &shard->ctx;
    const dohs_atomic *type = simulator->leaf->type;
    double elapsed = stamp_time(now) - stamp_time(simulator->last); /* 0 after an output */
    stamp next = simulator->next;
    simulator->last = now;
    if (next == now) {
        if (count && type->confluent)
            return ctx_land_advance(ctx, type->confluent(ctx, simulator->state, shard->bag, count),
                                    "confluent");
        next = type->internal ? ctx_land_advance(ctx, type->internal(ctx, simulator->state), "internal")
                              : STAMP_NEVER;
    }
    if (!count || !type->external)
        return next;
    double advance = type->external(ctx, simulator->state, elapsed, shard->bag, count);
    return time_bits(advance) == time_bits(DOHS_KEEP) ? next : ctx_land_advance(ctx, advance, "external");
}

static ALWAYS_INLINE void run_transition(struct shard *shard, struct mode mode, struct p_simulator *simulator,
                                         stamp now)
{
    shard->events_left--;
    if (mode.hooks->before_transition) {
        if (UNLIKELY(!mode.hooks->before_transition(shard, simulator)))
            return;
    } else if (simulator->inbox && UNLIKELY(simulator->inbox->next)) {
        simulator->inbox = messages_sort(simulator->inbox);
    }
    if (mode.is_metered)
        meter_inbox(shard->meter, simulator);
    size_t count = fill_bag(shard, simulator->inbox);
    shard->ctx.simulator = simulator;
    shard->transitions++;
    shard->messages += count;
    stamp next = call_transition(shard, simulator, count, now);
    if (mode.hooks->after_transition)
        mode.hooks->after_transition(shard, simulator);
    while (simulator->inbox)
        message_free(&shard->ctx.pool, message_pop(&simulator->inbox));
    empty_outbox(shard, mode);
    if (next != simulator->next) {
        shard_schedule(shard, simulator, next);
        lap(shard, mode, PART_P_COORDINATORS);
    }
}

static ALWAYS_INLINE void run_transitions(struct shard *shard, struct mode mode, stamp now)
{
    struct node_coordinator *coordinator = &shard->coordinator;
    lap(shard, mode, PART_NODE_COORDINATOR);
    while (shard->queue.next == now) {
        struct message *message = dohs_queue_pop(&shard->queue);
        if (LIKELY(message->kind != MESSAGE_STAR)) {
            shard_deliver(shard, message);
        } else {
            if (shard->simulator_of[message->receiver]->next == now)
                node_coordinator_activate(coordinator, shard->simulator_of[message->receiver]);
            message_free(&shard->ctx.pool, message);
        }
        lap(shard, mode, PART_MANAGER);
    }
    while (!roster_is_empty(&coordinator->active)) {
        struct p_simulator *simulator = roster_pop(&coordinator->active);
        simulator->is_active = false;
        run_transition(shard, mode, simulator, now);
    }
    coordinator->agenda = roster_is_empty(&coordinator->imminent) ? STAMP_NEVER : stamp_after(now);
}

/* Runs whole phases, in order, until the burst's events are used up or the next is at ctx.limit. */
static ALWAYS_INLINE void run_phases(struct shard *shard, struct mode mode)
{
    for (stamp now; shard->events_left > 0 && (now = shard_next(shard)) < shard->ctx.limit;) {
        if (!stamp_is_transition(now)) {
            shard->ctx.now = now;
            run_outputs(shard, mode, now);
            now |= 1;
            if (UNLIKELY(shard->events_left <= 0 || now >= shard->ctx.limit))
                return;
        }
        shard->ctx.now = now;
        run_transitions(shard, mode, now);
    }
}

/* Runs a burst of about most events through loop, which calls run_phases, and returns how many there were.
 * A function that fails jumps back to here, and the rest of its phase still runs. */
size_t shard_run(struct shard *shard, const struct hooks *hooks, void (*loop)(struct shard *shard),
                 stamp limit, size_t most);

#endif
