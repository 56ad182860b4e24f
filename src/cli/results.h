/* What is printed after a run that succeeded. */
#ifndef DOHS_CLI_RESULTS_H
#define DOHS_CLI_RESULTS_H

#include <dohs/sim.h>
#include <stdio.h>

/* Nothing if the model observed nothing. The same bytes on every layout. */
void print_statistics(FILE *out, const dohs_sim *sim);

/* Of this run alone, so without the transitions that it inherited from a checkpoint. */
void print_summary(FILE *out, const dohs_sim *sim, uint64_t inherited);
void print_lateness(FILE *out, const dohs_report *report);
void print_timing(FILE *out, const dohs_timing *seconds);

#endif
