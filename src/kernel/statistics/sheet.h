/* Where node 0 adds up the tallies of all atomic models at the end of a slice, in the order of priority. */
#ifndef DOHS_KERNEL_STATISTICS_SHEET_H
#define DOHS_KERNEL_STATISTICS_SHEET_H

#include "kernel/statistics/recorder.h"

struct bin_total {
    struct bin_total *next;
    double value;
    uint64_t count;
};

/* One statistic, for the whole model or for one selected component. */
struct account {
    const char *name;
    const struct selected *part; /* NULL for the whole */
    dohs_statistic_kind kind;
    uint32_t first_holder;
    uint64_t holders, calls;
    struct moments moments; /* for a level, each holder counts as one value */
    double total;
    struct bin_total *bins;
    size_t bin_count;
    struct series series; /* a copy of the chronicle's, with the intervals that are still open */
};

/* Two atomic models that gave one name to different kinds. */
struct clash {
    const struct account *account; /* NULL for none */
    uint32_t holder;
    dohs_statistic_kind kind;
};

/* All zeroes is an empty one. It lives in a pool. */
struct sheet {
    struct account **accounts;
    size_t count, capacity;
    struct table names, bins;
    struct clash clash; /* the first */
    double end_time;
};

/* A MESSAGE_TALLY: its size, and its bytes. */
size_t sheet_entry_size(const struct tally *tally);
void sheet_write_entry(const struct tally *tally, void *bytes);

/* Takes such messages, sorted by sender, once sheet->end_time is set. */
void sheet_add(struct sheet *sheet, struct pool *pool, const struct recorder *recorder,
               const struct model *model, const struct message *message);
/* False, with the error set, if there was a clash. */
bool sheet_check(const struct sheet *sheet, const struct model *model, struct error *error);

#endif
