#include "interop/rest/pulse.h"

#include "base/clock.h"

#include <signal.h>
#include <string.h>
#include <time.h>

static const double SLICE_SECONDS = 0.2;
enum { TICK_NS = 25 * 1000 * 1000, SECOND_NS = 1000 * 1000 * 1000, BEATS_PER_TIMEOUT = 4 };

static bool is_ending(void *pulse)
{
    return ((struct pulse *)pulse)->is_ending;
}

static void rest(struct pulse *pulse)
{
    uint64_t end = clock_nanoseconds() + TICK_NS;
    struct timespec until = {.tv_sec = (time_t)(end / SECOND_NS), .tv_nsec = (long)(end % SECOND_NS)};
    sem_clockwait(&pulse->wake, CLOCK_MONOTONIC, &until);
}

/* A refusal is left for the main thread to meet. */
static void *beat(void *user)
{
    struct pulse *pulse = user;
    for (double last = clock_seconds(); !pulse->is_ending; rest(pulse)) {
        double started = pulse->slice_started, now = clock_seconds();
        if (started > 0 && now - started > SLICE_SECONDS)
            dohs_sim_interrupt(pulse->sim);
        if (now - last > pulse->timeout / BEATS_PER_TIMEOUT) {
            last = now;
            http_request(pulse->http, "heartbeat", pulse->heartbeat, pulse->timeout / BEATS_PER_TIMEOUT);
        }
    }
    return NULL;
}

bool pulse_start(struct pulse *pulse, const struct visit *visit)
{
    const struct bridge_host *host = visit->host;
    pulse->sim = host->sim;
    pulse->timeout = visit->timeout;
    pulse->target = visit->target;
    pulse->target.gives_up = is_ending;
    pulse->target.user = pulse;
    pulse->heartbeat = json_pack("{ss}", "remote-name", host->options->name);
    if (!pulse->heartbeat || !(pulse->http = http_open(&pulse->target, host->error)))
        return error_no_memory(host->error);
    sem_init(&pulse->wake, 0, 0);
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &usual);
    int failure = pthread_create(&pulse->thread, NULL, beat, pulse);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    pulse->is_running = !failure;
    return !failure || error_set(host->error, DOHS_FAILED, "cannot start a thread: %s", strerror(failure));
}

void pulse_stop(struct pulse *pulse)
{
    if (pulse->is_running) {
        pulse->is_ending = true;
        sem_post(&pulse->wake);
        pthread_join(pulse->thread, NULL);
        sem_destroy(&pulse->wake);
    }
    http_close(pulse->http);
    json_decref(pulse->heartbeat);
}
