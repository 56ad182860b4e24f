#include "devs/meter.h"

#include "base/clock.h"

#include <time.h>

/* Traffic among more pairs than this has no pattern for a partition to follow. */
enum { MAX_FLOWS = 1 << 22, TRIAL_LAPS = 256, TRIALS = 8, SUSPECT_NS = 200 * 1000 };

struct meter *meter_create(struct pool *pool, size_t simulators, bool measures_load)
{
    struct meter *meter = pool_take_zeroed(pool, sizeof *meter);
    meter->pool = pool;
    if (measures_load)
        meter->work = pool_take_zeroed(pool, simulators * sizeof *meter->work);
    int64_t least = INT64_MAX;
    for (int trial = 0; trial < TRIALS; trial++) {
        int64_t total = 0;
        for (int lap = 0; lap < TRIAL_LAPS; lap++)
            total += meter_lap(meter, PART_WAITING);
        least = total < least ? total : least;
    }
    meter->lap_cost = least / TRIAL_LAPS;
    meter->nanoseconds[PART_WAITING] = 0;
    return meter;
}

/* How long the thread has been off its core since this was last asked. Too slow a call for every lap. */
static int64_t time_away(struct meter *meter)
{
    struct timespec used;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    int64_t before = meter->away;
    meter->away = (int64_t)meter->lap_start - (used.tv_sec * 1000000000 + used.tv_nsec);
    return meter->away - before;
}

void meter_restart(struct meter *meter)
{
    meter->lap_start = clock_nanoseconds();
    time_away(meter);
}

int64_t meter_lap(struct meter *meter, enum part part)
{
    uint64_t now = clock_nanoseconds();
    int64_t lap = (int64_t)(now - meter->lap_start) - meter->lap_cost;
    meter->lap_start = now;
    meter->nanoseconds[part] += lap;
    return lap;
}

void meter_work(struct meter *meter, const struct p_simulator *simulator)
{
    int64_t lap = meter_lap(meter, PART_P_SIMULATORS);
    if (meter->work && lap > SUSPECT_NS) { /* another program's turn on the core is not this model's load */
        int64_t away = time_away(meter);
        lap -= away < 0 ? 0 : away < lap ? away : lap;
    }
    if (meter->work) /* the lap's own cost stands in for the scheduling around each event */
        meter->work[tag_place(simulator->tag)] += lap + meter->lap_cost;
}

void meter_inbox(struct meter *meter, const struct p_simulator *simulator)
{
    if (!meter->work)
        return;
    for (const struct message *input = simulator->inbox; input; input = input->next) {
        const uint32_t pair[] = {input->sender, input->receiver};
        struct flow *flow = table_find(&meter->flow_of, NULL, pair, sizeof pair);
        if (!flow && input->sender != input->receiver && meter->flow_of.count < MAX_FLOWS) {
            flow = pool_take(meter->pool, sizeof *flow);
            *flow = (struct flow){.next = meter->flows, .sender = pair[0], .receiver = pair[1]};
            table_enter(&meter->flow_of, meter->pool, NULL, pair, sizeof pair)->value = meter->flows = flow;
        }
        if (flow)
            flow->messages++;
    }
    meter_lap(meter, PART_MANAGER);
}
