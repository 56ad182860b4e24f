#include "kernel/pace/lateness.h"

#include "devs/stamp.h"

#include <math.h>

enum { DROPPED_BITS = 52 - 5 };
static const double LEAST = 0x1p-20;

void lateness_add(struct lateness *lateness, double seconds, double deadline)
{
    uint64_t bin = (time_bits(fmax(seconds, LEAST)) - time_bits(LEAST)) >> DROPPED_BITS;
    lateness->bins[bin < LATENESS_BINS ? bin : LATENESS_BINS - 1]++;
    lateness->count++;
    lateness->missed += seconds > deadline;
    lateness->worst = fmax(lateness->worst, seconds);
}

/* The top of its bin, so never too low. */
static double quantile(const struct lateness *lateness, double share)
{
    uint64_t bin = 0;
    for (uint64_t seen = 0; (double)seen < share * (double)lateness->count; bin++)
        seen += lateness->bins[bin];
    return fmin(time_from_bits(time_bits(LEAST) + (bin << DROPPED_BITS)), lateness->worst);
}

void lateness_report(const struct lateness *lateness, dohs_report *report)
{
    report->deadlines = lateness->count;
    report->missed_deadlines = lateness->missed;
    report->lateness_median_seconds = quantile(lateness, 0.5);
    report->lateness_p99_seconds = quantile(lateness, 0.99);
    report->lateness_worst_seconds = lateness->worst;
}
