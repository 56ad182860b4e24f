/* A run on one rank: complete the plan, start the nodes, and share the outcome. Ranks agree on success after
 * each part, so that none is left waiting for one that gave up. */
#include "base/clock.h"
#include "kernel/crew.h"
#include "kernel/partition.h"
#include "kernel/sim.h"
#include "net/exchange.h"

#include <stdlib.h>

enum { DEFAULT_MEMORY_PER_NODE = 64 << 20 };

struct run {
    dohs_sim *sim;
    uint32_t rank;
    struct placement *placement;
    bool is_pinned;
    uint32_t *node_of;
    struct exchange *exchange;
    struct node **nodes;
};

static void *allocate(dohs_sim *sim, size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    if (!memory)
        error_no_memory(&sim->error);
    return memory;
}

static bool choose_threads(struct run *run)
{
    dohs_sim *sim = run->sim;
    struct plan *plan = &sim->plan;
    plan->threads = sim->threads;
    if (plan->ranks == 1 && plan->threads == 1)
        return true;
    struct seat mine, *seats = allocate(sim, plan->ranks, sizeof *seats);
    run->placement = placement_create(&mine, &sim->error);
    if (sim_agree(sim) && seats) {
        if (sim->link)
            sim->link->gather_all(sim->link, &mine, sizeof mine, seats);
        else
            seats[0] = mine;
        if (plan->threads == DOHS_ALL_CORES)
            plan->threads = placement_share(seats, plan->ranks);
        run->is_pinned = plan->ranks * plan->threads > 1 &&
                         placement_plan(run->placement, seats, plan->ranks, run->rank, plan->threads);
    }
    free(seats);
    return sim->error.status == DOHS_OK;
}

/* Ranks that differ, as with a stale shared object on one host, would wait for each other for ever. */
static bool check_ranks_match(dohs_sim *sim)
{
    const struct plan *plan = &sim->plan;
    const uint64_t settings[] = {plan->seed, time_bits(plan->until), plan->max_steps, plan->threads,
                                 sim->load_output != NULL};
    uint64_t mine = hash_bytes(model_fingerprint(&sim->model), settings, sizeof settings), first = mine;
    sim->link->broadcast(sim->link, 0, &first, sizeof first);
    return mine == first ||
           error_set(&sim->error, DOHS_USAGE,
                     "rank %u has another model, or other parameters or settings, than rank 0",
                     sim->link->rank);
}

static bool check_layout(dohs_sim *sim)
{
    struct plan *plan = &sim->plan;
    uint32_t nodes = plan->ranks * plan->threads;
    if (sim->link && !check_ranks_match(sim))
        return false;
    if (sim->link && plan->threads > 1 && !sim->link->allows_threads)
        return error_set(&sim->error, DOHS_USAGE,
                         "several threads per rank need MPI_THREAD_FUNNELED: start MPI with MPI_Init_thread");
    if (!plan->controller_count)
        plan->controllers[plan->controller_count++] =
            nodes == 1 ? &sequential_controller : &time_warp_controller;
    for (uint32_t i = 0; i < plan->controller_count && nodes > 1; i++)
        if (plan->controllers[i]->runs_alone)
            return error_set(&sim->error, DOHS_USAGE, "the %s controller runs on one node, but there are %u",
                             plan->controllers[i]->name, nodes);
    plan->memory = sim->memory ? sim->memory / plan->threads : DEFAULT_MEMORY_PER_NODE;
    plan->measures_load = sim->load_output != NULL;
    return true;
}

static void partition(struct run *run)
{
    dohs_sim *sim = run->sim;
    struct partition_request request = {sim->partition ? sim->partition : "auto", sim->load_input,
                                        sim->plan.ranks, sim->plan.threads};
    if (sim->load_output && !load_check_path(sim->load_output, &sim->error))
        return;
    if (partition_model(&sim->model, &request, run->node_of, &sim->error) && sim->partition_output)
        partition_write(&sim->model, run->node_of, sim->partition_output, &sim->error);
}

