/* What dohs-run needs of its own process before it does anything else. */
#ifndef DOHS_CLI_PROCESS_H
#define DOHS_CLI_PROCESS_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

/* Makes a failed write an error rather than a signal, and keeps descriptors 0 to 2 from being reused. */
void process_prepare(void);

/* Puts off the signals that end or stop a run, on this thread, and on any that it starts meanwhile. */
void hold_interrupts(sigset_t *usual_mask);
void release_interrupts(const sigset_t *usual_mask);

/* Writes everything, waiting if the descriptor is non-blocking. On failure, errno says why. */
bool write_fully(int descriptor, const void *bytes, size_t size);

#endif
