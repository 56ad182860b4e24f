#include "kernel/pace/pace.h"

#include "base/clock.h"

#include <float.h>
#include <math.h>

static const double USUAL_DEADLINE = 0.01; /* Duvenhage's frame */

static uint64_t system_now(void *user)
{
    (void)user;
    return clock_nanoseconds();
}

static void system_sleep(void *user, uint64_t until)
{
    (void)user;
    clock_sleep_until(until);
}

void pace_init(struct pace *pace)
{
    *pace = (struct pace){.deadline = USUAL_DEADLINE, .clock = {system_now, system_sleep, NULL}};
}

void pace_anchor(struct pace *pace, double time)
{
    pace->origin = time;
    pace->epoch = pace_now(pace);
    pace->is_anchored = true;
}

static double elapsed(const struct pace *pace, uint64_t now)
{
    return now > pace->epoch ? (double)(now - pace->epoch) : 0;
}

double pace_time_at(const struct pace *pace, uint64_t now)
{
    return fmin(pace->origin + elapsed(pace, now) / 1e9 * pace->speed, DBL_MAX);
}

double pace_lateness(const struct pace *pace, double time, uint64_t now)
{
    return elapsed(pace, now) - (time - pace->origin) / pace->speed * 1e9;
}
