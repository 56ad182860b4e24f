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

/* For a line of the caller's own. */
bool progress_is_due(const struct progress *progress, double wall_seconds);
void progress_show(struct progress *progress, const char *line, double wall_seconds);

/* Call before anything is written to standard output. */
void progress_make_way(struct progress *progress);

#endif
