/* A slice of a run, on one rank: run the nodes until they agree to end it, and share the outcome. */
#include "base/clock.h"
#include "base/spelling.h"
#include "kernel/crew.h"
#include "kernel/sim.h"

static void run_nodes(dohs_sim *sim)
{
    struct team *team = &sim->team;
    pool_fini(&sim->outcome.pool);
    sim->outcome = (struct outcome){0};
    for (uint32_t i = 0; i < sim->plan.threads; i++)
        node_resume(team->nodes[i]);
    sim->state = SIM_RUNNING;
    bool pins = team->is_pinned && placement_is_current(team->placement);
    lookout_open(&sim->lookout);
    crew_run(team->nodes, sim->plan.threads, pins ? team->placement : NULL);
    lookout_close(&sim->lookout);
    exchange_rest(team->exchange);
    sim->error.status = DOHS_OK; /* a call that a callback made out of turn does not fail the run */
    for (uint32_t i = 0; i < sim->plan.threads && sim->error.status == DOHS_OK; i++)
        if (team->nodes[i]->error.status != DOHS_OK)
            sim->error = team->nodes[i]->error;
}

static void complete_report(dohs_sim *sim)
{
    const struct node *first = sim->team.nodes[0];
    dohs_report *report = &sim->outcome.report;
    report->ranks = sim->plan.ranks;
    report->threads = sim->plan.threads;
    report->atomics = sim->model.atomics;
    report->end_time = first->scribe.end_time;
    report->gvt_rounds = first->gvt.round;
    report->wall_seconds = sim->wall_seconds;
    report->has_stopped = first->ending == ENDING_HALTED;
    lateness_report(&sim->lateness, report);
    if (!sim->plan.measures_time)
        report->seconds = (dohs_timing){0};
}

/* Kinds that clash fail only the slice that finishes, so that it does not matter where the others end. */
static void summarise(dohs_sim *sim, bool has_finished)
{
    struct outcome *outcome = &sim->outcome;
    if (has_finished && !sheet_check(&outcome->sheet, &sim->model, &sim->error))
        return;
    if (!summary_make(&outcome->summary, &outcome->sheet, &outcome->pool, sim->model.recording.warmup))
        error_no_memory(&sim->error);
}

static bool share_statistics(dohs_sim *sim)
{
    struct summary *summary = &sim->outcome.summary;
    struct link *link = sim->link;
    link->broadcast(link, 0, summary, sizeof *summary);
    struct statistic *own = summary->statistics;
    if (link->rank != 0 && summary->size && !(own = pool_try(&sim->outcome.pool, summary->size)))
        error_no_memory(&sim->error);
    if (!sim_agree(sim))
        return false;
    link->broadcast(link, 0, own, summary->size);
    summary_move(summary, own);
    return true;
}

static bool share_outcome(dohs_sim *sim)
{
    struct outcome *outcome = &sim->outcome;
    struct link *link = sim->link;
    link->broadcast(link, 0, &outcome->report, sizeof outcome->report);
    return share_statistics(sim);
}

static bool check_until(dohs_sim *sim, double until)
{
    if (sim->state == SIM_EMPTY)
        return error_set(&sim->error, DOHS_USAGE, "no model is loaded");
    if (!(until >= 0))
        return error_set(&sim->error, DOHS_USAGE, "the end time must be 0 or more, not %g", until);
    stamp frontier = sim->state == SIM_PAUSED ? sim->team.nodes[0]->frontier : 0;
    if (stamp_before(until) >= frontier || (sim->outcome.report.has_stopped && until == stamp_time(frontier)))
        return true;
    char asked[REAL_TEXT_SIZE], reached[REAL_TEXT_SIZE];
    if (until == stamp_time(frontier))
        return error_set(&sim->error, DOHS_USAGE,
                         "the end time %s is in the past: events at that time have already run",
                         spell_real(until, asked));
    return error_set(&sim->error, DOHS_USAGE,
                     "the end time %s is in the past: the simulation has reached time %s",
                     spell_real(until, asked), spell_real(stamp_time(frontier), reached));
}

enum sequel { THEN_NOTHING, THEN_FINISH, THEN_OUTPUTS };

