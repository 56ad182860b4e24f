/* How late a paced run commits, in a histogram of fixed size. */
#ifndef DOHS_KERNEL_LATENESS_H
#define DOHS_KERNEL_LATENESS_H

#include <dohs/sim.h>

/* From a microsecond to a year, with 32 bins to a doubling. */
enum { LATENESS_BINS = 45 * 32 };

struct lateness {
    uint64_t count, missed;
    double worst;
    uint64_t bins[LATENESS_BINS];
};

void lateness_add(struct lateness *lateness, double seconds, double deadline);
void lateness_report(const struct lateness *lateness, dohs_report *report);

#endif
