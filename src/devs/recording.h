/* When statistics are recorded, and the intervals of their series. */
#ifndef DOHS_DEVS_RECORDING_H
#define DOHS_DEVS_RECORDING_H

#include <dohs/sim.h>

struct recording {
    double warmup;
    double interval; /* 0 for no series */
};

/* Doubling the interval keeps every other edge to the last bit, so a narrow interval lies in one wide one. */
static inline double recording_edge(struct recording recording, size_t index)
{
    return recording.warmup + (double)index * recording.interval;
}

static inline bool recording_reaches(struct recording recording, double time)
{
    return time <= recording_edge(recording, DOHS_MAX_POINTS);
}

/* With the interval that is in force at this time. */
static inline struct recording recording_at(struct recording recording, double time)
{
    while (!recording_reaches(recording, time))
        recording.interval *= 2;
    return recording;
}

/* Of the interval that holds a time which it reaches. The very last edge starts one more. */
static inline size_t recording_index(struct recording recording, double time)
{
    double guess = (time - recording.warmup) / recording.interval;
    size_t index = guess < DOHS_MAX_POINTS ? (size_t)guess : DOHS_MAX_POINTS;
    while (index > 0 && time < recording_edge(recording, index))
        index--;
    while (index < DOHS_MAX_POINTS && time >= recording_edge(recording, index + 1))
        index++;
    return index;
}

#endif
