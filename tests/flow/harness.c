#include "harness.h"

#include <stdio.h>
#include <string.h>

static const struct run *present; /* a build function takes no argument of its own */

static void build(dohs_component *root)
{
    struct bench bench = {root, dohs_flow_begin(root, &present->options), present->user};
    present->describe(&bench);
    dohs_flow_end(bench.flow);
}

static int keep_line(void *stream, double time, const char *path, const char *text)
{
    return fprintf(stream, "%.17g %s %s\n", time, path, text) < 0;
}

struct outcome run_network(struct run run)
{
    static const dohs_model model = {DOHS_ABI_VERSION, sizeof(dohs_atomic), "network", build};
    struct outcome outcome = {.sim = dohs_sim_create()};
    size_t size = 0;
    FILE *stream = open_memstream(&outcome.log, &size);
    UNIT_REQUIRE(outcome.sim && stream);
    dohs_sim_on_log(outcome.sim, keep_line, stream);
    dohs_sim_set_check(outcome.sim, run.checks);
    dohs_sim_set_max_steps(outcome.sim, 1000000);
    if (run.controller) {
        dohs_sim_set_threads(outcome.sim, 3);
        dohs_sim_set_partition(outcome.sim, "scatter");
        UNIT_REQUIRE(dohs_sim_set_controllers(outcome.sim, run.controller) == DOHS_OK);
    }
    present = &run;
    outcome.status = dohs_sim_load_model(outcome.sim, &model);
    present = NULL;
    if (outcome.status == DOHS_OK)
        outcome.status = dohs_sim_run(outcome.sim, run.until > 0 ? run.until : DOHS_NEVER);
    UNIT_REQUIRE(fclose(stream) == 0);
    return outcome;
}

void outcome_free(struct outcome *outcome)
{
    dohs_sim_destroy(outcome->sim);
    free(outcome->log);
}

double statistic(const struct outcome *outcome, const char *name)
{
    const dohs_statistic *found;
    for (size_t i = 0; (found = dohs_sim_statistic(outcome->sim, i)); i++)
        if (!strcmp(found->name, name))
            return found->value;
    return NAN;
}

static void judge(struct outcome *outcome, bool passed)
{
    CU_ASSERT(passed);
    if (!passed)
        (void)fprintf(stderr, "%s%s\n", outcome->log, outcome->status ? dohs_sim_error(outcome->sim) : "");
    outcome_free(outcome);
}

void expect_log(struct run run, const char *log)
{
    run.checks = true;
    struct outcome outcome = run_network(run);
    judge(&outcome, outcome.status == DOHS_OK && !strcmp(outcome.log, log));
}

void expect_failure(struct run run, dohs_status status, const char *reason)
{
    struct outcome outcome = run_network(run);
    judge(&outcome, outcome.status == status && strstr(dohs_sim_error(outcome.sim), reason));
}

dohs_flow_part *source(const struct bench *bench, const char *name, double start, uint32_t batch,
                       uint32_t type)
{
    dohs_flow_entry entry = {.start = start, .arrivals = 1, .batch = batch, .type = type};
    return dohs_flow_add_entry(bench->flow, NULL, &entry, "%s", name);
}

dohs_flow_part *queue(const struct bench *bench, const char *name, uint32_t capacity)
{
    return dohs_flow_add_queue(bench->flow, NULL, &(dohs_flow_queue){.capacity = capacity}, "%s", name);
}

dohs_flow_part *station(const struct bench *bench, const char *name, double time)
{
    return dohs_flow_add_workstation(bench->flow, NULL, &(dohs_flow_workstation){.time.a = time}, "%s", name);
}

static void log_type(dohs_ctx *ctx, dohs_flow_entity *entity)
{
    dohs_log(ctx, "%u", entity->type);
}

dohs_flow_part *sink(const struct bench *bench, const char *name)
{
    return dohs_flow_add_exit(bench->flow, NULL, &(dohs_flow_exit){.hooks.enter = log_type}, "%s", name);
}

dohs_flow_part *ranked(const struct bench *bench, dohs_flow_part *from, dohs_flow_part *to, uint32_t priority)
{
    dohs_flow_connect(bench->flow, from, to, &(dohs_flow_link){.priority = priority});
    return to;
}

dohs_flow_part *then(const struct bench *bench, dohs_flow_part *from, dohs_flow_part *to)
{
    return ranked(bench, from, to, 0);
}
