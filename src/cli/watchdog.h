/* A thread on each rank that says which of its nodes holds GVT back. It needs no help from them, and no MPI.
 */
#ifndef DOHS_CLI_WATCHDOG_H
#define DOHS_CLI_WATCHDOG_H

#include <dohs/sim.h>
#include <pthread.h>
#include <semaphore.h>

/* All zeroes is one that is not running. */
struct watchdog {
    dohs_sim *sim;
    double patience; /* in seconds; 0 for no reports */
    bool is_running;
    pthread_t thread;
    sem_t dismissal;
};

/* If the system has no thread to spare, the run goes on unwatched. */
void watchdog_start(struct watchdog *watchdog, dohs_sim *sim, double patience);
void watchdog_stop(struct watchdog *watchdog);

#endif
