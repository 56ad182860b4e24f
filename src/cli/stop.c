#include "cli/stop.h"

#include "base/clock.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { GRACE_SECONDS = 5, SECOND_NS = 1000 * 1000 * 1000 };
enum { LIMIT_TIMER, PAUSE_TIMER, TIMERS };

static struct {
    _Atomic(dohs_sim *) sim;
    atomic_int cause;
    _Atomic pid_t signaller;
    atomic_bool will_save, is_pause_due;
    _Atomic uint64_t first_sigint;
    timer_t timers[TIMERS];
    bool has_timer[TIMERS];
} stop;

static void pause_run(void)
{
    dohs_sim *sim = stop.sim;
    if (sim)
        dohs_sim_interrupt(sim);
}

static void pause_on_time(void)
{
    stop.is_pause_due = true;
    pause_run();
}

/* The cause is set first, so whoever sees the pause sees why. */
void stop_request(int cause)
{
    int none = STOP_NONE;
    if (atomic_compare_exchange_strong(&stop.cause, &none, cause) && !stop.will_save)
        alarm(GRACE_SECONDS);
    pause_run();
}

void stop_die_of(int number)
{
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, number);
    (void)signal(number, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &only, NULL);
    (void)raise(number);
}

/* Standard error may be the very pipe that holds the run up. */
static void give_up(int cause)
{
    static const char text[] =
        "dohs-run: ending without a clean stop: the model or the reader of the output is holding it up\n";
    if (poll(&(struct pollfd){.fd = STDERR_FILENO, .events = POLLOUT}, 1, 0) > 0)
        (void)!write(STDERR_FILENO, text, sizeof text - 1);
    if (cause != STOP_WALL_LIMIT)
        stop_die_of(cause);
    _exit(DOHS_FAILED);
}

/* One Ctrl-C can arrive twice, from the terminal and from a launcher. Other signals never insist: a batch
 * system sends several, and must not cut a save short. */
static bool insists(int number)
{
    if (number != SIGINT)
        return false;
    uint64_t first = 0, now = clock_nanoseconds();
    return !atomic_compare_exchange_strong(&stop.first_sigint, &first, now) && now - first >= SECOND_NS;
}

static void on_signal(int number, siginfo_t *about, void *context)
{
    (void)context;
    int usual_errno = errno;
    if (about->si_code == SI_USER)
        stop.signaller = about->si_pid;
    if (number != SIGALRM && insists(number))
        give_up(number);
    else if (number != SIGALRM)
        stop_request(number);
    else if (about->si_code == SI_TIMER && about->si_value.sival_int == LIMIT_TIMER)
        stop_request(STOP_WALL_LIMIT);
    else if (about->si_code == SI_TIMER)
        pause_on_time();
    else if (stop.cause != STOP_NONE && !stop.will_save)
        give_up(stop.cause);
    else
        stop_die_of(SIGALRM);
    errno = usual_errno;
}

void stop_catch_signals(bool will_save)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGUSR1, SIGALRM};
    struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_RESTART};
    sigemptyset(&action.sa_mask);
    if (will_save)
        stop.will_save = true;
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        sigaddset(&action.sa_mask, numbers[i]);
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        sigaction(numbers[i], &action, NULL);
    pthread_sigmask(SIG_UNBLOCK, &action.sa_mask, NULL);
}

void stop_defer_signals(void)
{
    sigset_t from_batch_system;
    sigemptyset(&from_batch_system);
    sigaddset(&from_batch_system, SIGTERM);
    sigaddset(&from_batch_system, SIGUSR1);
    stop_catch_signals(true);
    pthread_sigmask(SIG_BLOCK, &from_batch_system, NULL);
}

void stop_follow(dohs_sim *sim)
{
    stop.sim = sim;
    if (stop.cause != STOP_NONE)
        pause_run();
}

int stop_cause(void)
{
    return stop.cause;
}

pid_t stop_signaller(void)
{
    return stop.signaller;
}

static bool set_timer(int which, uint64_t time, struct error *error)
{
    struct sigevent event = {
        .sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGALRM, .sigev_value.sival_int = which};
    struct itimerspec when = {.it_value = {(time_t)(time / SECOND_NS), (long)(time % SECOND_NS)}};
    if (!stop.has_timer[which])
        stop.has_timer[which] = timer_create(CLOCK_MONOTONIC, &event, &stop.timers[which]) == 0;
    return (stop.has_timer[which] && timer_settime(stop.timers[which], TIMER_ABSTIME, &when, NULL) == 0) ||
           error_set(error, DOHS_FAILED, "cannot set a timer: %s", strerror(errno));
}

bool stop_at(uint64_t time, struct error *error)
{
    return set_timer(LIMIT_TIMER, time, error);
}

bool stop_pause_at(uint64_t time, struct error *error)
{
    stop.is_pause_due = false;
    return set_timer(PAUSE_TIMER, time, error);
}

bool stop_pause_is_due(void)
{
    return stop.is_pause_due;
}

const char *stop_cause_name(int cause)
{
    switch (cause) {
    case SIGINT:
        return "SIGINT";
    case SIGTERM:
        return "SIGTERM";
    case SIGUSR1:
        return "SIGUSR1";
    default:
        return "the wall limit";
    }
}
