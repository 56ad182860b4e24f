#include "gvt/lookahead.h"

#include "devs/promise.h"

static stamp first_phase_at(double time)
{
    return time == DOHS_NEVER ? STAMP_NEVER : stamp_at(time, 0);
}

static bool is_border(const struct lookahead *lookahead, const struct p_simulator *simulator)
{
    return lookahead->neighbours.borders[tag_place(simulator->tag)];
}

static bool may_stop(const struct lookahead *lookahead, const struct p_simulator *simulator)
{
    (void)lookahead;
    return !(simulator->leaf->type->traits & DOHS_NEVER_STOPS);
}

static struct floor find_floor(const struct lookahead *lookahead, struct shard *shard, bool speculates,
                               bool (*belongs)(const struct lookahead *, const struct p_simulator *))
{
    size_t count = 0;
    FOR_EACH_SIMULATOR (simulator, shard) {
        if (!belongs(lookahead, simulator))
            continue;
        if (speculates || !simulator->leaf->type->lookahead)
            return (struct floor){0};
        count++;
    }
    if (!count)
        return (struct floor){.value = STAMP_NEVER};
    struct floor floor = {.members = pool_take(&shard->ctx.pool, count * sizeof(struct p_simulator *))};
    FOR_EACH_SIMULATOR (simulator, shard)
        if (belongs(lookahead, simulator))
            floor.members[floor.count++] = simulator;
    return floor;
}

void lookahead_init(struct lookahead *lookahead, struct shard *shard, bool speculates)
{
    lookahead->sends = find_floor(lookahead, shard, speculates, is_border);
    lookahead->stops = find_floor(lookahead, shard, speculates, may_stop);
    FOR_EACH_SIMULATOR (simulator, shard)
        lookahead->uses_silence |= !speculates && type_has_promises(simulator->leaf->type);
}

/* Looks again only once the node has caught up with the floor, and gives up at a member that is no help. */
static stamp above_floor(struct floor *floor, stamp first)
{
    if (floor->value > first || !floor->count)
        return stamp_max(floor->value, first);
    stamp least = STAMP_NEVER;
    for (size_t seen = 0, i = floor->lowest; seen < floor->count;
         seen++, i = i + 1 < floor->count ? i + 1 : 0) {
        stamp bound = first_phase_at(promises_of(floor->members[i])->whatever_arrives);
        if (bound < least) {
            least = bound;
            floor->lowest = i;
        }
        if (least <= first)
            return first;
    }
    return floor->value = least;
}

/* Descends only into the p-coordinators that are due before the best so far, so it
 * visits few p-simulators but those with an event to run before the result. */
static uint64_t first_loud_time(const struct p_coordinators *all, size_t at, uint64_t best)
{
    uint64_t due = TIME_NEVER - all->tree[at].urgency;
    if (due >= best)
        return best;
    struct p_simulator *simulator = tag_simulator(all->tree[at].imminent, all->simulators);
    uint64_t silent =
        type_has_promises(simulator->leaf->type) ? time_bits(promises_of(simulator)->unless_input) : 0;
    if (silent <= due)
        return due;
    best = silent < best ? silent : best;
    for (size_t below = all->width + tag_place(simulator->tag); below > at; below /= 2)
        best = first_loud_time(all, below ^ 1, best);
    return best;
}

stamp lookahead_first_act(const struct lookahead *lookahead, const struct shard *shard)
{
    if (!lookahead->uses_silence)
        return shard_next(shard);
    stamp pending = stamp_min(shard->coordinator.agenda, shard->queue.next);
    uint64_t enough = pending < STAMP_NEVER ? stamp_time_bits(pending) + 1 : TIME_NEVER;
    return stamp_min(pending,
                     first_phase_at(time_from_bits(first_loud_time(&shard->coordinator.below, 1, enough))));
}

stamp lookahead_first_send(struct lookahead *lookahead, stamp first)
{
    return above_floor(&lookahead->sends, first);
}

void lookahead_survey(struct lookahead *lookahead, stamp first, struct census *census)
{
    double delay = lookahead->neighbours.least_delay;
    census->earliest_output = stamp_min(stamp_arrival(lookahead_first_send(lookahead, first), delay),
                                        stamp_past_stop(above_floor(&lookahead->stops, first)));
    census->least_delay = time_bits(delay);
    census->no_stop_before = lookahead->stops.value;
}
