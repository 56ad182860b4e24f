/* Time is counted in looks, not read from a clock, so that a job that was suspended does not seem stuck. */
#include "cli/watchdog.h"

#include "base/clock.h"
#include "base/spelling.h"
#include "cli/crash.h"
#include "cli/process.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LOOKS_PER_PATIENCE = 10, SECONDS_TO_END_AFTER_CRASH = 10, STACK_SIZE = 256 * 1024, LINE_SIZE = 1024 };
static const double SHORTEST_PAUSE = 0.001, LONGEST_PAUSE = 1;

struct suspect {
    dohs_whereabouts seen;
    double held; /* seconds for which it has held GVT */
    bool is_reported;
};

struct rounds {
    const struct watchdog *watchdog;
    double pause;
    struct suspect *suspects; /* by thread */
    unsigned suspect_count;
    double gvt, since_crash;
};

static bool waits_for_reader(void)
{
    struct pollfd out = {.fd = STDOUT_FILENO, .events = POLLOUT};
    return poll(&out, 1, 0) == 0;
}

/* No round of GVT ends while a node stays in the model's code. Many inits in a row are only a large model. */
static bool is_stuck(const dohs_whereabouts *then, const dohs_whereabouts *now)
{
    if (!now->function || now->heartbeat != then->heartbeat)
        return false;
    bool is_event = strcmp(now->function, "init") != 0 && strcmp(now->function, "finish") != 0;
    return is_event || strcmp(now->path, then->path) == 0;
}

static bool lingers(const dohs_whereabouts *then, const dohs_whereabouts *now)
{
    return now->transitions != then->transitions && now->time == now->gvt && !waits_for_reader();
}

static void report(const dohs_whereabouts *where, double seconds, bool stuck)
{
    char gvt[REAL_TEXT_SIZE], time[REAL_TEXT_SIZE], line[LINE_SIZE];
    size_t used = (size_t)snprintf(
        line, sizeof line, "%sdohs-run: GVT has stood at time %s for %.3g s: node %u holds it, where %s ",
        isatty(STDERR_FILENO) ? "\r\033[K" : "", spell_real(where->gvt, gvt), seconds, where->node,
        where->path);
    if (stuck)
        (void)snprintf(line + used, sizeof line - used, "is in %s at time %s%s\n", where->function,
                       spell_real(where->time, time),
                       where->is_speculative
                           ? ". The event is still speculative; to rule that out as the cause, "
                             "run on one node (--threads 1, without mpiexec)"
                           : "");
    else
        (void)snprintf(line + used, sizeof line - used, "is still taking steps in that instant\n");
    (void)write_fully(STDERR_FILENO, line, strlen(line));
}

static void examine(const struct rounds *rounds, struct suspect *suspect, const dohs_whereabouts *now)
{
    bool stuck = is_stuck(&suspect->seen, now), has_moved = now->gvt != suspect->seen.gvt;
    suspect->held = !has_moved && (stuck || lingers(&suspect->seen, now)) ? suspect->held + rounds->pause : 0;
    suspect->is_reported &= !has_moved;
    suspect->seen = *now;
    if (suspect->is_reported || suspect->held < rounds->watchdog->patience - rounds->pause / 2)
        return;
    suspect->is_reported = true;
    report(now, suspect->held, stuck);
}

static bool make_room(struct rounds *rounds, unsigned thread)
{
    if (thread < rounds->suspect_count)
        return true;
    struct suspect *suspects = reallocarray(rounds->suspects, thread + 1, sizeof *suspects);
    if (!suspects)
        return false;
    suspects[rounds->suspect_count++] = (struct suspect){.seen.gvt = NAN};
    rounds->suspects = suspects;
    return true;
}

static void look_for_stalls(struct rounds *rounds)
{
    dohs_whereabouts now;
    for (unsigned i = 0; dohs_sim_whereabouts(rounds->watchdog->sim, i, &now) && make_room(rounds, i); i++)
        examine(rounds, &rounds->suspects[i], &now);
}

/* The crash may have left a lock held, or the kernel's memory in ruins. */
static void see_that_the_run_ends(struct rounds *rounds)
{
    dohs_whereabouts now = {.gvt = rounds->gvt};
    dohs_sim_whereabouts(rounds->watchdog->sim, 0, &now);
    rounds->since_crash =
        now.gvt != rounds->gvt || waits_for_reader() ? 0 : rounds->since_crash + rounds->pause;
    rounds->gvt = now.gvt;
    if (rounds->since_crash >= SECONDS_TO_END_AFTER_CRASH)
        crash_give_up();
}

static bool is_dismissed_within(struct watchdog *watchdog, double seconds)
{
    const uint64_t second = 1000 * 1000 * 1000, then = clock_nanoseconds() + (uint64_t)(seconds * 1e9);
    struct timespec deadline = {(time_t)(then / second), (long)(then % second)};
    return sem_clockwait(&watchdog->dismissal, CLOCK_MONOTONIC, &deadline) == 0;
}

static void *keep_watch(void *argument)
{
    struct watchdog *watchdog = argument;
    struct rounds rounds = {.watchdog = watchdog, .pause = LONGEST_PAUSE};
    if (watchdog->patience > 0)
        rounds.pause = fmin(fmax(watchdog->patience / LOOKS_PER_PATIENCE, SHORTEST_PAUSE), LONGEST_PAUSE);
    while (!is_dismissed_within(watchdog, rounds.pause)) {
        if (crash_has_happened())
            see_that_the_run_ends(&rounds);
        else if (watchdog->patience > 0)
            look_for_stalls(&rounds);
    }
    free(rounds.suspects);
    return NULL;
}

void watchdog_start(struct watchdog *watchdog, dohs_sim *sim, double patience)
{
    *watchdog = (struct watchdog){.sim = sim, .patience = patience};
    sem_init(&watchdog->dismissal, 0, 0);
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &usual);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    watchdog->is_running = pthread_create(&watchdog->thread, &attributes, keep_watch, watchdog) == 0;
    pthread_attr_destroy(&attributes);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
}

void watchdog_stop(struct watchdog *watchdog)
{
    if (!watchdog->is_running)
        return;
    sem_post(&watchdog->dismissal);
    pthread_join(watchdog->thread, NULL);
    sem_destroy(&watchdog->dismissal);
    watchdog->is_running = false;
}
