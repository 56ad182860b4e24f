/* The one loop that runs a shard, phase by phase. Each controller compiles its own copy with constant hooks,
 * so that it pays for no call and for no hook that it leaves out. */
#ifndef DOHS_DEVS_PHASES_H
#define DOHS_DEVS_PHASES_H

#include "devs/shard.h"

struct hooks {
    /* Takes over a message that was sent, and returns true, or leaves it for this shard. */
    bool (*intercept)(struct shard *shard, struct message *message);
    void (*before_output)(struct shard *shard, struct p_simulator *simulator);
    /* For a p-simulator with several messages, or one that has run past the present: brings it back and sorts
     * its inbox. Returns false if no transition is due after all. */
    bool (*settle)(struct shard *shard, struct p_simulator *simulator);
    void (*before_transition)(struct shard *shard, struct p_simulator *simulator, const struct message *inbox,
                              bool is_single);
    void (*after_transition)(struct shard *shard, struct p_simulator *simulator); /* also one that failed */
    /* In a mode that parks: takes over an irreversible p-simulator's share of the phase. */
    void (*park)(struct shard *shard, struct p_simulator *simulator);
};

/* Every function below takes this, and is inlined, so its fields can be constants. */
struct mode {
    const struct hooks *hooks;
    bool is_metered, parks;
};

static ALWAYS_INLINE bool is_to_be_parked(struct mode mode, const struct p_simulator *simulator)
{
    return mode.parks && p_simulator_is_irreversible(simulator);
}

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
    if (is_to_be_parked(mode, simulator)) {
        mode.hooks->park(shard, simulator);
        return;
    }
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

static ALWAYS_INLINE void run_coordinated_outputs(struct shard *shard, struct mode mode, stamp now)
{
    const struct p_coordinators *below = &shard->coordinator.below;
    while (p_coordinators_next_time(below) == stamp_time_bits(now)) {
        struct p_simulator *simulator = p_coordinators_take(below);
        lap(shard, mode, PART_P_COORDINATORS);
        run_output(shard, mode, simulator, now);
    }
}

static ALWAYS_INLINE void run_listed_outputs(struct shard *shard, struct mode mode, stamp now)
{
    struct node_coordinator *coordinator = &shard->coordinator;
    if (UNLIKELY(shard->queue.next == now))
        shard_gather(shard);
    while (!roster_is_empty(&coordinator->imminent)) {
        struct p_simulator *simulator = roster_pop(&coordinator->imminent);
        simulator->is_imminent = false;
        if (LIKELY(simulator->next == now))
            run_output(shard, mode, simulator, now);
    }
}

/* What is known of a transition beforehand, so that the usual ones get code of their own. */
enum occasion { ONLY_DUE, ONE_INPUT, ANYTHING };

static ALWAYS_INLINE size_t fill_bag(struct shard *shard, const struct message *inbox, enum occasion occasion)
{
    size_t count = 0;
    for (; occasion == ANYTHING ? inbox != NULL : occasion == ONE_INPUT && !count; inbox = inbox->next) {
        if (occasion == ANYTHING && UNLIKELY(count == shard->bag_capacity))
            shard->bag = pool_grow(&shard->ctx.pool, shard->bag, sizeof *shard->bag, &shard->bag_capacity, 0);
        shard->bag[count++] = (dohs_message){inbox->port, inbox->size, inbox->data};
    }
    return count;
}

static ALWAYS_INLINE void reschedule(struct shard *shard, struct mode mode, struct p_simulator *simulator,
                                     stamp next)
{
    shard_schedule(shard, simulator, next);
    lap(shard, mode, PART_P_COORDINATORS);
}

/* Calls the model's functions for one transition. Returns false if its next output stays where it is. */
static ALWAYS_INLINE bool call_transition(struct shard *shard, struct p_simulator *simulator, bool is_due,
                                          size_t count, stamp *next)
{
    dohs_ctx *ctx = &shard->ctx;
    const dohs_atomic *type = simulator->leaf->type;
    double elapsed = stamp_time(ctx->now) - stamp_time(simulator->last); /* 0 after an output */
    simulator->last = ctx->now;
    if (is_due && count && type->confluent) {
        *next = ctx_land_advance(ctx, type->confluent(ctx, simulator->state, shard->bag, count), "confluent");
        return true;
    }
    if (is_due && type->internal)
        *next = ctx_land_advance(ctx, type->internal(ctx, simulator->state), "internal");
    if (!count || !type->external)
        return is_due;
    double advance = type->external(ctx, simulator->state, elapsed, shard->bag, count);
    if (time_bits(advance) == time_bits(DOHS_KEEP))
        return is_due;
    *next = ctx_land_advance(ctx, advance, "external");
    return true;
}

