/* What the controllers that speculate share: histories, rollback and the window. They differ in what becomes
 * of a message to another node, so each compiles the loop with an intercept hook of its own. */
#ifndef DOHS_CONTROL_OPTIMIST_H
#define DOHS_CONTROL_OPTIMIST_H

#include "control/controller.h"
#include "devs/phases.h"
#include "tw/history.h"
#include "tw/hold.h"
#include "tw/parking.h"
#include "tw/window.h"

struct optimist {
    struct controller controller;
    struct history history;
    struct window window;
    struct parking parking;
    struct hold hold; /* empty under Time Warp */
};

/* A controller's two copies of the loop. The second has the timers, and looks out for irreversible models. */
struct speculation {
    const struct hooks *hooks;
    void (*loop)(struct shard *shard), (*full_loop)(struct shard *shard);
};

/* For struct controller_type. */
void optimist_start(struct controller *controller);
void optimist_survey(struct controller *controller, struct census *census);
void optimist_commit(struct controller *controller, stamp gvt);
void optimist_halt(struct controller *controller, stamp end);

/* Runs a burst: without saving if its first phase is safe, and else ahead. */
size_t optimist_advance(struct optimist *optimist, const struct speculation *speculation, stamp limit,
                        size_t most);
/* Sends the held messages whose events have become certain. */
void optimist_release(struct optimist *optimist);

/* ---- Hooks ---- */

bool optimist_settle(struct shard *shard, struct p_simulator *simulator);
void optimist_park(struct shard *shard, struct p_simulator *simulator);

static ALWAYS_INLINE void optimist_before_output(struct shard *shard, struct p_simulator *simulator)
{
    history_save_star(&((struct optimist *)shard)->history, simulator);
}

static ALWAYS_INLINE void optimist_before_transition(struct shard *shard, struct p_simulator *simulator,
                                                     const struct message *inbox, bool is_single)
{
    struct history *history = &((struct optimist *)shard)->history;
    history_save_state(history, simulator);
    for (; is_single || inbox; inbox = inbox->next) {
        history_save_input(history, simulator, inbox);
        if (is_single)
            break;
    }
}

static ALWAYS_INLINE void optimist_after_transition(struct shard *shard, struct p_simulator *simulator)
{
    struct history *history = &((struct optimist *)shard)->history;
    if (UNLIKELY(history->scratch) && simulator->leaf->type->state_size > SMALL_STATE)
        history_save_changes(history, simulator);
}

/* An intercept hook that holds a message to another node, so that undoing its event only has to void it. */
static ALWAYS_INLINE bool optimist_hold(struct shard *shard, struct message *message)
{
    struct optimist *optimist = (struct optimist *)shard;
    if (!courier_is_remote(&optimist->controller.courier, message)) {
        history_save_output(&optimist->history, shard->ctx.simulator, message);
        return false;
    }
    hold_add(&optimist->hold, &shard->ctx, message);
    return true;
}

/* Compiles a controller's struct speculation round its intercept hook. */
#define DEFINE_SPECULATION(name, intercept)                                                                  \
    static const struct hooks name##_hooks = {(intercept),                                                   \
                                              optimist_before_output,                                        \
                                              optimist_settle,                                               \
                                              optimist_before_transition,                                    \
                                              optimist_after_transition,                                     \
                                              optimist_park};                                                \
    static void name##_loop(struct shard *shard)                                                             \
    {                                                                                                        \
        run_phases(shard, (struct mode){.hooks = &name##_hooks});                                            \
    }                                                                                                        \
    static void name##_full_loop(struct shard *shard)                                                        \
    {                                                                                                        \
        run_phases(shard, (struct mode){                                                                     \
                              .hooks = &name##_hooks, .is_metered = shard->meter != NULL, .parks = true});   \
    }                                                                                                        \
    static const struct speculation name = {&name##_hooks, name##_loop, name##_full_loop}

#endif
