#include "trial.h"

#include "kernel/node.h"
#include "kernel/sim.h"
#include "network.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

extern const dohs_model chaos_model, dohs_exported_model; /* the second is the conformance cases' tangle */

enum { PATIENCE = 1000 * 1000 }; /* steps in which GVT must move */

struct transcript {
    FILE *file;
    char *text;
    size_t size;
};

struct trial {
    struct random random;
    dohs_sim *sim;
    struct plan plan;
    uint32_t *node_of;
    struct network network;
    struct node *nodes[MOST_NODES];
    struct outcome outcome;
    struct transcript expected, actual;
};

static uint64_t below(struct trial *trial, uint64_t bound)
{
    return random_below(&trial->random, bound);
}

static int write_line(void *file, double time, const char *path, const char *text)
{
    return fprintf(file, "%a %s %s\n", time, path, text) < 0;
}

static void write_ending(FILE *file, const struct error *error, const struct outcome *outcome,
                         double end_time)
{
    if (error->status != DOHS_OK) {
        (void)fprintf(file, "failed: %s\n", error->text);
        return;
    }
    (void)fprintf(file, "%a %" PRIu64 " %" PRIu64 "\n", end_time, outcome->report.transitions,
                  outcome->report.messages);
    for (size_t i = 0; i < outcome->statistic_count; i++) {
        const dohs_statistic *shown = &outcome->statistics[i].shown;
        (void)fprintf(file, "%s %" PRIu64 " %a %a %a %a\n", shown->name, shown->count, shown->mean,
                      shown->deviation, shown->min, shown->max);
    }
}

static bool run_sequentially(struct trial *trial, uint64_t seed)
{
    dohs_sim *sim = trial->sim;
    bool is_tangle = below(trial, 4) == 0;
    char shape[32];
    (void)snprintf(shape, sizeof shape, "%" PRIu64, seed % INT64_MAX);
    dohs_sim_set_param(sim, "shape", shape);
    if (is_tangle)
        dohs_sim_set_param(sim, "trace", "1");
    dohs_sim_set_seed(sim, seed);
    if (below(trial, 10) == 0)
        dohs_sim_set_max_steps(sim, 1 + below(trial, 12));
    dohs_sim_on_log(sim, write_line, trial->expected.file);
    if (dohs_sim_load_model(sim, is_tangle ? &dohs_exported_model : &chaos_model) != DOHS_OK)
        return false;
    dohs_sim_run(sim, is_tangle || below(trial, 2) ? (double)below(trial, is_tangle ? 20 : 100) : DOHS_NEVER);
    write_ending(trial->expected.file, &sim->error, &sim->outcome, sim->outcome.report.end_time);
    return true;
}

static bool lay_out(struct trial *trial)
{
    uint32_t atomics = trial->sim->model.atomics,
             nodes = 1 + (uint32_t)below(trial, below(trial, 2) ? 3 : MOST_NODES);
    struct plan *plan = &trial->plan;
    *plan = trial->sim->plan;
    plan->threads = nodes;
    plan->controllers[0] = &time_warp_controller;
    plan->memory = below(trial, 2) ? plan->memory : (size_t)1 << below(trial, 18);
    plan->log_user = trial->actual.file;
    plan->directory.node_of = trial->node_of = calloc(atomics + 1, sizeof *trial->node_of);
    plan->directory.simulator_of = calloc(atomics + 1, sizeof(struct p_simulator *));
    if (!trial->node_of || !plan->directory.simulator_of)
        return false;
    uint64_t run_length = 1 + below(trial, 6);
    for (uint32_t id = 0; id < atomics; id++)
        trial->node_of[id] =
            id && below(trial, run_length) ? trial->node_of[id - 1] : (uint32_t)below(trial, nodes);
    network_init(&trial->network, nodes, &trial->random);
    if (below(trial, 20) == 0)
        trial->network.blanks_left = below(trial, 300);
    for (uint32_t i = 0; i < nodes; i++)
        if (!(trial->nodes[i] = node_create(plan, i, &trial->network.ports[i].transport, &trial->outcome)))
            return false;
    return true;
}

/* Steps random nodes a few times each, and now and then stalls one. False on a hang. */
static bool interleave(struct trial *trial)
{
    uint32_t nodes = trial->plan.threads, done = 0;
    uint64_t stalled_until[MOST_NODES] = {0}, deadline = PATIENCE,
             longest_turn = UINT64_C(1) << below(trial, 5);
    for (uint64_t time = 0; done != (1U << nodes) - 1; time++) {
        uint32_t i = (uint32_t)below(trial, nodes);
        if (below(trial, 200) == 0)
            stalled_until[i] = time + below(trial, 100);
        stamp before = trial->nodes[i]->gvt.value;
        for (uint64_t steps = 1 + below(trial, longest_turn); time >= stalled_until[i] && steps > 0; steps--)
            done |= (uint32_t)(node_step(trial->nodes[i]) == STEP_DONE) << i;
        if (trial->nodes[i]->gvt.value != before)
            deadline = time + PATIENCE;
        if (time > deadline)
            return false;
    }
    return true;
}

static const char *compare(struct trial *trial, struct coverage *coverage)
{
    const struct node *first = trial->nodes[0];
    bool was_starved = first->is_abandoned;
    outcome_complete(&trial->outcome);
    if (!was_starved)
        write_ending(trial->actual.file, &first->error, &trial->outcome, first->scribe.end_time);
    if (fflush(trial->expected.file) != 0 || fflush(trial->actual.file) != 0)
        return "the transcripts could not be written";
    coverage->transitions += trial->outcome.report.transitions;
    coverage->rolled_back += trial->outcome.report.rolled_back;
    coverage->anti_messages += trial->outcome.report.anti_messages;
    coverage->failed += !was_starved && first->error.status != DOHS_OK;
    coverage->starved += was_starved;
    coverage->capped += trial->plan.memory != trial->sim->plan.memory;
    if (trial->network.batches_out)
        return "a batch was lost";
    /* A run that memory cut short must still have printed a true beginning. */
    if (trial->actual.size > trial->expected.size ||
        (!was_starved && trial->actual.size < trial->expected.size) ||
        memcmp(trial->actual.text, trial->expected.text, trial->actual.size) != 0)
        return "the output differs from the sequential run's";
    return NULL;
}

static void discard(struct transcript *transcript)
{
    if (transcript->file)
        (void)fclose(transcript->file);
    free(transcript->text);
}

const char *trial_run(uint64_t seed, struct coverage *coverage)
{
    struct trial trial = {.random = random_stream(seed, 0), .sim = dohs_sim_create()};
    trial.expected.file = open_memstream(&trial.expected.text, &trial.expected.size);
    trial.actual.file = open_memstream(&trial.actual.text, &trial.actual.size);
    const char *problem = "the trial could not be set up";
    if (trial.sim && trial.expected.file && trial.actual.file && run_sequentially(&trial, seed) &&
        lay_out(&trial))
        problem = interleave(&trial) ? compare(&trial, coverage) : "the run hangs";
    for (size_t i = 0; i < MOST_NODES; i++)
        node_destroy(trial.nodes[i]);
    pool_fini(&trial.outcome.pool);
    free(trial.node_of);
    free(trial.plan.directory.simulator_of);
    dohs_sim_destroy(trial.sim);
    discard(&trial.expected);
    discard(&trial.actual);
    return problem;
}
