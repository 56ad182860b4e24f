/* What a simulation keeps about its statistics and its trace, apart from the atomic models' own tallies. */
#ifndef DOHS_KERNEL_STATISTICS_RECORDER_H
#define DOHS_KERNEL_STATISTICS_RECORDER_H

#include "devs/message.h"
#include "kernel/statistics/selection.h"
#include "kernel/statistics/series.h"

/* All zeroes is an empty one. */
struct recorder {
    char *part_patterns, *trace_patterns;
    struct selection parts, traced;
    struct chronicle chronicle;
    const double *saved_end_time; /* while a checkpoint is being resumed; it may lie before the cut */
};

/* Finds the components that the patterns name, and wraps the traced ones. */
bool recorder_start(struct recorder *recorder, struct model *model, struct error *error);
void recorder_fini(struct recorder *recorder);
/* Of the settings, for ranks to compare. */
uint64_t recorder_fingerprint(const struct recorder *recorder, const struct model *model);
/* On node 0: takes a MESSAGE_SAMPLE that has committed. */
void recorder_add_sample(struct recorder *recorder, const struct model *model, const struct message *message,
                         jmp_buf *exhausted);

#endif
