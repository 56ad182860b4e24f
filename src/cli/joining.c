#include "cli/joining.h"

#include "cli/stop.h"

static bool has_cause(void)
{
    return stop_cause() != STOP_NONE;
}

/* The other ranks wait here while rank 0 talks to the outside, so this is where they pass a signal on. */
static void broadcast(const struct bridge_host *host, void *bytes, size_t size)
{
    ranks_broadcast_and_call(host->context, bytes, (int)size, has_cause);
}

static bool is_stopping(const void *ranks)
{
    return has_cause() || ranks_hear_call(ranks);
}

bool joining_run(struct job *job)
{
    struct error error = {0};
    struct bridge_host host = {.sim = job->sim,
                               .options = &job->options.joining,
                               .until = job->options.until,
                               .is_rank_0 = job_speaks(job),
                               .broadcast = broadcast,
                               .is_stopping = is_stopping,
                               .context = &job->ranks,
                               .error = &error};
    dohs_status status = job->options.bridge->run(&host);
    ranks_end_calls(&job->ranks);
    dohs_sim_on_output(job->sim, NULL, NULL);
    job->options.until = host.until;
    /* A run that was stopped while it waited for the others has had no slice, and so has no report yet. */
    if (status == DOHS_INTERRUPTED && !dohs_sim_report(job->sim)) {
        dohs_status first = dohs_sim_advance(job->sim, 0);
        job_succeeded(job, first == DOHS_INTERRUPTED ? DOHS_OK : first);
    }
    /* Of a write that failed, the bridge knows only that a callback gave up. */
    if (job->console.failure)
        console_flush(&job->console, &job->error);
    if (error.status != DOHS_OK)
        error_set(&job->error, error.status, "%s", error.text);
    if (!ranks_agree(&job->ranks, &job->error))
        return false;
    if (status == DOHS_INTERRUPTED)
        job->stopped_by = ranks_greatest(&job->ranks, stop_cause());
    return status == DOHS_OK;
}
