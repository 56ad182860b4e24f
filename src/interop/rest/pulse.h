/* A thread that keeps a busy model in touch. It sends heartbeats, which one long event cannot delay. It also
 * cuts long slices short, so that the other simulators hear of the time, and this one of a stop. */
#ifndef DOHS_REST_PULSE_H
#define DOHS_REST_PULSE_H

#include "interop/rest/visit.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

/* All zeroes at first. It must not move. */
struct pulse {
    dohs_sim *sim;
    struct http_target target;
    struct http *http;
    json_t *heartbeat;
    double timeout;
    _Atomic double slice_started; /* by clock_seconds; 0 between slices */
    atomic_bool is_ending;
    sem_t wake;
    pthread_t thread;
    bool is_running;
};

/* pulse_stop is due whether or not this succeeds. */
bool pulse_start(struct pulse *pulse, const struct visit *visit);
void pulse_stop(struct pulse *pulse);

#endif
