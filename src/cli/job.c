#include "cli/job.h"

#include "cli/crash.h"
#include "cli/loader.h"
#include "cli/outputs.h"
#include "cli/settings.h"

bool job_load(struct job *job)
{
    job->sim = dohs_sim_create();
    if (!job->sim)
        error_no_memory(&job->error);
    if (!ranks_agree(&job->ranks, &job->error) || !job_succeeded(job, ranks_spread(&job->ranks, job->sim)))
        return false;
    crash_watch(job->sim);
    watchdog_start(&job->watchdog, job->sim, job->options.stall_seconds);
    if (settings_apply(&job->options, job->sim, &job->error) && job_speaks(job) && !job->options.help)
        check_outputs(&job->options, NULL, &job->error);
    return ranks_agree(&job->ranks, &job->error) &&
           (*job->model_path ||
            locate_model(job->options.model, &job->ranks, job->model_path, &job->error)) &&
           load_model(job->sim, job->model_path, job->options.model, &job->error);
}

void job_unwatch(struct job *job)
{
    watchdog_stop(&job->watchdog);
    crash_unwatch(&job->error);
}
