/* A simulation's life, apart from its settings and its run. */
#include "kernel/sim.h"

#include "kernel/foreign/foreign.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

enum { DEFAULT_MAX_STEPS = 10 * 1000 * 1000 };

const char *dohs_version(void)
{
    return PACKAGE_VERSION;
}

dohs_sim *dohs_sim_create(void)
{
    dohs_sim *sim = calloc(1, sizeof *sim);
    if (!sim)
        return NULL;
    model_init(&sim->model);
    sim->threads = 1;
    sim->plan.seed = 1;
    sim->plan.is_interrupted = &sim->is_interrupted;
    sim->plan.lookout = &sim->lookout;
    sim->plan.recorder = &sim->recorder;
    sim->plan.lateness = &sim->lateness;
    pace_init(&sim->plan.pace);
    sim->plan.max_steps = DEFAULT_MAX_STEPS;
    dohs_sim_set_progress_interval(sim, DOHS_PROGRESS_INTERVAL);
    return sim;
}

void dohs_sim_destroy(dohs_sim *sim)
{
    if (!sim)
        return;
    team_dismiss(&sim->team, &sim->plan);
    if (sim->link)
        sim->link->destroy(sim->link);
    pool_fini(&sim->outcome.pool);
    foreign_destroy_engines(&sim->model);
    recorder_fini(&sim->recorder);
    model_fini(&sim->model);
    if (sim->library)
        dlclose(sim->library);
    free(sim->note);
    free(sim->partition);
    free(sim->partition_output);
    free(sim->load_input);
    free(sim->load_output);
    free(sim);
}

const char *dohs_sim_error(const dohs_sim *sim)
{
    return sim->error.text;
}

bool sim_enter(dohs_sim *sim, enum sim_state latest)
{
    static const char *const reasons[] = {[SIM_LOADED] = "a model is already loaded",
                                          [SIM_PAUSED] = "the simulation has already started",
                                          [SIM_RUNNING] = "the simulation is running",
                                          [SIM_FINISHED] = "the simulation has already run",
                                          [SIM_FAILED] = "the simulation has already failed"};
    const char *obstacle = sim->link && sim->link->obstacle ? sim->link->obstacle() : NULL;
    sim->error.status = DOHS_OK;
    if (obstacle)
        return error_set(&sim->error, DOHS_USAGE, "%s", obstacle);
    return sim->state <= latest || error_set(&sim->error, DOHS_USAGE, "too late: %s", reasons[sim->state]);
}

bool sim_agree(dohs_sim *sim)
{
    struct link *link = sim->link;
    if (link) {
        uint32_t first = link->least(link, sim->error.status == DOHS_OK ? link->ranks : link->rank);
        if (first < link->ranks)
            link->broadcast(link, first, &sim->error, sizeof sim->error);
    }
    return sim->error.status == DOHS_OK;
}

bool sim_matches_rank_0(dohs_sim *sim, uint64_t hash, const char *what)
{
    if (!sim->link)
        return true;
    uint64_t first = hash;
    sim->link->broadcast(sim->link, 0, &first, sizeof first);
    return hash == first ||
           error_set(&sim->error, DOHS_USAGE, "rank %u has %s than rank 0", sim->link->rank, what);
}

dohs_status dohs_private_refuse(dohs_sim *sim, dohs_status status, const char *problem)
{
    if (sim_enter(sim, SIM_EMPTY))
        error_set(&sim->error, status, "%s", problem);
    return sim->error.status;
}

dohs_status dohs_private_attach(dohs_sim *sim, struct link *link)
{
    if (sim_enter(sim, SIM_EMPTY) && sim->link)
        error_set(&sim->error, DOHS_USAGE, "the simulation already uses MPI");
    if (sim->error.status == DOHS_OK && link->ranks > 1)
        sim->link = link;
    else
        link->destroy(link);
    return sim->error.status;
}

static dohs_status build(dohs_sim *sim, const dohs_model *model, const char *origin)
{
    if (model && model->abi_version != DOHS_ABI_VERSION)
        error_set(&sim->error, DOHS_USAGE,
                  "%s was built for ABI version %u, but this dohs has %d: rebuild it", origin,
                  model->abi_version, DOHS_ABI_VERSION);
    else if (model && model->atomic_size > sizeof(dohs_atomic))
        error_set(&sim->error, DOHS_USAGE, "%s was built for a newer dohs than this one, %s", origin,
                  PACKAGE_VERSION);
    else if (!model || !model->build)
        error_set(&sim->error, DOHS_USAGE, "%s is no dohs model: it lacks DOHS_MODEL(name, build)", origin);
    else
        model_build(&sim->model, model, &sim->error);
    sim->state = sim_agree(sim) ? SIM_LOADED : SIM_FAILED;
    return sim->error.status;
}

dohs_status dohs_sim_load_model(dohs_sim *sim, const dohs_model *model)
{
    return sim_enter(sim, SIM_EMPTY) ? build(sim, model, "the model") : sim->error.status;
}

dohs_status dohs_sim_load(dohs_sim *sim, const char *shared_object)
{
    if (!sim_enter(sim, SIM_EMPTY))
        return sim->error.status;
    shared_object = shared_object ? shared_object : "";
    char *path; /* without a slash, the loader would search its own folders instead of this one */
    if (asprintf(&path, "%s%s", strchr(shared_object, '/') ? "" : "./", shared_object) < 0) {
        error_no_memory(&sim->error);
    } else {
        if (!(sim->library = dlopen(path, RTLD_NOW | RTLD_LOCAL)))
            error_set(&sim->error, DOHS_USAGE, "cannot load the model: %s", dlerror());
        free(path);
    }
    return build(sim, sim->library ? dlsym(sim->library, "dohs_exported_model") : NULL, shared_object);
}

const char *dohs_sim_model_name(const dohs_sim *sim)
{
    return sim->model.name;
}

static const char *root_port(const dohs_sim *sim, bool is_output, size_t index)
{
    if (sim->state == SIM_EMPTY || !sim->model.root || !sim->model.root->inputs)
        return NULL;
    const struct ports *ports = is_output ? sim->model.root->outputs : sim->model.root->inputs;
    return index < ports->count ? ports->name_of[index] : NULL;
}

const char *dohs_sim_input_port(const dohs_sim *sim, size_t index)
{
    return root_port(sim, false, index);
}

const char *dohs_sim_output_port(const dohs_sim *sim, size_t index)
{
    return root_port(sim, true, index);
}

const dohs_parameter *dohs_sim_parameter(const dohs_sim *sim, size_t index)
{
    return model_parameter(&sim->model, index);
}

const dohs_report *dohs_sim_report(const dohs_sim *sim)
{
    return sim->state == SIM_PAUSED || sim->state == SIM_FINISHED ? &sim->outcome.report : NULL;
}

const dohs_statistic *dohs_sim_statistic(const dohs_sim *sim, size_t index)
{
    if (!dohs_sim_report(sim) || index >= sim->outcome.summary.wholes)
        return NULL;
    return &sim->outcome.summary.statistics[index].shown;
}
