#include "gvt/gvt.h"

void gvt_init(struct gvt *gvt)
{
    *gvt = (struct gvt){.earliest_sent = STAMP_NEVER};
}

void gvt_restart(struct gvt *gvt, stamp frontier)
{
    gvt->value = gvt->previous = gvt->delivered = frontier;
}

uint64_t gvt_count_sent(struct gvt *gvt, stamp earliest)
{
    gvt->earliest_sent = stamp_min(gvt->earliest_sent, earliest);
    gvt->recent[gvt->round % 2]++;
    return gvt->round;
}

/* A sender is at most one round ahead, since no round ends without this node. */
void gvt_count_received(struct gvt *gvt, uint64_t round)
{
    if (round < gvt->round)
        gvt->older--;
    else
        gvt->recent[round % 2]--;
}

void gvt_contribute(struct gvt *gvt, struct census *census)
{
    gvt->contributed = census->earliest = stamp_min(census->earliest, gvt->earliest_sent);
    census->earliest_sent = gvt->earliest_sent;
    census->in_flight = gvt->older;
    gvt->earliest_sent = STAMP_NEVER;
    gvt->older += gvt->recent[gvt->round % 2];
    gvt->recent[gvt->round % 2] = 0;
    gvt->round++;
}

bool gvt_conclude(struct gvt *gvt, const struct census *total, stamp end)
{
    stamp two_rounds_ago = gvt->previous;
    gvt->previous = gvt->value;
    if (total->in_flight)
        return false;
    gvt->sets_pace = total->earliest == gvt->contributed || !(total->flags & CENSUS_BUSY);
    gvt->delivered = two_rounds_ago;
    gvt->value = stamp_max(gvt->value, stamp_min(stamp_min(total->earliest, end), total->halt));
    return true;
}
