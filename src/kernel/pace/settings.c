/* The calls that set real time up. */
#include "kernel/sim.h"

#include <math.h>

static bool accepts(dohs_sim *sim, const char *what, double value)
{
    return sim_enter(sim, SIM_PAUSED) &&
           ((value >= 0 && isfinite(value)) ||
            error_set(&sim->error, DOHS_USAGE, "%s must be finite and 0 or more, not %g", what, value));
}

dohs_status dohs_sim_set_realtime(dohs_sim *sim, double speed)
{
    if (accepts(sim, "the speed of real time", speed)) {
        sim->plan.pace.speed = speed;
        sim->plan.pace.is_anchored = false;
    }
    return sim->error.status;
}

dohs_status dohs_sim_set_deadline(dohs_sim *sim, double seconds)
{
    if (accepts(sim, "the deadline", seconds))
        sim->plan.pace.deadline = seconds;
    return sim->error.status;
}

dohs_status dohs_sim_set_clock(dohs_sim *sim, const dohs_clock *clock)
{
    if (!sim_enter(sim, SIM_PAUSED))
        return sim->error.status;
    if (clock && clock->now && clock->sleep_until) {
        sim->plan.pace.clock = *clock;
        sim->plan.pace.is_anchored = false;
    } else {
        error_set(&sim->error, DOHS_USAGE, "a clock needs both now and sleep_until");
    }
    return sim->error.status;
}