/* The inbox is sorted, and the p-simulator has not run past the present. */
static ALWAYS_INLINE void run_transition(struct shard *shard, struct mode mode, struct p_simulator *simulator,
                                         enum occasion occasion)
{
    bool is_due = occasion == ANYTHING ? simulator->next == shard->ctx.now : occasion == ONLY_DUE;
    struct message *inbox = occasion == ONLY_DUE ? NULL : simulator->inbox;
    if (mode.hooks->before_transition)
        mode.hooks->before_transition(shard, simulator, inbox, occasion == ONE_INPUT);
    if (mode.is_metered)
        meter_inbox(shard->meter, simulator);
    size_t count = fill_bag(shard, inbox, occasion);
    shard->ctx.simulator = simulator;
    shard->transitions++;
    shard->messages += count;
    stamp next = STAMP_NEVER;
    bool has_moved = call_transition(shard, simulator, is_due, count, &next);
    if (mode.hooks->after_transition)
        mode.hooks->after_transition(shard, simulator);
    if (occasion == ONE_INPUT)
        message_free(&shard->ctx.pool, inbox);
    while (occasion == ANYTHING && inbox)
        message_free(&shard->ctx.pool, message_pop(&inbox));
    if (count)
        simulator->inbox = NULL;
    empty_outbox(shard, mode);
    if (has_moved)
        reschedule(shard, mode, simulator, next);
}

static ALWAYS_INLINE bool is_overtaken(const struct shard *shard, struct mode mode,
                                       const struct p_simulator *simulator)
{
    return mode.hooks->settle && UNLIKELY(simulator->last >= shard->ctx.now);
}

static ALWAYS_INLINE void run_transitions(struct shard *shard, struct mode mode)
{
    struct node_coordinator *coordinator = &shard->coordinator;
    while (!roster_is_empty(&coordinator->active)) {
        struct p_simulator *simulator = roster_pop(&coordinator->active);
        simulator->is_active = false;
        if (is_to_be_parked(mode, simulator)) {
            mode.hooks->park(shard, simulator);
            continue;
        }
        shard->events_left--;
        if (!simulator->inbox) {
            run_transition(shard, mode, simulator, ONLY_DUE);
            continue;
        }
        if (simulator->inbox->next || is_overtaken(shard, mode, simulator)) {
            if (!mode.hooks->settle)
                simulator->inbox = messages_sort(simulator->inbox);
            else if (!mode.hooks->settle(shard, simulator))
                continue;
        } else if (simulator->next != shard->ctx.now) {
            run_transition(shard, mode, simulator, ONE_INPUT);
            continue;
        }
        run_transition(shard, mode, simulator, ANYTHING);
    }
}

/* Most phases of most models are one message and nothing else, which needs no list. False if this is not. */
static ALWAYS_INLINE bool run_lone_input(struct shard *shard, struct mode mode)
{
    struct message *message = dohs_queue_pop(&shard->queue);
    struct p_simulator *simulator = shard->simulator_of[message->receiver];
    lap(shard, mode, PART_MANAGER);
    if (UNLIKELY(stamp_time_bits(shard->queue.next) == stamp_time_bits(shard->ctx.now) ||
                 message->kind != MESSAGE_INPUT || is_overtaken(shard, mode, simulator) ||
                 is_to_be_parked(mode, simulator))) {
        shard_admit(shard, message);
        return false;
    }
    message->next = NULL;
    simulator->inbox = message;
    shard->events_left--;
    run_transition(shard, mode, simulator, ONE_INPUT);
    return true;
}

/* Runs the outputs at ctx.now, and moves on to its transitions. False if the burst ends in between. */
static ALWAYS_INLINE bool run_outputs(struct shard *shard, struct mode mode, stamp now)
{
    if (stamp_opens_instant(now))
        run_coordinated_outputs(shard, mode, now);
    else
        run_listed_outputs(shard, mode, now);
    if (UNLIKELY(shard->events_left <= 0 || (now | 1) >= shard->ctx.limit)) {
        shard->coordinator.agenda = now | 1;
        return false;
    }
    shard->ctx.now = now | 1;
    return true;
}

/* Runs whole phases, in order, until the burst's events are used up or the next is at ctx.limit. */
static ALWAYS_INLINE void run_phases(struct shard *shard, struct mode mode)
{
    struct node_coordinator *coordinator = &shard->coordinator;
    for (stamp now; shard->events_left > 0 && (now = shard_next(shard)) < shard->ctx.limit;) {
        shard->ctx.now = now;
        lap(shard, mode, PART_NODE_COORDINATOR);
        bool is_over = false;
        if (!stamp_is_transition(now)) {
            if (!run_outputs(shard, mode, now))
                return;
        } else if (LIKELY(stamp_time_bits(coordinator->agenda) == TIME_NEVER)) {
            is_over = run_lone_input(shard, mode);
        }
        if (!is_over) {
            if (UNLIKELY(shard->queue.next == shard->ctx.now))
                shard_gather(shard);
            lap(shard, mode, PART_MANAGER);
            run_transitions(shard, mode);
            coordinator->agenda = STAMP_NEVER;
        }
        if (!roster_is_empty(&coordinator->imminent))
            coordinator->agenda = stamp_after(shard->ctx.now);
    }
}

/* Runs a burst of about most events through loop, which calls run_phases, and returns how many there were.
 * A function that fails jumps back to here, and the rest of its phase still runs. */
size_t shard_run(struct shard *shard, const struct hooks *hooks, void (*loop)(struct shard *shard),
                 stamp limit, size_t most);

#endif