static void create_nodes(struct run *run)
{
    dohs_sim *sim = run->sim;
    struct plan *plan = &sim->plan;
    plan->directory =
        (struct directory){.model = &sim->model,
                           .node_of = plan->ranks * plan->threads > 1 ? run->node_of : NULL,
                           .simulator_of = allocate(sim, sim->model.atomics, sizeof(struct p_simulator *))};
    run->nodes = allocate(sim, plan->threads, sizeof(struct node *));
    run->exchange = exchange_create(plan->threads, sim->link);
    bool has_memory = run->nodes && run->exchange;
    for (uint32_t i = 0; has_memory && i < plan->threads; i++) {
        run->nodes[i] = node_create(plan, run->rank * plan->threads + i, exchange_transport(run->exchange, i),
                                    &sim->outcome);
        has_memory = run->nodes[i];
    }
    if (!has_memory)
        error_no_memory(&sim->error);
}

static bool prepare(struct run *run)
{
    dohs_sim *sim = run->sim;
    if (!choose_threads(run))
        return false;
    if (check_layout(sim) && (run->node_of = allocate(sim, sim->model.atomics, sizeof *run->node_of))) {
        create_nodes(run);
        if (run->rank == 0 && sim->error.status == DOHS_OK)
            partition(run);
    }
    if (!sim_agree(sim))
        return false;
    if (sim->link)
        sim->link->broadcast(sim->link, 0, run->node_of, sim->model.atomics * sizeof *run->node_of);
    return true;
}

static void run_nodes(struct run *run)
{
    dohs_sim *sim = run->sim;
    sim->state = SIM_RUNNING;
    crew_run(run->nodes, sim->plan.threads, run->is_pinned ? run->placement : NULL);
    sim->error.status = DOHS_OK; /* a call that a callback made out of turn does not fail the run */
    for (uint32_t i = 0; i < sim->plan.threads && sim->error.status == DOHS_OK; i++)
        sim->error = run->nodes[i]->error;
    dohs_report *report = &sim->outcome.report;
    report->ranks = sim->plan.ranks;
    report->threads = sim->plan.threads;
    report->atomics = sim->model.atomics;
    report->end_time = run->nodes[0]->scribe.end_time;
    report->gvt_rounds = run->nodes[0]->gvt.round;
    if (!sim->plan.measures_time)
        report->seconds = (dohs_timing){0};
    if (run->rank == 0 && sim->load_output && !run->nodes[0]->is_abandoned && sim->error.status == DOHS_OK)
        load_write(&sim->model, &sim->outcome.load, sim->load_output, &sim->error);
}

static void dismantle(struct run *run)
{
    struct plan *plan = &run->sim->plan;
    for (uint32_t i = 0; run->nodes && i < plan->threads; i++)
        node_destroy(run->nodes[i]);
    free(run->nodes);
    exchange_destroy(run->exchange);
    free(plan->directory.simulator_of);
    free(run->node_of);
    placement_destroy(run->placement);
}

static bool share_outcome(dohs_sim *sim)
{
    struct outcome *outcome = &sim->outcome;
    struct link *link = sim->link;
    link->broadcast(link, 0, &outcome->report, sizeof outcome->report);
    link->broadcast(link, 0, &outcome->statistic_count, sizeof outcome->statistic_count);
    size_t size = outcome->statistic_count * sizeof *outcome->statistics;
    if (link->rank != 0 && size && !(outcome->statistics = pool_try(&outcome->pool, size)))
        error_no_memory(&sim->error);
    if (!sim_agree(sim))
        return false;
    link->broadcast(link, 0, outcome->statistics, size);
    return true;
}

dohs_status dohs_sim_run(dohs_sim *sim, double until)
{
    if (sim_enter(sim, SIM_LOADED) && sim->state == SIM_EMPTY)
        error_set(&sim->error, DOHS_USAGE, "no model is loaded");
    if (!(until >= 0))
        error_set(&sim->error, DOHS_USAGE, "the end time must be 0 or more, not %g", until);
    if (sim->error.status != DOHS_OK)
        return sim->error.status;
    uint64_t started = clock_nanoseconds();
    struct run run = {.sim = sim, .rank = sim->link ? sim->link->rank : 0};
    sim->plan.ranks = sim->link ? sim->link->ranks : 1;
    sim->plan.until = fabs(until); /* -0 would sort after every time */
    if (prepare(&run))
        run_nodes(&run);
    dismantle(&run);
    sim->outcome.report.wall_seconds = 1e-9 * (double)(clock_nanoseconds() - started);
    sim->state = sim_agree(sim) && (!sim->link || share_outcome(sim)) ? SIM_FINISHED : SIM_FAILED;
    if (sim->state == SIM_FINISHED)
        outcome_complete(&sim->outcome);
    return sim->error.status;
}
