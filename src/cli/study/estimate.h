/* The mean of a figure over independent runs, with its confidence interval. */
#ifndef DOHS_CLI_STUDY_ESTIMATE_H
#define DOHS_CLI_STUDY_ESTIMATE_H

#include "cli/study/results.h"

/* Welford's sums; all zeroes at first. The last bit depends on the order of the values. */
struct moments {
    uint64_t count;
    double mean, squares;
    double infinite; /* the sum of the infinite values, which the others leave out */
};

void moments_add(struct moments *moments, double value); /* NaN is no value */
struct estimate moments_estimate(const struct moments *moments);

/* The t that Student's distribution lies within, either way, with a chance of 95%. */
double student_95(uint64_t freedom);

#endif
