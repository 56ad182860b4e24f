/* The seeded scheduler: runs the real nodes, many in one thread, and compares them with the sequential run.
 * Usage: seeded-scheduler [COUNT [FIRST-SEED]]. It speaks TAP. */
#include "base/spelling.h"
#include "disk.h"
#include "trial.h"

#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { USUAL_COUNT = 500, ENOUGH_TO_COVER = 200 };

/* Made before each trial, so that a crash can name its seed too. */
static char replay[96];

static void name_the_seed(int signal_number)
{
    ssize_t written = write(STDOUT_FILENO, replay, strlen(replay));
    (void)written;
    (void)signal(signal_number, SIG_DFL);
    (void)raise(signal_number);
}

static void watch_for_crashes(void)
{
    static const int endings[] = {SIGSEGV, SIGBUS, SIGFPE, SIGABRT, SIGTERM};
    struct sigaction action = {.sa_handler = name_the_seed};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        sigaction(endings[i], &action, NULL);
}

static void print_coverage(const struct coverage *seen)
{
    printf("# %" PRIu64 " transitions, %" PRIu64 " rolled back, %" PRIu64 " anti-messages; %" PRIu64
           " runs with a tiny memory cap, %" PRIu64 " where the model failed, %" PRIu64 " out of memory\n",
           seen->transitions, seen->rolled_back, seen->anti_messages, seen->capped, seen->failed,
           seen->starved);
    printf("# %" PRIu64 " null messages, %" PRIu64 " rollbacks on risk-free nodes, at least %" PRIu64
           " safe transitions under Time Warp\n",
           seen->null_messages, seen->risk_free_rollbacks, seen->unsaved);
    printf("# %" PRIu64 " interruptions, %" PRIu64 " saves, %" PRIu64 " resumes, %" PRIu64
           " of them within an instant\n",
           seen->interruptions, seen->saves, seen->resumes, seen->resumes_within_instants);
}

static bool covers_all(const struct coverage *seen)
{
    return seen->anti_messages && seen->interruptions && seen->failed && seen->starved &&
           seen->resumes_within_instants && seen->null_messages && seen->paced && seen->risk_free_rollbacks &&
           seen->unsaved;
}

int main(int argc, char **argv)
{
    int64_t count = USUAL_COUNT, first = 1;
    if (argc > 3 || (argc > 1 && !read_integer(argv[1], &count)) ||
        (argc > 2 && !read_integer(argv[2], &first))) {
        (void)fputs("usage: seeded-scheduler [COUNT [FIRST-SEED]]\n", stderr);
        return 2;
    }
    watch_for_crashes();
    const char *checkpoint = disk_open();
    struct coverage seen = {0};
    int64_t failures = 0;
    printf("1..1\n");
    for (int64_t seed = first; seed - first < count; seed++) {
        (void)snprintf(replay, sizeof replay, "# replay with: seeded-scheduler 1 %" PRId64 "\n", seed);
        const char *problem = trial_run((uint64_t)seed, checkpoint, &seen);
        if (problem) {
            printf("# seed %" PRId64 ": %s\n%s", seed, problem, replay);
            (void)fflush(stdout);
            failures++;
        }
    }
    disk_close();
    print_coverage(&seen);
    bool is_thorough = count < ENOUGH_TO_COVER || covers_all(&seen);
    printf("%s 1 - %" PRId64 " of %" PRId64 " seeds match the sequential run\n",
           !failures && is_thorough ? "ok" : "not ok", count - failures, count);
    return failures || !is_thorough;
}
