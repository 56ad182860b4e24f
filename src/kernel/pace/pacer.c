#include "kernel/pace/pacer.h"

#include <math.h>

enum {
    TICK_NS = 200 * 1000,    /* events that are closer than this run together, so that a node can sleep */
    NAP_NS = 5 * 1000 * 1000 /* the longest that an interruption waits */
};

void pacer_restart(struct pacer *pacer, const struct pace *pace)
{
    *pacer = (struct pacer){.present = pace->origin, .pending = STAMP_NEVER};
    pacer_tick(pacer, pace);
}

void pacer_tick(struct pacer *pacer, const struct pace *pace)
{
    uint64_t now = pace_now(pace);
    if (now < pacer->next_tick)
        return;
    pacer->present = pace_time_at(pace, now);
    pacer->next_tick = now + TICK_NS;
}

stamp pacer_bound(const struct census *total, stamp end)
{
    bool has_run_out = total->earliest == STAMP_NEVER && end == STAMP_NEVER;
    return !total->not_due || has_run_out ? end
                                          : stamp_min(end, stamp_before(time_from_bits(total->not_due)));
}

void pacer_conclude(struct pacer *pacer, const struct pace *pace, const struct census *total, stamp gvt,
                    struct lateness *lateness)
{
    if (lateness && stamp_time_bits(gvt) > stamp_time_bits(pacer->pending))
        lateness_add(lateness, pace_lateness(pace, stamp_time(pacer->pending), pace_now(pace)) / 1e9,
                     pace->deadline);
    bool is_quiet = stamp_time_bits(total->earliest) >= total->not_due;
    pacer->quiet_rounds = !is_quiet ? 0 : total->earliest == pacer->pending ? pacer->quiet_rounds + 1 : 1;
    pacer->pending = total->earliest;
}

/* Naps end on a grid, so that the nodes wake together, unless the tick that follows would delay an event. */
bool pacer_may_sleep(struct pacer *pacer, const struct pace *pace, double until, bool runs_alone)
{
    unsigned enough = runs_alone ? 1 : 3;
    if (pacer->quiet_rounds < enough)
        return false;
    uint64_t now = pace_now(pace);
    double early = 1 + ceil(-pace_lateness(pace, fmin(stamp_time(pacer->pending), until), now));
    uint64_t nap = NAP_NS - (now - pace->epoch) % NAP_NS;
    pacer->wake = now + (early > (double)(nap + TICK_NS) ? nap : (uint64_t)fmax(early, 0));
    if (pacer->wake < pacer->next_tick)
        pacer->wake = pacer->next_tick;
    pacer->quiet_rounds = enough - 1; /* the next sleep needs a round of its own that is not void */
    return pacer->wake > now;
}
