/* Ranks agree on success after each part, so that none is left waiting for one that gave up. */
#include "kernel/team.h"

#include "devs/promise.h"
#include "kernel/check/check.h"
#include "kernel/partition.h"
#include "kernel/sim.h"

#include <stdlib.h>

enum { DEFAULT_MEMORY_PER_NODE = 64 << 20 };

static void *allocate(dohs_sim *sim, size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    if (!memory)
        error_no_memory(&sim->error);
    return memory;
}

static bool choose_threads(dohs_sim *sim)
{
    struct team *team = &sim->team;
    struct plan *plan = &sim->plan;
    plan->threads = sim->threads;
    if (plan->ranks == 1 && plan->threads == 1)
        return true;
    struct seat mine, *seats = allocate(sim, plan->ranks, sizeof *seats);
    team->placement = placement_create(&mine, &sim->error);
    if (sim_agree(sim) && seats) {
        if (sim->link)
            sim->link->gather_all(sim->link, &mine, sizeof mine, seats);
        else
            seats[0] = mine;
        if (plan->threads == DOHS_ALL_CORES)
            plan->threads = placement_share(seats, plan->ranks);
        team->is_pinned = plan->ranks * plan->threads > 1 &&
                          placement_plan(team->placement, seats, plan->ranks, team->rank, plan->threads);
    }
    free(seats);
    return sim->error.status == DOHS_OK;
}

/* Ranks that differ, as with a stale shared object on one host, would wait for each other for ever. */
static bool check_ranks_match(dohs_sim *sim)
{
    const struct plan *plan = &sim->plan;
    const uint64_t settings[] = {plan->seed,
                                 plan->max_steps,
                                 plan->threads,
                                 sim->load_output != NULL,
                                 recorder_fingerprint(&sim->recorder, &sim->model),
                                 promises_fingerprint(&sim->model)};
    return sim_matches_rank_0(sim, hash_bytes(model_fingerprint(&sim->model), settings, sizeof settings),
                              "another model, or other parameters or settings,");
}

static const struct controller_type *default_controller(uint32_t nodes)
{
    return nodes == 1 ? &sequential_controller : &time_warp_controller;
}

static bool check_company(dohs_sim *sim, const struct controller_type *type)
{
    uint32_t nodes = sim->plan.ranks * sim->plan.threads;
    return nodes == 1 || !type->runs_alone ||
           error_set(&sim->error, DOHS_USAGE, "the %s controller runs on one node, but there are %u",
                     type->name, nodes);
}

/* A list of controllers wins over a partition file. */
static bool settle_controllers(dohs_sim *sim)
{
    struct plan *plan = &sim->plan;
    uint32_t nodes = plan->ranks * plan->threads;
    sim->team.controller_of = allocate(sim, nodes, sizeof *sim->team.controller_of);
    if (!plan->controller_count) {
        plan->controllers[plan->controller_count++] = default_controller(nodes);
        plan->controller_of = sim->team.controller_of;
    }
    for (uint32_t i = 0; i < plan->controller_count; i++)
        check_company(sim, plan->controllers[i]);
    return sim->error.status == DOHS_OK;
}

static bool check_layout(dohs_sim *sim)
{
    struct plan *plan = &sim->plan;
    if (sim->link && !check_ranks_match(sim))
        return false;
    if (sim->link && plan->threads > 1 && !sim->link->allows_threads)
        return error_set(&sim->error, DOHS_USAGE,
                         "several threads per rank need MPI_THREAD_FUNNELED: start MPI with MPI_Init_thread");
    plan->memory = sim->memory ? sim->memory / plan->threads : DEFAULT_MEMORY_PER_NODE;
    plan->measures_load = sim->load_output != NULL;
    return settle_controllers(sim);
}

