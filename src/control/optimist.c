#include "control/optimist.h"

/* A window holds several bursts, so that a round of GVT can end before the node has to wait for it. */
enum { BURSTS_PER_WINDOW = 4 };
/* Events between rounds, so that the history stays in the cache. */
enum { LONGEST_ROUND = 1024 };

bool optimist_settle(struct shard *shard, struct p_simulator *simulator)
{
    return settle_inbox(&((struct controller *)shard)->rollbacks, simulator);
}

void optimist_park(struct shard *shard, struct p_simulator *simulator)
{
    parking_add(&((struct optimist *)shard)->parking, shard, simulator);
}

void optimist_start(struct controller *controller)
{
    struct optimist *optimist = (struct optimist *)controller;
    struct shard *shard = &controller->shard;
    history_init(&optimist->history, &shard->ctx, controller->memory, shard->largest_state);
    shard->ctx.journal = &optimist->history.journal;
    window_init(&optimist->window);
    parking_init(&optimist->parking, shard);
    hold_init(&optimist->hold, &shard->ctx.pool);
}

static void undo_from(struct optimist *optimist, stamp from)
{
    roll_back_all(&optimist->controller.rollbacks, from);
    history_forget_from(&optimist->history, from);
}

void optimist_halt(struct controller *controller, stamp end)
{
    struct optimist *optimist = (struct optimist *)controller;
    parking_return(&optimist->parking, &controller->shard, STAMP_NEVER);
    undo_from(optimist, end);
}

/* History that lies past the next phase would be freed only long after the node needs the room. If that is
 * most of it, give the work up: Lin and Preiss's artificial rollback. */
static bool has_room(struct optimist *optimist, stamp next)
{
    struct history *history = &optimist->history;
    if (LIKELY(history->held <= history->budget))
        return true;
    if (history_held_from(history, stamp_after(next)) > history->held / 2)
        undo_from(optimist, stamp_after(next));
    return false;
}

static size_t speculate(struct optimist *optimist, const struct speculation *speculation, stamp limit,
                        size_t most)
{
    struct controller *controller = &optimist->controller;
    struct shard *shard = &controller->shard;
    size_t room_taken = controller->courier.room_taken;
    uint64_t executed = shard->transitions + controller->rollbacks.transitions;
    bool is_plain = !shard->meter && !optimist->parking.is_needed;
    size_t events = shard_run(shard, speculation->hooks,
                              is_plain ? speculation->loop : speculation->full_loop, limit, most);
    controller->saved += shard->transitions + controller->rollbacks.transitions - executed;
    if (events) {
        history_charge(&optimist->history, controller->courier.room_taken - room_taken);
        history_seal(&optimist->history);
    }
    return events;
}

/* What safe events send and log counts against the cap too, since it waits for the slowest node. */
static size_t run_safely(struct optimist *optimist, stamp limit, size_t most)
{
    struct controller *controller = &optimist->controller;
    size_t outlay = controller_outlay(controller);
    size_t events = controller_run_certain(controller, limit, most);
    if (controller_outlay(controller) != outlay) {
        history_charge(&optimist->history, controller_outlay(controller) - outlay);
        history_seal(&optimist->history);
    }
    return events;
}

size_t optimist_advance(struct optimist *optimist, const struct speculation *speculation, stamp limit,
                        size_t most)
{
    struct controller *controller = &optimist->controller;
    struct shard *shard = &controller->shard;
    const struct grant *grant = &controller->grant;
    parking_return(&optimist->parking, shard, grant->safe);
    sweep_queue(&controller->rollbacks);
    stamp next = shard_next(shard);
    if (next >= limit)
        return 0;
    stamp edge =
        stamp_max(has_room(optimist, next) ? window_edge(&optimist->window) : 0, stamp_after(grant->gvt));
    if (next >= edge) {
        window_stall(&optimist->window);
        return 0;
    }
    size_t burst = optimist->window.size / BURSTS_PER_WINDOW;
    controller->round_events = burst < LONGEST_ROUND ? burst : LONGEST_ROUND;
    most = most < burst ? most : burst;
    limit = stamp_min(limit, edge);
    size_t events = next < grant->safe ? run_safely(optimist, stamp_min(limit, grant->safe), most)
                                       : speculate(optimist, speculation, limit, most);
    if (events)
        window_record(&optimist->window, shard->ctx.now, events, controller->rollbacks.events);
    return events;
}

/* An event is certain once no other node can undo it, and this one has nothing earlier left to run. */
void optimist_release(struct optimist *optimist)
{
    struct controller *controller = &optimist->controller;
    stamp pending = stamp_min(shard_next(&controller->shard), parking_next(&optimist->parking));
    stamp sent =
        hold_release(&optimist->hold, &controller->courier, stamp_min(controller->grant.safe, pending));
    controller->reached = stamp_max(controller->reached, sent);
}

/* GVT waits for the event that a held message came from, so none is ever held when a slice ends. */
void optimist_survey(struct controller *controller, struct census *census)
{
    struct optimist *optimist = (struct optimist *)controller;
    stamp parked = parking_next(&optimist->parking);
    if (parked < census->earliest)
        lookahead_survey(&controller->lookahead, census->earliest = parked, census);
    census->earliest = stamp_min(census->earliest, hold_next(&optimist->hold));
    census->earliest_output = hold_horizon(&optimist->hold, census->earliest_output);
}

void optimist_commit(struct controller *controller, stamp gvt)
{
    struct optimist *optimist = (struct optimist *)controller;
    optimist->window.is_mostly_idle = controller->is_mostly_idle;
    history_collect_fossils(&optimist->history, gvt);
    /* While it holds messages, the others wait for those, and running further would not help them. */
    window_slide(&optimist->window, gvt, controller->courier.gvt->sets_pace && !optimist->hold.heap.count);
}
