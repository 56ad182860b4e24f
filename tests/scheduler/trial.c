#include "trial.h"

#include "kernel/sim.h"
#include "network.h"
#include "protocols.h"
#include "world.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

extern const dohs_model chaos_model, dohs_exported_model; /* the second is the conformance cases' tangle */

enum { MOST_INPUTS = 6, MOST_SAVES = 5 };

/* What both runs are asked to do. */
struct task {
    uint64_t seed, max_steps;
    const char *checkpoint;
    bool is_tangle, has_parts, is_traced;
    double until, warmup, sample;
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
    task.warmup = world_below(3) ? 0 : (double)world_below(40) / 4;
    task.sample = world_below(3) ? 0 : world_below(20) ? (double)(1 + world_below(20)) / 4 : 1e-3;
    task.has_parts = world_below(4) == 0;
    task.is_traced = world_below(20) == 0;
    return task;
}

static int write_line(void *file, double time, const char *path, const char *text)
{
    if (world.pace && world.pace->is_anchored && time > pace_time_at(world.pace, world.clock))
        world.problem = "a line came before it was due";
    return fprintf(file, "%a %s %s\n", time, path, text) < 0;
}

static int write_output(void *file, double time, const char *port, const void *data, size_t size)
{
    return fprintf(file, "%a -> %s %" PRIx64 "\n", time, port, hash_bytes(0, data, size)) < 0;
}

static void write_statistic(FILE *file, const dohs_statistic *shown)
{
    uint64_t details = hash_bytes(0, shown->bins, shown->bin_count * sizeof *shown->bins);
    details = hash_bytes(details, shown->points, shown->point_count * sizeof *shown->points);
    (void)fprintf(file, "%s %" PRIu64 " %a %a %a %a %a %a %" PRIx64 "\n", shown->name, shown->count,
                  shown->mean, shown->deviation, shown->min, shown->max, shown->value, shown->total, details);
    for (size_t i = 0; i < shown->part_count; i++)
        write_statistic(file, dohs_statistic_part(shown, i));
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
        write_statistic(file, shown);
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
    dohs_sim_set_warmup(sim, task->warmup);
    dohs_sim_set_sample(sim, task->sample);
    if (task->has_parts)
        dohs_sim_set_per_component(sim, "*");
    if (task->is_traced)
        dohs_sim_set_trace(sim, "*");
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

static uint64_t read_clock(void *user)
{
    (void)user;
    return world.clock += world_below(50000);
}

static void never_sleep(void *user, uint64_t then)
{
    (void)user, (void)then;
}

static void lay_out(dohs_sim *sim, const struct task *task, struct coverage *coverage)
{
    unsigned nodes = 1 + (unsigned)world_below(world_below(2) ? 3 : MOST_NODES);
    dohs_sim_set_threads(sim, nodes);
    protocols_draw(sim, nodes);
    if (world_below(2)) {
        dohs_sim_set_memory(sim, (uint64_t)nodes << world_below(18));
        coverage->capped++;
    }
    world.pace = &sim->plan.pace;
    if (world_below(6) == 0) {
        double slowest = task->until == DOHS_NEVER ? 1e11 : 100; /* some advances are 1e9 */
        dohs_sim_set_realtime(sim, slowest * (double)(1 << world_below(10)));
        dohs_sim_set_clock(sim, &(dohs_clock){read_clock, never_sleep, NULL});
        coverage->paced++;
    }
    world.pestered = world_below(3) == 0 ? sim : NULL;
}

/* The run on random layouts, whose simulation is replaced at each resume. */
struct journey {
    const struct task *task;
    FILE *file;
    struct coverage *coverage;
    dohs_sim *sim;
    unsigned saves_left;
};

static dohs_status resume(struct journey *journey)
{
    dohs_report saved = *dohs_sim_report(journey->sim);
    journey->coverage->resumes++;
    journey->coverage->resumes_within_instants +=
        (uint64_t)journey->sim->team.nodes[0]->frontier > FIRST_PHASE;
    protocols_review(journey->sim, journey->coverage);
    dohs_sim_destroy(journey->sim);
    journey->sim = load(journey->task, journey->file);
    lay_out(journey->sim, journey->task, journey->coverage);
    dohs_status status = dohs_sim_resume(journey->sim, journey->task->checkpoint);
    const dohs_report *report = dohs_sim_report(journey->sim);
    if (report && (report->transitions != saved.transitions || report->messages != saved.messages ||
                   report->end_time != saved.end_time || report->has_stopped != saved.has_stopped))
        world.problem = "the report differs after a resume";
    return status;
}

/* At a pause: perhaps saves, and then goes on either as it is or from the checkpoint. */
static dohs_status rest(struct journey *journey)
{
    if (!journey->saves_left || world_below(2))
        return DOHS_OK;
    journey->saves_left--;
    journey->coverage->saves++;
    dohs_status status = dohs_sim_save(journey->sim, journey->task->checkpoint, NULL, 0);
    return status == DOHS_OK && world_below(4) ? resume(journey) : status;
}

static dohs_status run_to(struct journey *journey, double until, bool finishes)
{
    for (;;) {
        dohs_status status = (finishes ? dohs_sim_run : dohs_sim_advance)(journey->sim, until);
        if (status != DOHS_INTERRUPTED)
            return status == DOHS_OK && !finishes ? rest(journey) : status;
        journey->coverage->interruptions++;
        if ((status = rest(journey)) != DOHS_OK)
            return status;
    }
}

static dohs_status travel(struct journey *journey)
{
    const struct task *task = journey->task;
    dohs_status status = world_below(8) ? DOHS_OK : rest(journey);
    for (size_t i = 0; i < task->input_count && status == DOHS_OK; i++) {
        if (world_below(2) && task->input_times[i] <= task->until)
            status = run_to(journey, task->input_times[i], false);
        if (status == DOHS_OK)
            status = inject(journey->sim, task, i);
    }
    double midway =
        (task->input_count ? task->input_times[task->input_count - 1] : 0) + (double)world_below(40) / 4;
    if (status == DOHS_OK && world_below(2) && midway <= task->until && task->until != DOHS_NEVER)
        status = run_to(journey, midway, false);
    if (status == DOHS_OK && world_below(4) == 0)
        status = run_to(journey, task->until, false);
    return status == DOHS_OK ? run_to(journey, task->until, true) : status;
}

/* In slices, through checkpoints, with some input given only just in time. False if memory ran out. */
static bool run_awkwardly(const struct task *task, FILE *file, struct coverage *coverage)
{
    struct journey journey = {task, file, coverage, load(task, file), (unsigned)world_below(MOST_SAVES + 1)};
    lay_out(journey.sim, task, coverage);
    world.starves = world_below(20) == 0;
    dohs_status status = travel(&journey);
    dohs_sim *sim = journey.sim;
    bool was_starved = world.starves && status == DOHS_FAILED && strstr(dohs_sim_error(sim), "out of memory");
    if (!was_starved)
        write_ending(file, sim, status);
    const dohs_report *report = dohs_sim_report(sim);
    protocols_review(sim, coverage);
    coverage->transitions += report ? report->transitions : 0;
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

const char *trial_run(uint64_t seed, const char *checkpoint, struct coverage *coverage)
{
    world = (struct world){.random = random_stream(seed, 0)};
    struct task task = draw_task(seed);
    task.checkpoint = checkpoint;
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
