/* A test double for rti.h: one federation, among the threads of this process. It refuses a send that breaks
 * the rules of time, delivers the interactions of one time in a seeded random order, and can break down. */
#ifndef DOHS_TESTS_HLA_DOUBLE_H
#define DOHS_TESTS_HLA_DOUBLE_H

#include <stdbool.h>
#include <stddef.h>

struct script {
    unsigned seed;
    const char *victim; /* at its first request for fault_time or later, this federate is cut off, */
    double fault_time;  /* or with no victim all of them are; 0 for no fault */
    bool hides_loss;    /* the RTI goes with the victim, but tells the others only if they ask */
};

/* Starts a thread for each of the items, and waits for them all. */
void run_federation(struct script script, void *(*federate)(void *item), void *items, size_t count,
                    size_t item_size);

#endif
