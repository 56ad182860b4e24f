#include "cli/crash.h"

#include "base/spelling.h"
#include "cli/process.h"

#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { TEXT_SIZE = 1024, HANDLER_STACK_SIZE = 64 * 1024 };

static const struct fault {
    int signal;
    const char *name;
} FAULTS[] = {
    {SIGSEGV, "SIGSEGV (a bad pointer, or a stack overflow)"},
    {SIGBUS, "SIGBUS (a bad address)"},
    {SIGFPE, "SIGFPE (an arithmetic fault, such as a whole number divided by 0)"},
    {SIGILL, "SIGILL (an illegal instruction)"},
    {SIGTRAP, "SIGTRAP (a trap instruction)"},
    {SIGABRT, "SIGABRT (abort, or a failed assert)"},
};

static const char CERTAIN[] = "The event was not speculative: it is one of the sequential run's";
static const char SPECULATIVE[] = "The event was still speculative, so it may have met a state or input that "
                                  "the sequential run never has. To "
                                  "rule that out, run on one node (--threads 1, without mpiexec). Unlike a "
                                  "crash, dohs_fail is safe in such an "
                                  "event";

/* A handler has no other way to reach these. */
static struct {
    dohs_sim *_Atomic sim;
    atomic_flag is_claimed;
    atomic_bool is_written;
    char first[TEXT_SIZE]; /* the first crash, as it looked when it happened */
    _Alignas(max_align_t) char stack[HANDLER_STACK_SIZE];
} watch = {.is_claimed = ATOMIC_FLAG_INIT};

static void tell(const char *text)
{
    char line[TEXT_SIZE + sizeof "dohs-run: \n"];
    (void)snprintf(line, sizeof line, "dohs-run: %s\n", text);
    (void)write_fully(STDERR_FILENO, line, strlen(line));
}

static void keep_if_first(const dohs_whereabouts *where, const char *reason)
{
    char time[REAL_TEXT_SIZE];
    if (atomic_flag_test_and_set(&watch.is_claimed))
        return;
    (void)snprintf(watch.first, sizeof watch.first, "%s at time %s: %s", where->path,
                   spell_real(where->time, time), reason);
    atomic_store(&watch.is_written, true);
}

/* Returns only if the fault was outside the model's functions. */
static void fail_event(dohs_sim *sim, const char *fault)
{
    dohs_whereabouts where;
    if (!dohs_sim_whereabouts(sim, DOHS_THIS_THREAD, &where) || !where.function)
        return;
    char certain[TEXT_SIZE / 2], speculative[TEXT_SIZE / 2];
    (void)snprintf(certain, sizeof certain, "%s crashed with %s. %s", where.function, fault, CERTAIN);
    (void)snprintf(speculative, sizeof speculative, "%s crashed with %s. %s", where.function, fault,
                   SPECULATIVE);
    keep_if_first(&where, where.is_speculative ? speculative : certain);
    dohs_sim_fail_event(sim, certain, speculative);
}

static void tell_stray_fault(const char *fault)
{
    char text[TEXT_SIZE];
    if (crash_has_happened())
        tell(watch.first);
    (void)snprintf(
        text, sizeof text,
        "crashed with %s outside any event: in the model's build function, in memory that the model had "
        "overwritten, or in dohs itself",
        fault);
    tell(text);
}

/* glibc's snprintf takes no lock and no memory for these formats, which is what matters in a handler. */
static void on_fault(int number, siginfo_t *info, void *context)
{
    const struct fault *fault = FAULTS;
    while (fault->signal != number)
        fault++;
    dohs_sim *sim = atomic_load(&watch.sim);
    bool was_sent_by_another = info->si_code <= 0 && info->si_pid != getpid();
    if (sim && !was_sent_by_another) {
        /* A jump out of the handler would not restore the mask. */
        pthread_sigmask(SIG_SETMASK, &((ucontext_t *)context)->uc_sigmask, NULL);
        fail_event(sim, fault->name);
        tell_stray_fault(fault->name);
    }
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

void crash_watch(dohs_sim *sim)
{
    atomic_store(&watch.sim, sim);
    (void)sigaltstack(&(stack_t){.ss_sp = watch.stack, .ss_size = sizeof watch.stack}, NULL);
    struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    for (size_t i = 0; i < sizeof FAULTS / sizeof *FAULTS; i++)
        (void)sigaction(FAULTS[i].signal, &action, NULL);
}

void crash_unwatch(struct error *error)
{
    atomic_store(&watch.sim, NULL);
    if (crash_has_happened())
        error_set(error, DOHS_FAILED, "%s", watch.first);
}

bool crash_has_happened(void)
{
    return atomic_load(&watch.is_written);
}

void crash_give_up(void)
{
    tell(watch.first);
    _exit(DOHS_FAILED);
}