/* Default controllers are left out, so that the file still suits another number of nodes. */
static void save_partition(dohs_sim *sim)
{
    uint32_t nodes = sim->plan.ranks * sim->plan.threads;
    const char **names = allocate(sim, nodes, sizeof *names);
    if (!names)
        return;
    bool are_default = true;
    for (uint32_t node = 0; node < nodes; node++) {
        names[node] = plan_controller(&sim->plan, node)->name;
        are_default &= plan_controller(&sim->plan, node) == default_controller(nodes);
    }
    partition_write(&sim->model, sim->team.node_of, names, are_default ? 0 : nodes, sim->partition_output,
                    &sim->error);
    free(names);
}

static void partition(dohs_sim *sim)
{
    struct team *team = &sim->team;
    struct partition_request request = {sim->partition ? sim->partition : "auto", sim->load_input,
                                        sim->plan.ranks, sim->plan.threads, team->controller_of};
    if (sim->load_output && !load_check_path(sim->load_output, &sim->error))
        return;
    bool is_sound = partition_model(&sim->model, &request, team->node_of, &sim->error);
    for (uint32_t node = 0; is_sound && node < request.ranks * request.threads; node++)
        is_sound = check_company(sim, plan_controller(&sim->plan, node));
    if (is_sound && sim->partition_output)
        save_partition(sim);
}

static void create_nodes(dohs_sim *sim)
{
    struct team *team = &sim->team;
    struct plan *plan = &sim->plan;
    plan->directory =
        (struct directory){.model = &sim->model,
                           .node_of = plan->ranks * plan->threads > 1 ? team->node_of : NULL,
                           .simulator_of = allocate(sim, sim->model.atomics, sizeof(struct p_simulator *))};
    team->nodes = allocate(sim, plan->threads, sizeof(struct node *));
    team->exchange = exchange_create(plan->threads, sim->link);
    bool has_memory = team->nodes && team->exchange;
    for (uint32_t i = 0; has_memory && i < plan->threads; i++) {
        team->nodes[i] = node_create(plan, team->rank * plan->threads + i,
                                     exchange_transport(team->exchange, i), &sim->outcome);
        has_memory = team->nodes[i];
    }
    if (!has_memory)
        error_no_memory(&sim->error);
}

bool team_assemble(dohs_sim *sim)
{
    struct team *team = &sim->team;
    team->rank = sim->link ? sim->link->rank : 0;
    sim->plan.ranks = sim->link ? sim->link->ranks : 1;
    if (!choose_threads(sim))
        return false;
    if (check_layout(sim) && (team->node_of = allocate(sim, sim->model.atomics, sizeof *team->node_of))) {
        if (recorder_start(&sim->recorder, &sim->model, &sim->error) && sim->checks)
            check_wrap_model(&sim->model, &sim->error);
        if (team->rank == 0 && sim->error.status == DOHS_OK)
            partition(sim);
    }
    if (!sim_agree(sim))
        return false;
    if (sim->link) {
        size_t nodes = (size_t)sim->plan.ranks * sim->plan.threads;
        sim->link->broadcast(sim->link, 0, team->node_of, sim->model.atomics * sizeof *team->node_of);
        sim->link->broadcast(sim->link, 0, team->controller_of, nodes * sizeof *team->controller_of);
    }
    create_nodes(sim);
    return sim_agree(sim);
}

void team_dismiss(struct team *team, struct plan *plan)
{
    for (uint32_t i = 0; team->nodes && i < plan->threads; i++)
        node_destroy(team->nodes[i]);
    free(team->nodes);
    exchange_destroy(team->exchange);
    free(plan->directory.simulator_of);
    plan->directory = (struct directory){0};
    free(team->node_of);
    free(team->controller_of);
    plan->controller_of = NULL;
    placement_destroy(team->placement);
    *team = (struct team){0};
}

struct node *team_node_of(const struct team *team, const struct plan *plan, uint32_t id)
{
    uint32_t node = team->node_of[id];
    return node / plan->threads == team->rank ? team->nodes[node % plan->threads] : NULL;
}
