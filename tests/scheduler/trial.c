#include "trial.h"

#include "network.h"
#include "world.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

extern const dohs_model chaos_model, dohs_exported_model; /* the second is the conformance cases' tangle */

enum { MOST_INPUTS = 6 };

/* What both runs are asked to do. */
struct task {
    uint64_t seed, max_steps;
    bool is_tangle;
    double until;
    size_t input_count;
    double input_times[MOST_INPUTS]; /* rising */
};

struct transcript {
    FILE *file;
    char *text;
    size_t size;
};

static struct task draw_task(uint64_t seed)
{
    struct task task = {.seed = seed, .until = DOHS_NEVER};
    task.is_tangle = world_below(4) == 0;
    task.max_steps = world_below(10) == 0 ? 1 + world_below(12) : 0;
    if (task.is_tangle || world_below(2))
        task.until = (double)world_below(task.is_tangle ? 20 : 100);
    task.input_count = task.is_tangle ? 0 : world_below(MOST_INPUTS);
    for (size_t i = 0; i < task.input_count; i++)
        task.input_times[i] = (i ? task.input_times[i - 1] : 0) + (double)world_below(16) / 2;
    return task;
}

static int write_line(void *file, double time, const char *path, const char *text)
{
    return fprintf(file, "%a %s %s\n", time, path, text) < 0;
}

static int write_output(void *file, double time, const char *port, const void *data, size_t size)
{
    return fprintf(file, "%a -> %s %" PRIx64 "\n", time, port, hash_bytes(0, data, size)) < 0;
}

static void write_ending(FILE *file, const dohs_sim *sim, dohs_status status)
{
    if (status != DOHS_OK) {
        (void)fprintf(file, "status %d: %s\n", status, dohs_sim_error(sim));
        return;
    }
    const dohs_report *report = dohs_sim_report(sim);
    (void)fprintf(file, "%a %" PRIu64 " %" PRIu64 " %d\n", report->end_time, report->transitions,
                  report->messages, report->has_stopped);
    const dohs_statistic *shown;
    for (size_t i = 0; (shown = dohs_sim_statistic(sim, i)); i++)
        (void)fprintf(file, "%s %" PRIu64 " %a %a %a %a\n", shown->name, shown->count, shown->mean,
                      shown->deviation, shown->min, shown->max);
}

static dohs_sim *load(const struct task *task, FILE *file)
{
    dohs_sim *sim = dohs_sim_create();
    if (!sim)
        abort();
    char shape[32];
    (void)snprintf(shape, sizeof shape, "%" PRIu64, task->seed % INT64_MAX);
    dohs_sim_set_param(sim, "shape", shape);
    if (task->is_tangle)
        dohs_sim_set_param(sim, "trace", "1");
    dohs_sim_set_seed(sim, task->seed);
    if (task->max_steps)
        dohs_sim_set_max_steps(sim, task->max_steps);
    dohs_sim_on_log(sim, write_line, file);
    dohs_sim_on_output(sim, write_output, file);
    if (dohs_sim_load_model(sim, task->is_tangle ? &dohs_exported_model : &chaos_model) != DOHS_OK)
        world.problem = "the model could not be built";
    return sim;
}

/* A model that has stopped refuses input, which would have come too late anyway. */
static dohs_status inject(dohs_sim *sim, const struct task *task, size_t i)
{
    dohs_status status = dohs_sim_inject(sim, task->input_times[i], i % 2 ? "p" : "q", &i, sizeof i);
    return status == DOHS_USAGE && dohs_sim_report(sim)->has_stopped ? DOHS_OK : status;
}

/* On one node, in one slice, with all the input given at the start. */
static void run_plainly(const struct task *task, FILE *file)
{
    dohs_sim *sim = load(task, file);
    dohs_status status = DOHS_OK;
    for (size_t i = 0; i < task->input_count && status == DOHS_OK; i++)
        status = inject(sim, task, i);
    if (status == DOHS_OK)
        status = dohs_sim_run(sim, task->until);
    write_ending(file, sim, status);
    dohs_sim_destroy(sim);
}

static void lay_out(dohs_sim *sim, struct coverage *coverage)
{
    unsigned nodes = 1 + (unsigned)world_below(world_below(2) ? 3 : MOST_NODES);
    dohs_sim_set_threads(sim, nodes);
    dohs_sim_set_controllers(sim, nodes == 1 && world_below(2) ? "sequential" : "time-warp");
    if (world_below(2)) {
        dohs_sim_set_memory(sim, (uint64_t)nodes << world_below(18));
        coverage->capped++;
    }
    world.pestered = world_below(3) == 0 ? sim : NULL;
}

static dohs_status run_to(dohs_sim *sim, double until, bool finishes, struct coverage *coverage)
{
    dohs_status status;
    while ((status = (finishes ? dohs_sim_run : dohs_sim_advance)(sim, until)) == DOHS_INTERRUPTED)
        coverage->interruptions++;
    return status;
}

/* On a random layout, in slices, with some input given only just in time. False if memory ran out. */
static bool run_awkwardly(const struct task *task, FILE *file, struct coverage *coverage)
{
    dohs_sim *sim = load(task, file);
    lay_out(sim, coverage);
    world.starves = world_below(20) == 0;
    dohs_status status = DOHS_OK;
    for (size_t i = 0; i < task->input_count && status == DOHS_OK; i++) {
        if (world_below(2) && task->input_times[i] <= task->until)
            status = run_to(sim, task->input_times[i], false, coverage);
        if (status == DOHS_OK)
            status = inject(sim, task, i);
    }
    if (status == DOHS_OK && world_below(4) == 0)
        status = run_to(sim, task->until, false, coverage);
    if (status == DOHS_OK)
        status = run_to(sim, task->until, true, coverage);
    bool was_starved = world.starves && status == DOHS_FAILED && strstr(dohs_sim_error(sim), "out of memory");
    if (!was_starved)
        write_ending(file, sim, status);
    const dohs_report *report = dohs_sim_report(sim);
    if (report) {
        coverage->transitions += report->transitions;
        coverage->rolled_back += report->rolled_back;
        coverage->anti_messages += report->anti_messages;
    }
    coverage->failed += !report && !was_starved;
    coverage->starved += was_starved;
    dohs_sim_destroy(sim);
    return !was_starved;
}

static void open_transcript(struct transcript *transcript)
{
    if (!(transcript->file = open_memstream(&transcript->text, &transcript->size)))
        abort();
}

const char *trial_run(uint64_t seed, struct coverage *coverage)
{
    world = (struct world){.random = random_stream(seed, 0)};
    struct task task = draw_task(seed);
    struct transcript expected, actual;
    open_transcript(&expected);
    open_transcript(&actual);
    run_plainly(&task, expected.file);
    bool is_whole = run_awkwardly(&task, actual.file, coverage);
    if (fclose(expected.file) != 0 || fclose(actual.file) != 0)
        abort();
    /* A run that memory cut short must still have printed a true beginning. */
    bool matches = (is_whole ? actual.size == expected.size : actual.size <= expected.size) &&
                   memcmp(actual.text, expected.text, actual.size) == 0;
    free(expected.text);
    free(actual.text);
    return world.problem || matches ? world.problem : "the output differs from the sequential run's";
}
