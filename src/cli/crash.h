/* A crash in the model's code becomes a failure of its event, so that the run ends in order on every rank,
 * with the lines before it printed. */
#ifndef DOHS_CLI_CRASH_H
#define DOHS_CLI_CRASH_H

#include "base/error.h"

/* On the main thread, before loading, and after starting MPI, whose own handlers these replace. */
void crash_watch(dohs_sim *sim);
/* Before the simulation is destroyed. A crash is an error even if the run ended before that event's time. */
void crash_unwatch(struct error *error);

/* For any thread. */
bool crash_has_happened(void);
/* Reports the crash and ends the process, when what it damaged keeps the run from ending. */
_Noreturn void crash_give_up(void);

#endif
