/* Signals and timers, which pause a run through dohs_sim_interrupt. Both belong to the process, so this is
 * the one part of dohs-run whose state is not passed around. */
#ifndef DOHS_CLI_STOP_H
#define DOHS_CLI_STOP_H

#include "base/error.h"

#include <sys/types.h>

/* A cause is one of these or the number of a signal. Where ranks have different ones, the greatest counts. */
enum { STOP_NONE = 0, STOP_WALL_LIMIT = 1000 };

/* While a run that will be saved is starting: a request waits for the simulation, and spares the compiler. */
void stop_defer_signals(void);

/* From now on a signal is a request to stop. It gets a few seconds, unless any call has said will_save, as a
 * study's has before those of its runs. */
void stop_catch_signals(bool will_save);

/* Requests pause this simulation, one that came earlier too. Pass NULL before destroying it. */
void stop_follow(dohs_sim *sim);

/* As if the cause had come to this process. */
void stop_request(int cause);

int stop_cause(void);
pid_t stop_signaller(void); /* the process that sent the latest signal, or 0 */

/* Each has one timer, which a later call sets anew. The time is that of clock_nanoseconds. */
bool stop_at(uint64_t time, struct error *error);
bool stop_pause_at(uint64_t time, struct error *error); /* with no cause */
bool stop_pause_is_due(void);                           /* since it was last set */

const char *stop_cause_name(int cause);

/* Ends the process as the signal would have, which is how a shell knows to leave its loop. */
void stop_die_of(int number);

#endif
