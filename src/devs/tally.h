/* Statistics are kept per atomic model and merged by priority, so that their last bit depends on no layout.
 */
#ifndef DOHS_DEVS_TALLY_H
#define DOHS_DEVS_TALLY_H

#include "devs/recording.h"

/* So that no sum of squares overflows. */
#define MAX_OBSERVED 1e140

/* A level's are over the time up to its latest call, and its squares are divided by that time. */
struct moments {
    uint64_t count;
    double mean, squares; /* Welford's: the sum of squared differences from the mean */
    double min, max;
};

struct tally {
    struct tally *next;
    /* MAX_OBSERVED, or negative if an annex precedes the tally in memory. So one test tells dohs_observe both
     * that the value is sound and that there is nothing else to do. */
    double plain_limit;
    struct moments moments;
    char name[];
};

/* All zeroes before the first call. */
struct course {
    double value;  /* a level's, or a counter's total */
    double since;  /* the time of the latest call */
    double closes; /* the end of the series' interval that holds it */
    uint64_t count;
    double sum; /* both of that interval, and not yet in the series. A level sums value times duration. */
};

/* What only some kinds and settings need. */
struct annex {
    struct course course;
    struct bins *bins;
    dohs_statistic_kind kind;
};

/* A tally of any kind, without pointers or padding. */
struct figures {
    struct moments moments;
    struct course course;
    uint32_t kind, bin_count;
};

/* For a series, which node 0 keeps: count and sum belong to the interval that holds start, and a level stood
 * from start to end. It travels as an effect, with the statistic's name after it. */
struct sample {
    double start, end, level, sum;
    uint64_t count, kind;
};

static inline struct annex *tally_annex(const struct tally *tally)
{
    return tally->plain_limit < 0 ? (struct annex *)tally - 1 : NULL;
}

const char *tally_call(dohs_statistic_kind kind); /* the name of the call that records it */
bool tally_is_name(const char *name, size_t length);
bool tally_needs_annex(dohs_statistic_kind kind, struct recording recording);
size_t tally_size(bool has_annex, size_t name_length);
/* An empty one, without its name, in zeroed memory of that size. */
struct tally *tally_place(void *memory, bool has_annex, dohs_statistic_kind kind);
struct figures tally_figures(const struct tally *tally);

/* What the series still lacks of a course at a time after the warm-up. */
struct sample course_sample(const struct course *course, dohs_statistic_kind kind, double warmup, double now);
/* Extends a level's moments from its latest call to now. */
void moments_hold(struct moments *moments, const struct course *course, double warmup, double now);
void moments_merge(struct moments *total, const struct moments *part);

#endif
