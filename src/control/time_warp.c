/* Jefferson's Time Warp, as Kim, Seong, Kim and Park fit it to hierarchical DEVS: run ahead, keep the
 * histories, and roll a p-simulator back when a message turns up in its past. */
#include "control/controller.h"
#include "devs/phases.h"
#include "tw/history.h"
#include "tw/rollback.h"
#include "tw/window.h"

/* A window holds several bursts, so that a round of GVT can end before the node has to wait for it. */
enum { BURSTS_PER_WINDOW = 4 };
/* Events between rounds, so that the history stays in the cache. */
enum { LONGEST_ROUND = 1024 };

struct time_warp {
    struct controller controller;
    struct history history;
    struct rollbacks rollbacks;
    struct window window;
    stamp gvt;
};

static ALWAYS_INLINE bool intercept(struct shard *shard, struct message *message)
{
    struct time_warp *warp = (struct time_warp *)shard;
    history_save_output(&warp->history, shard->ctx.simulator, message);
    return courier_takes(&warp->controller.courier, message);
}

static ALWAYS_INLINE void before_output(struct shard *shard, struct p_simulator *simulator)
{
    history_save_star(&((struct time_warp *)shard)->history, simulator);
}

/* An anti-message follows its message, which is by now either in the inbox or in the input history, from
 * where the rollback brings it back. So one never stands alone. */
static bool settle(struct shard *shard, struct p_simulator *simulator)
{
    struct time_warp *warp = (struct time_warp *)shard;
    if (simulator->last >= shard->ctx.now)
        roll_back(&warp->rollbacks, simulator, shard->ctx.now);
    if (simulator->inbox->next)
        simulator->inbox = annihilate(&warp->rollbacks, simulator->inbox);
    return simulator->inbox || simulator->next == shard->ctx.now;
}

static ALWAYS_INLINE void before_transition(struct shard *shard, struct p_simulator *simulator,
                                            const struct message *inbox, bool is_single)
{
    struct history *history = &((struct time_warp *)shard)->history;
    history_save_state(history, simulator);
    for (; is_single || inbox; inbox = inbox->next) {
        history_save_input(history, simulator, inbox);
        if (is_single)
            break;
    }
}

static ALWAYS_INLINE void after_transition(struct shard *shard, struct p_simulator *simulator)
{
    struct history *history = &((struct time_warp *)shard)->history;
    if (UNLIKELY(history->scratch) && simulator->leaf->type->state_size > SMALL_STATE)
        history_save_changes(history, simulator);
}

static const struct hooks hooks = {intercept, before_output, settle, before_transition, after_transition};

static void loop(struct shard *shard)
{
    run_phases(shard, (struct mode){&hooks, false});
}

static void metered_loop(struct shard *shard)
{
    run_phases(shard, (struct mode){&hooks, true});
}

static void start(struct controller *controller)
{
    struct time_warp *warp = (struct time_warp *)controller;
    history_init(&warp->history, &controller->shard.ctx, controller->memory, controller->shard.largest_state);
    controller->shard.ctx.journal = &warp->history.journal;
    warp->rollbacks = (struct rollbacks){.shard = &controller->shard, .courier = &controller->courier};
    window_init(&warp->window);
}

static void undo_from(struct controller *controller, stamp from)
{
    struct time_warp *warp = (struct time_warp *)controller;
    roll_back_all(&warp->rollbacks, from);
    history_forget_from(&warp->history, from);
}

/* History that lies past the next phase would be freed only long after the node needs the room. If that is
 * most of it, give the work up: Lin and Preiss's artificial rollback. */
static bool has_room(struct time_warp *warp, stamp next)
{
    struct history *history = &warp->history;
    if (LIKELY(history->held <= history->budget))
        return true;
    if (history_held_from(history, stamp_after(next)) > history->held / 2)
        undo_from(&warp->controller, stamp_after(next));
    return false;
}

static size_t advance(struct controller *controller, stamp limit, size_t most)
{
    struct time_warp *warp = (struct time_warp *)controller;
    struct shard *shard = &controller->shard;
    sweep_queue(&warp->rollbacks);
    stamp next = shard_next(shard);
    if (next >= limit)
        return 0;
    stamp edge = stamp_max(has_room(warp, next) ? window_edge(&warp->window) : 0, stamp_after(warp->gvt));
    if (next >= edge) {
        window_stall(&warp->window);
        return 0;
    }
    size_t burst = warp->window.size / BURSTS_PER_WINDOW;
    controller->round_events = burst < LONGEST_ROUND ? burst : LONGEST_ROUND;
    size_t room_taken = controller->courier.room_taken;
    size_t events = shard_run(shard, &hooks, shard->meter ? metered_loop : loop, stamp_min(limit, edge),
                              most < burst ? most : burst);
    if (events) {
        history_charge(&warp->history, controller->courier.room_taken - room_taken);
        history_seal(&warp->history);
        window_record(&warp->window, shard->ctx.now, events, warp->rollbacks.events);
    }
    return events;
}

static void accept(struct controller *controller, struct message *message)
{
    ((struct time_warp *)controller)->rollbacks.queued_antis += message->kind == MESSAGE_ANTI;
    shard_accept(&controller->shard, message);
}

static void commit(struct controller *controller, stamp gvt)
{
    struct time_warp *warp = (struct time_warp *)controller;
    warp->gvt = gvt;
    warp->window.is_mostly_idle = controller->is_mostly_idle;
    history_collect_fossils(&warp->history, gvt);
    window_slide(&warp->window, gvt, controller->courier.gvt->sets_pace);
}

static struct setbacks setbacks(const struct controller *controller)
{
    const struct rollbacks *rollbacks = &((const struct time_warp *)controller)->rollbacks;
    return (struct setbacks){rollbacks->count, rollbacks->transitions, rollbacks->anti_messages};
}

const struct controller_type time_warp_controller = {
    .name = "time-warp",
    .summary = "runs ahead, and rolls back when a message arrives in the past",
    .size = sizeof(struct time_warp),
    .start = start,
    .advance = advance,
    .accept = accept,
    .commit = commit,
    .halt = undo_from,
    .setbacks = setbacks,
};
