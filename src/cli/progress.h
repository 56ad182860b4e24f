/* The line on standard error that shows how a run is going. It appears only on a terminal. */
#ifndef DOHS_CLI_PROGRESS_H
#define DOHS_CLI_PROGRESS_H

#include <dohs/sim.h>

struct progress {
    bool enabled, visible;
    bool stdout_is_piped;
    dohs_progress origin; /* where this run took over from a checkpoint */
    double until;
    dohs_progress drawn; /* rates are measured from the previous drawing */
};

void progress_start(struct progress *progress, const dohs_progress *origin, double until);
void progress_draw(struct progress *progress, const dohs_progress *now);
void progress_erase(struct progress *progress);

/* Call before anything is written to standard output. */
void progress_make_way(struct progress *progress);

#endif