/* False on every rank if it failed on any. */
static bool run_slice(dohs_sim *sim, double until, enum sequel sequel)
{
    bool finishes = sequel == THEN_FINISH;
    uint64_t started = clock_nanoseconds();
    if (sim->state == SIM_LOADED && !team_assemble(sim))
        return false;
    sim->plan.until = sim->outcome.report.has_stopped ? DOHS_NEVER : until;
    sim->plan.with_outputs = sequel == THEN_OUTPUTS && sim->plan.until < DOHS_NEVER;
    sim->plan.finishes = finishes;
    run_nodes(sim);
    sim->wall_seconds += 1e-9 * (double)(clock_nanoseconds() - started);
    complete_report(sim);
    const struct node *first = sim->team.nodes[0];
    if (first->id == 0 && sim->load_output && finishes && first->ending != ENDING_INTERRUPTED &&
        !first->is_abandoned && sim->error.status == DOHS_OK)
        load_write(&sim->model, &sim->outcome.load, sim->load_output, &sim->error);
    if (!first->is_abandoned && sim->error.status == DOHS_OK)
        summarise(sim, finishes && first->ending != ENDING_INTERRUPTED);
    return sim_agree(sim) && (!sim->link || share_outcome(sim)) && accounts_share(sim);
}

/* Time counts from the first slice that can run an event, so that init and resuming cost no deadline. */
static bool start_clock(dohs_sim *sim, double until)
{
    struct pace *pace = &sim->plan.pace;
    if (pace->speed == 0 || pace->is_anchored || until == 0)
        return true;
    if (!sim_start(sim))
        return false;
    pace_anchor(pace, stamp_time(sim->team.nodes[0]->frontier));
    return true;
}

static dohs_status run(dohs_sim *sim, double until, enum sequel sequel)
{
    if (!sim_enter(sim, SIM_PAUSED))
        return sim->error.status;
    until += 0.0; /* -0 would sort after every time */
    check_until(sim, until);
    sim_matches_rank_0(sim, hash_word(hash_word(time_bits(until), sequel), time_bits(sim->plan.pace.speed)),
                       "another end time or speed");
    if (!sim_agree(sim) || !start_clock(sim, until))
        return sim->error.status;
    if (!run_slice(sim, until, sequel)) {
        sim_fail(sim);
        return sim->error.status;
    }
    bool is_interrupted = sim->team.nodes[0]->ending == ENDING_INTERRUPTED;
    sim->state = sequel == THEN_FINISH && !is_interrupted ? SIM_FINISHED : SIM_PAUSED;
    if (is_interrupted) {
        atomic_store_explicit(&sim->is_interrupted, false, memory_order_relaxed);
        error_set(&sim->error, DOHS_INTERRUPTED, "the run was interrupted");
    }
    return sim->error.status;
}

dohs_status dohs_sim_run(dohs_sim *sim, double until)
{
    return run(sim, until, THEN_FINISH);
}

dohs_status dohs_sim_advance(dohs_sim *sim, double until)
{
    return run(sim, until, THEN_NOTHING);
}

dohs_status dohs_sim_compute_output(dohs_sim *sim, double time)
{
    return run(sim, time, THEN_OUTPUTS);
}

void dohs_sim_interrupt(dohs_sim *sim)
{
    atomic_store_explicit(&sim->is_interrupted, true, memory_order_relaxed);
}

/* A slice to time 0 has always reached its end before an interruption can count. */
bool sim_start(dohs_sim *sim)
{
    return sim->state > SIM_LOADED || dohs_sim_advance(sim, 0) == DOHS_OK;
}

bool sim_take_stock(dohs_sim *sim)
{
    if (!run_slice(sim, stamp_time(sim->team.nodes[0]->frontier), THEN_NOTHING)) {
        sim_fail(sim);
        return false;
    }
    sim->state = SIM_PAUSED;
    return true;
}

void sim_fail(dohs_sim *sim)
{
    sim->state = SIM_FAILED;
    team_dismiss(&sim->team, &sim->plan);
}

void sim_guard(dohs_sim *sim, void (*work)(dohs_sim *sim, void *argument), void *argument)
{
    jmp_buf exhausted;
    struct node **nodes = sim->team.nodes;
    for (uint32_t i = 0; i < sim->plan.threads; i++)
        nodes[i]->controller->shard.ctx.pool.exhausted = &exhausted;
    if (_setjmp(exhausted))
        error_no_memory(&sim->error);
    else
        work(sim, argument);
    for (uint32_t i = 0; i < sim->plan.threads; i++)
        nodes[i]->controller->shard.ctx.pool.exhausted = &nodes[i]->exhausted;
}
