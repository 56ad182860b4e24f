/* dohs-run. Every rank takes the same steps, and they agree on the outcome before each collective one. */
#include "base/clock.h"
#include "cli/help.h"
#include "cli/hydra.h"
#include "cli/page/graph.h"
#include "cli/page/page.h"
#include "cli/process.h"
#include "cli/report.h"
#include "cli/results.h"
#include "cli/slices.h"
#include "cli/starter.h"
#include "cli/stop.h"
#include "cli/study/study.h"
#include "cli/usage.h"
#include "cli/version.h"

#include <sysexits.h>

enum { SIGNAL_STATUS = 128 };

/* These options add collective steps, so ranks that differ in them would wait for each other for ever. */
static bool check_same_steps(struct job *job)
{
    const struct options *options = &job->options;
    int steps = (options->checkpoint ? 1 : 0) | (options->checkpoint_every ? 2 : 0) |
                (options->resume ? 4 : 0) | (options->continues ? 8 : 0) | (options->input ? 16 : 0);
    int study = options_ask_for_study(options);
    if (ranks_greatest(&job->ranks, steps) != steps)
        error_set(&job->error, DOHS_USAGE, "the ranks were given different options for checkpoints");
    if (ranks_greatest(&job->ranks, study) != study)
        error_set(&job->error, DOHS_USAGE, "only some of the ranks were given --replications or --sweep");
    return ranks_agree(&job->ranks, &job->error);
}

/* A model that refuses its parameters still gets them listed, since that is when help is wanted. */
static void help(struct job *job)
{
    if (job->options.model)
        job_load(job);
    bool built = job->sim && dohs_sim_model_name(job->sim);
    if (!job_speaks(job) || (job->options.model && !built))
        return;
    print_help(job->console.out);
    if (built)
        print_parameters(job->console.out, job->sim);
}

/* Each result is written even if another, or the checkpoint, cannot be, so that they survive somewhere. */
static void present(struct job *job)
{
    timeline_end(&job->console.timeline);
    if (job->has_finished)
        print_statistics(job->console.out, job->sim);
    console_flush(&job->console, &job->error);
    if (job->options.report)
        report_write(&job->options, job->sim, job->has_finished, &job->error);
    if (job->has_finished && (job->options.csv || job->options.csv_runs))
        study_tabulate_single_run(job);
    if (job->options.html)
        page_write_run(&job->options, job->sim, &job->console.timeline, job->has_finished, &job->error);
}

/* Before the run, so that a model that fails or never ends can be drawn too. */
static bool draw_structure(struct job *job)
{
    if (job_speaks(job) && job->options.graph)
        graph_write(job->sim, job->options.graph, &job->error);
    return ranks_agree(&job->ranks, &job->error);
}

static void summarise(const struct job *job)
{
    print_summary(stderr, job->sim, job->origin.executed);
    if (job->has_finished && job->options.warmup > dohs_sim_report(job->sim)->end_time)
        (void)fprintf(stderr, "dohs-run: the run ended within --warmup %g, so its statistics are empty\n",
                      job->options.warmup);
    if (job->options.realtime > 0)
        print_lateness(stderr, dohs_sim_report(job->sim));
    if (job->options.timing)
        print_timing(stderr, &dohs_sim_report(job->sim)->seconds);
}

static void simulate(struct job *job)
{
    if (!job_load(job) || !draw_structure(job) || !slices_prepare(job))
        return;
    slices_run(job);
    if (job_speaks(job) && (job->has_finished || job->stopped_by))
        present(job);
    slices_conclude(job);
    if (job_speaks(job) && job->error.status == DOHS_OK)
        summarise(job);
}

static void tell_of_stop(const struct job *job)
{
    if (job->stopped_by && job->options.checkpoint)
        (void)fprintf(stderr, "dohs-run: stopped by %s, and saved in '%s'\n",
                      stop_cause_name(job->stopped_by), job->options.checkpoint);
    else if (job->stopped_by)
        (void)fprintf(stderr, "dohs-run: stopped by %s; with no --checkpoint, nothing was saved\n",
                      stop_cause_name(job->stopped_by));
}

static void run(struct job *job)
{
    if (!check_same_steps(job) || !params_read(&job->params, &job->options, &job->ranks, &job->error))
        return;
    if (options_ask_for_study(&job->options))
        study_run(job);
    else
        simulate(job);
    if (job_speaks(job) && job->error.status == DOHS_OK)
        tell_of_stop(job);
}

static void dispatch(struct job *job)
{
    if (job->options.help)
        help(job);
    else if (options_ask_for_run(&job->options))
        run(job);
    else if (job_speaks(job) && job->options.version)
        print_version(job->console.out);
    else if (job_speaks(job) && job->options.starter)
        starter_write(job->options.starter, job->console.out, &job->error);
    else if (job_speaks(job))
        print_bundled_models(job->console.out, &job->error);
}

static int exit_status(const struct job *job)
{
    if (job->error.status != DOHS_OK || !job->stopped_by)
        return (int)job->error.status;
    if (job->options.checkpoint)
        return EX_TEMPFAIL;
    return job->stopped_by == STOP_WALL_LIMIT ? DOHS_FAILED : SIGNAL_STATUS + job->stopped_by;
}

static bool read_command(struct job *job, int argc, char **argv)
{
    struct options *options = &job->options;
    if (!options_parse(options, argc, argv, &job->error) || !check_usage(options, &job->error))
        return false;
    job->needs_controller_list =
        options_ask_for_run(options) && !check_controller_names(options, &job->error);
    return !job->needs_controller_list;
}

static void tell_of_error(const struct job *job)
{
    (void)fprintf(stderr, "dohs-run: %s\n", job->error.text);
    if (job->needs_controller_list)
        print_controllers(stderr);
}

int main(int argc, char **argv)
{
    struct job job = {.started = clock_nanoseconds()};
    process_prepare();
    if (read_command(&job, argc, argv) && job.options.checkpoint)
        stop_defer_signals();
    if (ranks_start(&job.ranks, &job.error))
        console_open(&job.console, &job.error);
    if (ranks_agree(&job.ranks, &job.error))
        dispatch(&job);
    job_unwatch(&job);
    params_blame(&job.params, &job.error);
    console_flush(&job.console, &job.error);
    /* Before MPI ends: a launcher may kill rank 0 as soon as another rank exits with a failure. */
    if (!ranks_agree(&job.ranks, &job.error) && job_speaks(&job))
        tell_of_error(&job);
    console_close(&job.console);
    operator_leave(&job.desk);
    if (job.sim)
        dohs_sim_destroy(job.sim);
    options_free(&job.options);
    params_free(&job.params);
    int status = exit_status(&job);
    if (status != 0 && job_speaks(&job))
        hydra_impose_status(stop_signaller(), status);
    ranks_end(&job.ranks);
    if (status > SIGNAL_STATUS && job.ranks.size == 1) /* among ranks, it would pass for a crash */
        stop_die_of(job.stopped_by);
    return status;
}
