#include "stories.h"

#include "../unit/unit.h"

#include <dohs/mpi.h>

extern const dohs_model dohs_exported_model;

enum { OLD_TIME = 1, NEW_TIME = 3, END_TIME = 5 };

/* A block this large is asked of the system, so that memory can run out in the middle of an event. */
static double hoard(dohs_ctx *ctx, void *state)
{
    (void)state;
    if (dohs_now(ctx) == NEW_TIME + 1)
        dohs_free(ctx, dohs_alloc(ctx, 2 << 20));
    dohs_histogram(ctx, "sizes", dohs_now(ctx));
    dohs_level(ctx, "stock", dohs_now(ctx));
    return 1;
}

static void build(dohs_component *root)
{
    dohs_exported_model.build(root);
    dohs_add_atomic(root, &(dohs_atomic){.init = hoard, .internal = hoard}, NULL, "hoarder");
}

dohs_sim *trial_create(const struct trial *trial)
{
    dohs_sim *sim = dohs_sim_create();
    UNIT_REQUIRE(sim && (!trial->has_ranks || dohs_sim_use_mpi(sim, MPI_COMM_WORLD) == DOHS_OK));
    return sim;
}

static bool configure(dohs_sim *sim, struct trial *trial)
{
    trial->found.text[trial->found.length = 0] = '\0';
    dohs_sim_on_log(sim, transcribe, &trial->found);
    if (trial->is_watched && (dohs_sim_set_check(sim, true) || dohs_sim_set_trace(sim, "hoarder") ||
                              dohs_sim_set_load_output(sim, path_in(&trial->shelf.root, "load").text)))
        return false;
    return !dohs_sim_set_param(sim, "clerks", "3") && !dohs_sim_set_threads(sim, trial->threads) &&
           !dohs_sim_set_sample(sim, 1) && !dohs_sim_set_per_component(sim, "hoarder");
}

/* Ranks do not agree on how a setting went, so there the refusals begin after the settings. */
static bool load(dohs_sim *sim, struct trial *trial, struct refusal refusal)
{
    dohs_model model = model_of(build);
    if (!trial->has_ranks)
        system_refuse(refusal);
    bool is_configured = configure(sim, trial);
    if (trial->has_ranks)
        system_refuse(refusal);
    return is_configured && !dohs_sim_load_model(sim, &model);
}

static bool finish(dohs_sim *sim, struct trial *trial)
{
    if (dohs_sim_run(sim, END_TIME) != DOHS_OK)
        return false;
    const dohs_statistic *statistic;
    for (size_t i = 0; (statistic = dohs_sim_statistic(sim, i)); i++)
        transcript_add(&trial->found, "%s %a %zu %zu %zu;", statistic->name, statistic->value,
                       statistic->bin_count, statistic->point_count, statistic->part_count);
    return true;
}

static bool save_at(dohs_sim *sim, const struct trial *trial, double time)
{
    return !dohs_sim_advance(sim, time) && !dohs_sim_save(sim, trial->shelf.saved.text, "note", 4);
}

void trial_save(struct trial *trial)
{
    dohs_sim *sim = trial_create(trial);
    UNIT_REQUIRE(load(sim, trial, NO_REFUSAL) && save_at(sim, trial, OLD_TIME));
    dohs_sim_destroy(sim);
}

static double saved_time(const struct trial *trial)
{
    struct trial other = {.threads = 1};
    dohs_sim *sim = trial_create(&other);
    dohs_model model = model_of(build);
    UNIT_REQUIRE(configure(sim, &other) && !dohs_sim_load_model(sim, &model));
    double time = dohs_sim_resume(sim, trial->shelf.saved.text) ? -1 : dohs_sim_report(sim)->end_time;
    dohs_sim_destroy(sim);
    return time;
}

bool story_run(dohs_sim *sim, struct trial *trial)
{
    return load(sim, trial, trial->refusal) && finish(sim, trial);
}

bool story_resume(dohs_sim *sim, struct trial *trial)
{
    return load(sim, trial, trial->refusal) && !dohs_sim_resume(sim, trial->shelf.saved.text) &&
           finish(sim, trial);
}

bool story_save(dohs_sim *sim, struct trial *trial)
{
    UNIT_REQUIRE(load(sim, trial, NO_REFUSAL) && save_at(sim, trial, OLD_TIME) &&
                 !dohs_sim_advance(sim, NEW_TIME));
    system_refuse(trial->refusal);
    bool is_saved = !dohs_sim_save(sim, trial->shelf.saved.text, "note", 4);
    system_relent();
    CU_ASSERT(is_saved || *dohs_sim_error(sim));
    double time = saved_time(trial);
    CU_ASSERT(time == NEW_TIME || (time == OLD_TIME && !is_saved));
    bool has_ended = finish(sim, trial);
    CU_ASSERT(has_ended || (!is_saved && trial->resource == MEMORY));
    return has_ended;
}
