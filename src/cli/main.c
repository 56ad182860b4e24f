/* dohs-run. Every rank takes the same steps, and they agree on the outcome before each collective one. */
#include "cli/console.h"
#include "cli/help.h"
#include "cli/loader.h"
#include "cli/options.h"
#include "cli/process.h"
#include "cli/report.h"
#include "cli/results.h"
#include "cli/saving.h"

struct job {
    struct ranks ranks;
    struct options options;
    struct console console;
    struct error error;
    dohs_sim *sim;
};

static bool speaks(const struct job *job)
{
    return job->ranks.rank == 0;
}

static bool succeeded(struct job *job, dohs_status status)
{
    return status == DOHS_OK || error_set(&job->error, status, "%s", dohs_sim_error(job->sim));
}

/* A slip such as "--report model.c model.c" must not cost the source, nor a bad path the run. */
static bool check_outputs(const struct options *options, struct error *error)
{
    const char *const outputs[] = {options->report, options->save_load, options->save_partition};
    for (size_t i = 0; i < sizeof outputs / sizeof *outputs; i++) {
        if (!outputs[i])
            continue;
        if (!check_saving(outputs[i], error))
            return false;
        if (same_file(outputs[i], options->model))
            return error_set(error, DOHS_USAGE, "writing '%s' would overwrite the model", outputs[i]);
    }
    return true;
}

static bool load(struct job *job)
{
    job->sim = dohs_sim_create();
    if (!job->sim)
        error_no_memory(&job->error);
    if (!ranks_agree(&job->ranks, &job->error) || !succeeded(job, ranks_spread(&job->ranks, job->sim)))
        return false;
    if (options_apply(&job->options, job->sim, &job->error) && speaks(job) && !job->options.help)
        check_outputs(&job->options, &job->error);
    return ranks_agree(&job->ranks, &job->error) &&
           load_model(job->sim, job->options.model, &job->ranks, &job->error);
}

/* A model that refuses its parameters still gets them listed, since that is when help is wanted. */
static void help(struct job *job)
{
    if (job->options.model)
        load(job);
    bool built = job->sim && dohs_sim_model_name(job->sim);
    if (!speaks(job) || (job->options.model && !built))
        return;
    print_help(job->console.out);
    if (built)
        print_parameters(job->console.out, job->sim);
}

/* The report is written even if the table cannot be, so that the results survive somewhere. */
static void present(struct job *job)
{
    print_statistics(job->console.out, job->sim);
    console_flush(&job->console, &job->error);
    if (job->options.report)
        report_write(&job->options, job->sim, &job->error);
    if (job->error.status != DOHS_OK)
        return;
    print_summary(stderr, job->sim);
    if (job->options.timing)
        print_timing(stderr, &dohs_sim_report(job->sim)->seconds);
}

static void simulate(struct job *job)
{
    if (!load(job))
        return;
    if (speaks(job))
        console_follow(&job->console, job->sim, job->options.until);
    dohs_status status = dohs_sim_run(job->sim, job->options.until);
    /* Of a write that failed, the kernel knows only that a callback gave up. */
    if (job->console.failure && status != DOHS_OK)
        console_flush(&job->console, &job->error);
    if (succeeded(job, status) && speaks(job))
        present(job);
}

static void dispatch(struct job *job)
{
    if (job->options.help)
        help(job);
    else if (!job->options.version && !job->options.list)
        simulate(job);
    else if (speaks(job) && job->options.version)
        (void)fprintf(job->console.out, "dohs-run %s\n", dohs_version());
    else if (speaks(job))
        print_bundled_models(job->console.out, &job->error);
}

int main(int argc, char **argv)
{
    struct job job = {0};
    process_prepare();
    if (ranks_start(&job.ranks, &job.error) && console_open(&job.console, &job.error))
        options_parse(&job.options, argc, argv, &job.error);
    if (ranks_agree(&job.ranks, &job.error))
        dispatch(&job);
    console_flush(&job.console, &job.error);
    /* Before MPI ends: a launcher may kill rank 0 as soon as another rank exits with a failure. */
    if (!ranks_agree(&job.ranks, &job.error) && speaks(&job))
        (void)fprintf(stderr, "dohs-run: %s\n", job.error.text);
    console_close(&job.console);
    if (job.sim)
        dohs_sim_destroy(job.sim);
    options_free(&job.options);
    ranks_end(&job.ranks);
    return (int)job.error.status;
}
