#include "cli/study/attempt.h"

#include "cli/json_values.h"
#include "cli/report.h"
#include "cli/slices.h"
#include "cli/study/command.h"
#include "cli/study/record.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_LOG_MIB = 64, MAX_RECORD_SIZE = 1 << 30 };

struct trial {
    const struct attempt *attempt;
    struct job job;
    char *log;
    size_t log_size;
    uint64_t lines; /* that were not kept */
};

static int count_line(void *user, double time, const char *path, const char *text)
{
    (void)time, (void)path, (void)text;
    ((struct trial *)user)->lines++;
    return 0;
}

static bool check_log(struct trial *trial)
{
    FILE *out = trial->job.console.out;
    if (fflush(out) != 0 || ferror(out))
        return error_no_memory(&trial->job.error);
    return trial->log_size <= (size_t)MAX_LOG_MIB << 20 ||
           error_set(&trial->job.error, DOHS_FAILED,
                     "its lines pass the limit of %d MiB for one run of a study", MAX_LOG_MIB);
}

static int on_progress(void *user, const dohs_progress *now)
{
    (void)now;
    struct trial *trial = user;
    if (trial->attempt->attend)
        trial->attempt->attend(trial->attempt->user);
    return !check_log(trial);
}

/* Each run loads the model anew, and results of two builds must not be mixed unawares. */
static void check_model_file(const struct study_plan *plan, struct error *error)
{
    struct stat now;
    const struct stat *then = &plan->model_file;
    if (stat(plan->job->model_path, &now) != 0 || now.st_ino != then->st_ino ||
        now.st_mtim.tv_sec != then->st_mtim.tv_sec || now.st_mtim.tv_nsec != then->st_mtim.tv_nsec)
        error_set(error, DOHS_FAILED, "the model's file has changed since the study began");
}

/* The options come from a command, so that the one shown for a failed run repeats it for certain. */
static bool configure(struct trial *trial, const struct command *command)
{
    const struct attempt *attempt = trial->attempt;
    const struct study_plan *plan = attempt->plan;
    struct job *job = &trial->job;
    job->started = plan->job->started;
    job->ranks = attempt->ranks;
    memcpy(job->model_path, plan->job->model_path, sizeof job->model_path);
    job->console.time = NAN;
    job->console.out = open_memstream(&trial->log, &trial->log_size);
    if (!job->console.out || command->lacks_memory)
        error_no_memory(&job->error);
    else
        options_parse(&job->options, command->count, command->words, &job->error);
    job->options.threads = attempt->threads;
    if (job->options.memory >= plan->cores.threads)
        job->options.memory = job->options.memory / plan->cores.threads * attempt->threads;
    check_model_file(plan, &job->error);
    return ranks_agree(&job->ranks, &job->error);
}

static void simulate(struct trial *trial)
{
    struct job *job = &trial->job;
    if (!slices_prepare(job))
        return;
    dohs_sim_on_progress(job->sim, on_progress, trial);
    if (!trial->attempt->plan->job->options.log)
        dohs_sim_on_log(job->sim, count_line, trial);
    slices_run(job);
    check_log(trial);
}

static json_t *record_of(const struct trial *trial)
{
    const struct attempt *attempt = trial->attempt;
    const struct job *job = &trial->job;
    json_t *record;
    if (job->error.status != DOHS_OK)
        record = record_of_failure(&job->error);
    else if (attempt->only_builds)
        record = json_pack("{so so}", "model", text_value(dohs_sim_model_name(job->sim)), "parameters",
                           parameters_value(job->sim));
    else if (job->has_finished)
        record = record_of_success(job->sim, &attempt->plan->grid, attempt->run);
    else
        record = record_of_stop(job->stopped_by);
    if (trial->log_size && trial->log_size <= (size_t)MAX_LOG_MIB << 20)
        record = record_with_log(record, trial->log);
    return trial->lines ? with(record, "log_lines", whole_value(trial->lines)) : record;
}

static char *within_limit(char *text)
{
    if (!text || strlen(text) <= MAX_RECORD_SIZE)
        return text;
    free(text);
    return record_spell(record_of_failure(
        &(struct error){DOHS_FAILED, "its statistics pass the limit of 1 GiB for one run of a study"}));
}

/* What a model prints by itself would mix with the table in no fixed order, so it goes to standard error. */
char *attempt_run(const struct attempt *attempt)
{
    const struct study_plan *plan = attempt->plan;
    struct trial trial = {.attempt = attempt};
    struct job *job = &trial.job;
    struct command command = command_for_run(&plan->job->options, ROLE_INPUT | ROLE_GUARD | ROLE_LAYOUT,
                                             &plan->grid, attempt->run);
    int output = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    if (attempt->ranks.size > 1 || attempt->threads > 1)
        cores_confine(&plan->cores, attempt->first_thread, attempt->threads);
    if (configure(&trial, &command) && job_load(job) && !attempt->only_builds)
        simulate(&trial);
    job_unwatch(job);
    ranks_agree(&job->ranks, &job->error);
    console_close(&job->console);
    operator_leave(&job->desk);
    char *text = within_limit(record_spell(record_of(&trial)));
    dohs_sim_destroy(job->sim);
    options_free(&job->options);
    command_free(&command);
    free(trial.log);
    (void)fflush(NULL);
    dup2(output, STDOUT_FILENO);
    close(output);
    return text;
}
