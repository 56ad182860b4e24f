#include "cli/page/timeline.h"

#include "base/clock.h"

static const double FIRST_SPACING = 1e-4;

static void set_spacing(struct timeline *timeline, double seconds)
{
    timeline->spacing = seconds;
    dohs_sim_set_progress_interval(timeline->sim, fmin(seconds, DOHS_PROGRESS_INTERVAL));
}

void timeline_start(struct timeline *timeline, dohs_sim *sim, const dohs_progress *origin)
{
    *timeline =
        (struct timeline){.sim = sim, .started = clock_nanoseconds(), .count = 1, .samples = {*origin}};
    set_spacing(timeline, FIRST_SPACING);
}

static double timeline_seconds(const struct timeline *timeline)
{
    return 1e-9 * (double)(clock_nanoseconds() - timeline->started);
}

void timeline_end(struct timeline *timeline)
{
    timeline->length = timeline_seconds(timeline);
}

static void thin_out(struct timeline *timeline)
{
    timeline->count /= 2;
    for (size_t i = 1; i < timeline->count; i++)
        timeline->samples[i] = timeline->samples[2 * i];
    set_spacing(timeline, 2 * timeline_seconds(timeline) / TIMELINE_SAMPLES);
}

void timeline_record(struct timeline *timeline, const dohs_progress *now)
{
    if (!timeline->sim)
        return;
    dohs_progress sample = *now;
    sample.wall_seconds = timeline_seconds(timeline); /* the kernel's leaves out partitioning and saves */
    const dohs_progress *last = &timeline->samples[timeline->count - 1];
    bool is_real = isfinite(sample.time) && sample.time >= last->time; /* a slice's GVT starts unknown */
    if (!is_real || sample.wall_seconds - last->wall_seconds < timeline->spacing)
        return;
    if (timeline->count == TIMELINE_SAMPLES)
        thin_out(timeline);
    timeline->samples[timeline->count++] = sample;
}
