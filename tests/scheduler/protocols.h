/* The controllers of a trial, and what must set each apart. */
#ifndef DOHS_TESTS_PROTOCOLS_H
#define DOHS_TESTS_PROTOCOLS_H

#include "trial.h"

#include <dohs/sim.h>

/* Time Warp, one other controller, or a mix. */
void protocols_draw(dohs_sim *sim, unsigned nodes);
/* Holds the nodes' reports to their protocols, and adds them to the coverage. */
void protocols_review(const dohs_sim *sim, struct coverage *coverage);

#endif
