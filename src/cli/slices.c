#include "cli/slices.h"

#include "base/clock.h"
#include "cli/joining.h"
#include "cli/note.h"
#include "cli/stop.h"
#include "cli/study/journal_file.h"

#include <stdlib.h>

static const char OLD_IS_KEPT[] = "any earlier checkpoint is as it was";

static double time_reached(const struct job *job)
{
    const dohs_report *report = dohs_sim_report(job->sim);
    return report ? report->end_time : 0;
}

static dohs_status resume(struct job *job, const char *path)
{
    dohs_status status = dohs_sim_resume(job->sim, path);
    if (status != DOHS_OK)
        return status;
    job->origin.time = time_reached(job);
    job->origin.executed = dohs_sim_report(job->sim)->transitions;
    if (job_speaks(job))
        (void)fprintf(stderr, "dohs-run: resuming from '%s' at time %.9g\n", path, job->origin.time);
    return DOHS_OK;
}

/* The kernel would refuse it too, but as a stranger's folder. */
static bool check_no_study(struct job *job, const char *folder)
{
    if (job_speaks(job) && folder && journal_is_in(folder))
        error_set(&job->error, DOHS_USAGE, "'%s' is the checkpoint of a study, not of a single run", folder);
    return ranks_agree(&job->ranks, &job->error);
}

static bool take_up_simulation(struct job *job)
{
    const struct options *options = &job->options;
    if (!check_no_study(job, options->checkpoint) || !check_no_study(job, options->resume))
        return false;
    if (options->checkpoint && !job_succeeded(job, dohs_sim_check_save_path(job->sim, options->checkpoint)))
        return false;
    dohs_status status = options->continues ? resume(job, options->checkpoint) : DOHS_NOT_FOUND;
    if (status == DOHS_NOT_FOUND)
        status = options->resume ? resume(job, options->resume) : DOHS_OK;
    return job_succeeded(job, status == DOHS_NOT_FOUND ? DOHS_USAGE : status);
}

static int on_progress(void *user, const dohs_progress *now)
{
    struct job *job = user;
    if (now->missed_deadlines && !job->has_warned_of_lateness) {
        job->has_warned_of_lateness = true;
        progress_erase(&job->console.progress);
        (void)fprintf(stderr, "dohs-run: behind real time at time %.9g; nothing is skipped\n", now->time);
    }
    operator_listen(job);
    return console_show_progress(&job->console, now);
}

static void take_up_output(struct job *job, struct note note)
{
    const struct options *options = &job->options;
    if (options->log &&
        !log_file_open(&job->console.log, options->log, note.mark, job->origin.time, &job->error))
        return;
    console_follow(&job->console, job->sim, &job->origin, options->until);
    dohs_sim_on_progress(job->sim, on_progress, job);
    if (options->html)
        timeline_start(&job->console.timeline, job->sim, &job->origin);
    if (options->checkpoint)
        console_allow_backlog(&job->console, &job->ranks);
    if (note.backlog_size)
        (void)fwrite(note.backlog, 1, note.backlog_size, job->console.out);
}

/* If rank 0 is blocked on its output, it takes no part in the kernel's rounds, and must be told directly. */
static int relay_stop(void *user, const dohs_progress *now)
{
    (void)now;
    if (stop_cause() != STOP_NONE)
        ranks_call(user);
    return 0;
}

bool slices_prepare(struct job *job)
{
    const struct options *options = &job->options;
    if (!take_up_simulation(job))
        return false;
    size_t size = 0;
    const void *bytes = dohs_sim_note(job->sim, &size);
    struct note note = note_unpack(bytes, size);
    stop_catch_signals(options->checkpoint);
    if (job_speaks(job))
        take_up_output(job, note);
    else if (options->checkpoint)
        dohs_sim_on_progress(job->sim, relay_stop, &job->ranks);
    if (job_speaks(job) && options->wall_limit)
        stop_at(job->started + options->wall_limit, &job->error);
    return ranks_agree(&job->ranks, &job->error) && operator_prepare(job, note.input, note.input_size);
}

/* The log is durable before the checkpoint that speaks of it. If that fails, the run cannot go on. */
static dohs_status save(struct job *job)
{
    struct console *console = &job->console;
    struct note note = {0};
    void *packed = NULL;
    size_t size = 0;
    if (job_speaks(job) && console_sync(console, &note.mark, &job->error)) {
        note.input = job->desk.recording.text;
        note.input_size = job->desk.recording.size;
        note.backlog = console->backlog.bytes;
        note.backlog_size = console->backlog.size;
        if (!(packed = note_pack(&note, &size)))
            error_no_memory(&job->error);
    }
    dohs_status status = DOHS_FAILED;
    if (ranks_agree(&job->ranks, &job->error))
        status = dohs_sim_save(job->sim, job->options.checkpoint, packed, size);
    free(packed);
    return status;
}

