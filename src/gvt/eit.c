#include "gvt/eit.h"

#include <math.h>

enum { SAMPLE_NS = 250 * 1000 * 1000 };

void eit_restart(struct eit *eit, stamp frontier)
{
    eit->value = eit->stop = eit->within_reach = frontier;
    if (eit->newer_time > stamp_time(frontier) || !eit->sampled) {
        eit->older_time = eit->newer_time = eit->latest_time = stamp_time(frontier);
        eit->older_leap = eit->newer_leap = 0;
    }
}

/* If the messages in flight are in hand before the result is used, only their consequences are still to come.
 */
static stamp bound_of_flight(const struct census *total, bool is_prompt)
{
    if (!is_prompt)
        return total->earliest_sent;
    return stamp_min(stamp_arrival(total->earliest_sent, time_from_bits(total->least_delay)),
                     stamp_past_stop(stamp_max(total->earliest_sent, total->no_stop_before)));
}

void eit_conclude(struct eit *eit, const struct census *total, bool is_prompt)
{
    stamp value = stamp_min(total->earliest_output, bound_of_flight(total, is_prompt));
    eit->value = stamp_max(eit->value, stamp_min(value, total->halt));
    eit->stop = stamp_max(stamp_max(eit->stop, eit->value), stamp_min(total->no_stop_before, total->halt));
}

void eit_keep_pace(struct eit *eit, stamp gvt, uint64_t nanoseconds)
{
    double time = stamp_time(gvt);
    if (gvt >= STAMP_NEVER)
        return;
    eit->older_leap = fmax(eit->older_leap, time - eit->latest_time);
    eit->newer_leap = fmax(eit->newer_leap, time - eit->latest_time);
    eit->latest_time = time;
    if (time > eit->newer_time && (!eit->sampled || nanoseconds - eit->sampled >= SAMPLE_NS)) {
        eit->older_time = eit->newer_time;
        eit->newer_time = time;
        eit->older_leap = eit->newer_leap;
        eit->newer_leap = 0;
        eit->sampled = nanoseconds;
    }
    double gain = fmax(time - eit->older_time - eit->older_leap, 0);
    eit->within_reach = stamp_make(time_bits(time + gain) + 1, 0);
}
