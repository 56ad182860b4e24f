#include "cli/study/study.h"

#include "base/hash.h"
#include "cli/loader.h"
#include "cli/settings.h"
#include "cli/stop.h"
#include "cli/study/command.h"
#include "cli/study/csv.h"
#include "cli/study/dealer.h"
#include "cli/study/record.h"
#include "cli/study/refusals.h"

#include <string.h>

/* The kernel knows the limits of the settings. */
static void check_settings(struct job *job)
{
    dohs_sim *sim = dohs_sim_create();
    if (sim)
        settings_apply(&job->options, sim, &job->error);
    else
        error_no_memory(&job->error);
    dohs_sim_destroy(sim);
}

/* Each rank works out a run's parameters and seed from its number alone. */
static bool check_ranks_match(struct job *job)
{
    struct options options = job->options;
    options.program = "";
    json_t *command = command_value(&options);
    uint64_t mine = hash_bytes(options.threads, json_string_value(command), json_string_length(command));
    uint64_t first = mine = hash_word(mine, options.log != NULL);
    json_decref(command);
    ranks_broadcast(&job->ranks, &first, sizeof first);
    if (mine != first)
        error_set(&job->error, DOHS_USAGE, "rank %d was given another study than rank 0", job->ranks.rank);
    return ranks_agree(&job->ranks, &job->error);
}

static bool make_plan(struct study_plan *plan)
{
    struct job *job = plan->job;
    const struct options *options = &job->options;
    if (check_study_options(options, &job->error) && grid_plan(&plan->grid, options, &job->error) &&
        check_no_pipes(options, &plan->grid, &job->error))
        check_settings(job);
    if (!check_ranks_match(job) || !locate_model(options->model, &job->ranks, job->model_path, &job->error))
        return false;
    (void)stat(job->model_path, &plan->model_file);
    plan->is_sequential =
        ranks_greatest(&job->ranks, options->controller && strstr(options->controller, "sequential"));
    return cores_share(&plan->cores, options->threads, &job->ranks, &job->error);
}

static void conduct(struct study_plan *plan, struct books *books)
{
    struct job *job = plan->job;
    if (job_speaks(job))
        books_open(books, plan);
    stop_catch_signals(job->options.checkpoint);
    if (job_speaks(job) && job->options.wall_limit)
        stop_at(job->started + job->options.wall_limit, &job->error);
    if (!ranks_agree(&job->ranks, &job->error))
        return;
    deal_runs(plan, books);
    if (job_speaks(job))
        books_conclude(books, plan);
    job->stopped_by =
        ranks_greatest(&job->ranks, job_speaks(job) && !job->has_finished ? stop_cause() : STOP_NONE);
}

void study_run(struct job *job)
{
    struct study_plan plan = {.job = job};
    struct books books = {0};
    if (make_plan(&plan))
        conduct(&plan, &books);
    books_close(&books);
    cores_free(&plan.cores);
    grid_free(&plan.grid);
}

void study_tabulate_single_run(struct job *job)
{
    const struct grid grid = {.point_count = 1, .seed = job->options.seed, .replications = 1, .run_count = 1};
    struct error error = {0};
    struct ledger ledger;
    json_t *record =
        ledger_open(&ledger, &job->options, &grid, &error) ? record_of_success(job->sim, &grid, 0) : NULL;
    if (record)
        ledger_add(&ledger, 0, record);
    if (record && ledger_conclude(&ledger))
        csv_write(&job->options, &ledger.results, &grid, &job->error);
    else
        error_no_memory(&job->error);
    ledger_close(&ledger);
}