static int agree_on_cause(const struct job *job)
{
    return ranks_greatest(&job->ranks, stop_cause());
}

/* Returns whether the run goes on. A request to stop that comes during a save is served by that save. */
static bool pause_between_slices(struct job *job)
{
    dohs_status status = job->options.checkpoint ? save(job) : DOHS_OK;
    int cause = agree_on_cause(job);
    if (job->error.status != DOHS_OK)
        return false;
    if (status == DOHS_OK) {
        job->stopped_by = cause;
        return cause == STOP_NONE;
    }
    if (cause != STOP_NONE || !dohs_sim_report(job->sim))
        return error_set(&job->error, DOHS_FAILED, "%s; %s", dohs_sim_error(job->sim), OLD_IS_KEPT);
    if (job_speaks(job))
        (void)fprintf(stderr, "dohs-run: no checkpoint at time %.9g: %s; %s, and the run goes on\n",
                      time_reached(job), dohs_sim_error(job->sim), OLD_IS_KEPT);
    return true;
}

/* The interval counts from the end of a save, so that slow saves cannot starve the run. */
static bool plan_pause(struct job *job)
{
    if (!job->options.checkpoint_every)
        return true;
    if (job_speaks(job))
        stop_pause_at(clock_nanoseconds() + job->options.checkpoint_every, &job->error);
    return ranks_agree(&job->ranks, &job->error);
}

static bool check_slice(struct job *job, dohs_status status)
{
    /* Of a write that failed, the kernel knows only that a callback gave up. */
    if (job->console.failure && status != DOHS_OK)
        console_flush(&job->console, &job->error);
    return job_succeeded(job, status);
}

/* Where input holds the run short of its end, or the run is already past that. */
static dohs_status advance_to_horizon(struct job *job, double horizon)
{
    return dohs_sim_report(job->sim) && horizon <= time_reached(job) ? DOHS_OK
                                                                     : dohs_sim_advance(job->sim, horizon);
}

static bool reach_end(struct job *job, dohs_status (*slice)(dohs_sim *, double))
{
    for (bool goes_on = plan_pause(job); goes_on;) {
        double horizon = operator_horizon(job);
        bool is_last = horizon > job->options.until || horizon == DOHS_NEVER;
        dohs_status status = is_last ? slice(job->sim, job->options.until) : advance_to_horizon(job, horizon);
        if (status != DOHS_INTERRUPTED && (is_last || status != DOHS_OK))
            return check_slice(job, status);
        if (!dohs_sim_report(job->sim)->has_stopped && !operator_attend(job, status == DOHS_OK))
            break;
        bool is_for_input =
            job->desk.is_live && !ranks_greatest(&job->ranks, stop_cause() || stop_pause_is_due());
        goes_on = is_for_input || (pause_between_slices(job) && plan_pause(job));
    }
    return false;
}

/* The last checkpoint comes before finish, so that a later run can go on past this one's end. */
static void save_and_finish(struct job *job)
{
    struct error unsaved = {0};
    if (save(job) != DOHS_OK)
        error_set(&unsaved, DOHS_FAILED, "%s; %s", dohs_sim_error(job->sim), OLD_IS_KEPT);
    if (job->error.status == DOHS_OK && dohs_sim_report(job->sim))
        job->has_finished = reach_end(job, dohs_sim_run);
    if (job->error.status == DOHS_OK)
        job->error = unsaved;
}

void slices_run(struct job *job)
{
    stop_follow(job->sim);
    if (!job->options.checkpoint)
        job->has_finished = (!job->options.bridge || joining_run(job)) && reach_end(job, dohs_sim_run);
    else if (reach_end(job, dohs_sim_advance))
        save_and_finish(job);
    stop_follow(NULL);
    if (job_speaks(job) && (job->has_finished || job->stopped_by))
        console_end_log(&job->console, &job->error);
}

void slices_conclude(struct job *job)
{
    if (!job->options.checkpoint)
        return;
    if (job->has_finished && ranks_greatest(&job->ranks, job->console.backlog.size > 0))
        job->stopped_by = agree_on_cause(job);
    ranks_end_calls(&job->ranks);
}
