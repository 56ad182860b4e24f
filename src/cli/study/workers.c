#include "cli/study/workers.h"

#include "base/clock.h"
#include "cli/process.h"
#include "cli/stop.h"
#include "cli/study/record.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { GRACE_NS = 2000 * 1000 * 1000 };

struct worker {
    bool is_busy;
    uint64_t run;
    pid_t process; /* -1 if it could not be started */
    int failure;   /* why not */
    int record;    /* a file in memory, which unlike a pipe needs no reader while the run goes on */
};

static sigset_t child_signal(void)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGCHLD);
    return set;
}

bool workers_open(struct workers *workers, const struct study_plan *plan, uint32_t slots, struct error *error)
{
    *workers =
        (struct workers){.plan = plan, .slots = calloc(slots, sizeof(struct worker)), .slot_count = slots};
    if (!workers->slots)
        return error_no_memory(error);
    sigset_t set = child_signal();
    (void)signal(SIGCHLD, SIG_DFL); /* if it came ignored, there would be no status to wait for */
    pthread_sigmask(SIG_BLOCK, &set, &workers->usual_mask);
    return true;
}

void workers_close(struct workers *workers)
{
    pthread_sigmask(SIG_SETMASK, &workers->usual_mask, NULL);
    free(workers->slots);
}

/* The exit handlers that a worker inherits, MPI's among them, are its parent's to run. */
static void leave(int status, void *unused)
{
    (void)unused;
    (void)fflush(NULL);
    _exit(status);
}

static _Noreturn void work(const struct workers *workers, const struct worker *worker, pid_t parent,
                           bool only_builds)
{
    uint32_t slot = (uint32_t)(worker - workers->slots), threads = workers->plan->cores.threads;
    struct attempt attempt = {
        .plan = workers->plan, .run = worker->run, .ranks.size = 1, .only_builds = only_builds};
    attempt.first_thread = slot * threads / workers->slot_count;
    attempt.threads =
        workers->plan->is_sequential ? 1 : (slot + 1) * threads / workers->slot_count - attempt.first_thread;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(EXIT_FAILURE);
    on_exit(leave, NULL);
    pthread_sigmask(SIG_SETMASK, &workers->usual_mask, NULL);
    const char *record = attempt_run(&attempt);
    _exit(record && write_fully(worker->record, record, strlen(record) + 1) ? EXIT_SUCCESS : EXIT_FAILURE);
}

void workers_start(struct workers *workers, uint64_t run, bool only_builds)
{
    struct worker *worker = workers->slots;
    while (worker->is_busy)
        worker++;
    pid_t parent = getpid();
    *worker =
        (struct worker){.is_busy = true, .run = run, .record = memfd_create("dohs-record", MFD_CLOEXEC)};
    worker->process = worker->record < 0 ? -1 : fork();
    worker->failure = errno;
    if (worker->process == 0)
        work(workers, worker, parent, only_builds);
    workers->busy++;
}

/* A whole one ends with a NUL. */
static char *read_record(int file)
{
    off_t size = lseek(file, 0, SEEK_END);
    char *text = size > 0 ? malloc((size_t)size) : NULL;
    if (text && pread(file, text, (size_t)size, 0) == size && !text[size - 1])
        return text;
    free(text);
    return NULL;
}

static json_t *record_of_death(const struct worker *worker, int status)
{
    struct error error = {0};
    int number = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (worker->process < 0)
        error_set(&error, DOHS_FAILED, "cannot start a process for it: %s", strerror(worker->failure));
    else if (number == SIGINT || number == SIGTERM || number == SIGUSR1)
        return record_of_stop(number);
    else if (number)
        error_set(&error, DOHS_FAILED, "its process ended with signal %d (%s)%s", number, strsignal(number),
                  number == SIGKILL ? ", as happens when the machine runs out of memory" : "");
    else
        error_set(&error, DOHS_FAILED, "its process exited with status %d before the run was over",
                  WEXITSTATUS(status));
    return record_of_failure(&error);
}

bool workers_collect(struct workers *workers, uint64_t *run, char **record)
{
    int status = 0;
    pid_t ended = workers->busy ? waitpid(-1, &status, WNOHANG) : 0;
    for (struct worker *worker = workers->slots; worker < workers->slots + workers->slot_count; worker++) {
        if (!worker->is_busy || worker->process != (ended > 0 ? ended : -1))
            continue;
        *run = worker->run;
        *record = read_record(worker->record);
        if (!*record)
            *record = record_spell(record_of_death(worker, status));
        if (worker->record >= 0)
            close(worker->record);
        worker->is_busy = false;
        workers->busy--;
        return true;
    }
    return false;
}

void workers_wait(long nanoseconds)
{
    sigset_t set = child_signal();
    (void)sigtimedwait(&set, NULL, &(struct timespec){.tv_nsec = nanoseconds});
}

void workers_end(struct workers *workers)
{
    uint64_t now = clock_nanoseconds();
    if (workers->ending_since && now - workers->ending_since < GRACE_NS)
        return;
    for (const struct worker *worker = workers->slots; worker < workers->slots + workers->slot_count;
         worker++)
        if (worker->is_busy && worker->process > 0)
            kill(worker->process, workers->ending_since ? SIGKILL : SIGTERM);
    workers->ending_since = now;
}
