/* The calls that configure a simulation. One that fails changes nothing. */
#include "base/spelling.h"
#include "kernel/sim.h"

#include <stdio.h>
#include <stdlib.h>

dohs_status dohs_sim_set_param(dohs_sim *sim, const char *name, const char *value)
{
    if (!sim_enter(sim, SIM_EMPTY))
        return sim->error.status;
    if (!name || !*name || !value)
        error_set(&sim->error, DOHS_USAGE, "a parameter needs a name and a value");
    else
        model_set_parameter(&sim->model, name, value, &sim->error);
    return sim->error.status;
}

static bool accepts(dohs_sim *sim, const char *what, uint64_t value, uint64_t least, uint64_t most)
{
    return sim_enter(sim, SIM_LOADED) &&
           ((value >= least && value <= most) ||
            error_set(&sim->error, DOHS_USAGE, "%s must be from %ju to %ju, not %ju", what, (uintmax_t)least,
                      (uintmax_t)most, (uintmax_t)value));
}

dohs_status dohs_sim_set_seed(dohs_sim *sim, uint64_t seed)
{
    if (sim_enter(sim, SIM_LOADED))
        sim->plan.seed = seed;
    return sim->error.status;
}

dohs_status dohs_sim_set_threads(dohs_sim *sim, unsigned threads)
{
    if (accepts(sim, "the number of threads", threads == DOHS_ALL_CORES ? 1 : threads, 1, MAX_THREADS))
        sim->threads = threads;
    return sim->error.status;
}

dohs_status dohs_sim_set_memory(dohs_sim *sim, uint64_t bytes)
{
    if (accepts(sim, "the memory cap in bytes", bytes, 1, INT64_MAX))
        sim->memory = bytes;
    return sim->error.status;
}

dohs_status dohs_sim_set_max_steps(dohs_sim *sim, uint64_t steps)
{
    if (accepts(sim, "the most steps in an instant", steps, 1, MAX_STEPS))
        sim->plan.max_steps = (uint32_t)steps;
    return sim->error.status;
}

dohs_status dohs_sim_set_timing(dohs_sim *sim, bool on)
{
    if (sim_enter(sim, SIM_LOADED))
        sim->plan.measures_time = on;
    return sim->error.status;
}

dohs_status dohs_sim_set_check(dohs_sim *sim, bool on)
{
    if (sim_enter(sim, SIM_LOADED))
        sim->checks = on;
    return sim->error.status;
}

static dohs_status set_time(dohs_sim *sim, double *setting, const char *what, double time)
{
    if (!sim_enter(sim, SIM_LOADED))
        return sim->error.status;
    if (time >= 0 && isfinite(time))
        *setting = fabs(time); /* not -0 */
    else
        error_set(&sim->error, DOHS_USAGE, "%s must be finite and 0 or more, not %g", what, time);
    return sim->error.status;
}

dohs_status dohs_sim_set_warmup(dohs_sim *sim, double time)
{
    return set_time(sim, &sim->model.recording.warmup, "the warm-up", time);
}

dohs_status dohs_sim_set_sample(dohs_sim *sim, double interval)
{
    return set_time(sim, &sim->model.recording.interval, "the sampling interval", interval);
}

const struct controller_type *find_controller(const char *name, size_t length, struct error *error)
{
    char typed[MAX_NAME_SIZE + 1], known[ERROR_TEXT_SIZE / 4] = "";
    (void)snprintf(typed, sizeof typed, "%.*s", (int)(length < MAX_NAME_SIZE ? length : MAX_NAME_SIZE), name);
    struct suggestion nearest = {.typed = typed};
    const struct controller_type *type;
    for (size_t i = 0; (type = controller_at(i)); i++) {
        if (strcmp(type->name, typed) == 0)
            return type;
        suggestion_offer(&nearest, type->name);
        (void)snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s", i ? ", " : "",
                       type->name);
    }
    if (nearest.name)
        error_set(error, DOHS_USAGE, "unknown controller '%s'; did you mean '%s'? The controllers are: %s",
                  typed, nearest.name, known);
    else
        error_set(error, DOHS_USAGE, "unknown controller '%s'. The controllers are: %s", typed, known);
    return NULL;
}

dohs_status dohs_sim_set_controllers(dohs_sim *sim, const char *names)
{
    if (!sim_enter(sim, SIM_LOADED))
        return sim->error.status;
    struct plan plan = sim->plan;
    for (plan.controller_count = 0; names && sim->error.status == DOHS_OK;) {
        size_t length = strcspn(names, ",");
        if (plan.controller_count == MAX_CONTROLLERS)
            error_set(&sim->error, DOHS_USAGE, "more than %d controllers are listed", MAX_CONTROLLERS);
        else
            plan.controllers[plan.controller_count++] = find_controller(names, length, &sim->error);
        names = names[length] ? names + length + 1 : NULL;
    }
    if (sim->error.status == DOHS_OK)
        sim->plan = plan;
    return sim->error.status;
}

/* NULL restores the default. */
static dohs_status set_text(dohs_sim *sim, char **setting, const char *text)
{
    if (!sim_enter(sim, SIM_LOADED))
        return sim->error.status;
    char *copy = text ? strdup(text) : NULL;
    if (text && !copy) {
        error_no_memory(&sim->error);
    } else {
        free(*setting);
        *setting = copy;
    }
    return sim->error.status;
}

dohs_status dohs_sim_set_partition(dohs_sim *sim, const char *partition)
{
    return set_text(sim, &sim->partition, partition);
}

dohs_status dohs_sim_set_partition_output(dohs_sim *sim, const char *path)
{
    return set_text(sim, &sim->partition_output, path);
}

dohs_status dohs_sim_set_load_input(dohs_sim *sim, const char *path)
{
    return set_text(sim, &sim->load_input, path);
}

dohs_status dohs_sim_set_load_output(dohs_sim *sim, const char *path)
{
    return set_text(sim, &sim->load_output, path);
}

dohs_status dohs_sim_set_per_component(dohs_sim *sim, const char *patterns)
{
    return set_text(sim, &sim->recorder.part_patterns, patterns);
}

dohs_status dohs_sim_set_trace(dohs_sim *sim, const char *patterns)
{
    return set_text(sim, &sim->recorder.trace_patterns, patterns);
}

void dohs_sim_on_log(dohs_sim *sim, dohs_log_callback *callback, void *user)
{
    sim->plan.on_log = callback;
    sim->plan.log_user = user;
}

void dohs_sim_on_output(dohs_sim *sim, dohs_output_callback *callback, void *user)
{
    sim->plan.on_output = callback;
    sim->plan.output_user = user;
}

void dohs_sim_on_progress(dohs_sim *sim, dohs_progress_callback *callback, void *user)
{
    sim->plan.on_progress = callback;
    sim->plan.progress_user = user;
}

void dohs_sim_set_progress_interval(dohs_sim *sim, double seconds)
{
    const double day = 24 * 60 * 60;
    sim->plan.progress_nanoseconds = (uint64_t)(1e9 * fmin(fmax(seconds, 0), day));
}
