#include "interop/gateway/synchronise.h"

#include "interop/gateway/calls.h"
#include "interop/gateway/deadlock.h"
#include "interop/gateway/roster.h"

#include <math.h>

static bool is_own_simulator(const struct member *member)
{
    return member->session && is_present_simulator(member);
}

static double earliest_held(const struct member *member)
{
    double earliest = FOREVER;
    FOR_EACH_CHANNEL (channel, member)
        if (channel->held.head)
            earliest = fmin(earliest, channel->held.head->time);
    return earliest;
}

/* The standings of members at other gateways are of different moments. The sender's bound covers all that it
 * sent after its own; so it covers the channel, if the recipient's counts all that was sent before. */
static double input_bound(const struct channel *channel)
{
    if (!channel->peer || channel->sent > channel->received)
        return channel->clock;
    return fmax(channel->clock, channel->peer->bound);
}

static bool lower_bound(struct member *member)
{
    double earliest = member->standing.earliest;
    FOR_EACH_CHANNEL (channel, member)
        earliest = fmin(earliest, input_bound(channel));
    double bound = fmax(member->standing.promise, earliest + member->lookahead);
    if (bound >= member->bound)
        return false;
    member->bound = bound;
    return true;
}

/* The earliest message that each may yet send. Every message goes back to an event that is pending now, so
 * these are shortest paths, found from above. Null messages would creep up to the same values from below. */
static void find_bounds(struct gateway *gateway)
{
    FOR_EACH_MEMBER (member, gateway) {
        member->bound = FOREVER;
        if (is_own_simulator(member)) {
            double earliest = fmin(member->session->horizon, earliest_held(member));
            member->is_unpublished |= earliest != member->standing.earliest;
            member->standing.earliest = earliest;
        }
    }
    for (bool has_fallen = true; has_fallen;) {
        has_fallen = false;
        FOR_EACH_MEMBER (member, gateway)
            has_fallen |= is_present_simulator(member) && lower_bound(member);
    }
}

static double front(const struct channel *channel)
{
    return channel->held.head ? channel->held.head->time : channel->clock;
}

/* Merges the channels by time, then by name, up to the first that is empty. Returns that one's clock. */
static double release(struct member *member)
{
    while (member->channel_count) {
        struct channel *first = member->channels;
        FOR_EACH_CHANNEL (channel, member)
            if (front(channel) < front(first))
                first = channel;
        if (!first->held.head)
            return first->clock;
        calls_add_message(member, queue_pop(&first->held));
    }
    return FOREVER;
}

static bool start(struct gateway *gateway, struct member *member)
{
    FOR_EACH_CHANNEL (channel, member)
        if (!channel->peer_id)
            return false;
    calls_add_start(member);
    member->session->moved_at = gateway->now;
    member->is_unpublished = member->standing.has_started = true;
    return true;
}

/* One that does not tell its next event may be busy, so only a time-out can show that it is not. */
bool is_at_rest(const struct gateway *gateway, const struct member *member)
{
    const struct session *session = member->session;
    double safe = member->standing.safe;
    if (!member->standing.has_started || calls_owe_null_message(member))
        return false;
    if (session->tells_next)
        return session->handled >= session->last_news && session->horizon >= safe;
    return safe + member->lookahead == safe && gateway->now - session->moved_at > gateway->config->timeout;
}

static void advance(struct gateway *gateway, struct member *member)
{
    struct standing *standing = &member->standing, before = *standing;
    FOR_EACH_CHANNEL (channel, member) {
        double clock = input_bound(channel);
        member->is_unpublished |= clock != channel->clock;
        channel->clock = clock;
    }
    if (!standing->has_started && !start(gateway, member))
        return;
    standing->safe = release(member);
    if (standing->safe != before.safe)
        member->session->moved_at = gateway->now;
    /* As in the paper, one whose next event is unknown waits for its first empty input queue. */
    standing->wants = member->session->tells_next ? standing->earliest : standing->safe;
    standing->is_at_rest = is_at_rest(gateway, member);
    member->is_unpublished |= standing->safe != before.safe || standing->wants != before.wants ||
                              standing->is_at_rest != before.is_at_rest;
}

/* Whoever holds up one that is awaited is awaited too. */
static void pass_on_demand(const struct member *member)
{
    FOR_EACH_CHANNEL (channel, member) {
        struct member *peer = channel->peer;
        if (peer && !peer->awaited_by && !channel->is_outward && channel->clock <= member->standing.safe) {
            peer->awaited_by = member->awaited_by;
            pass_on_demand(peer);
        }
    }
}

static void find_demand(struct gateway *gateway)
{
    FOR_EACH_MEMBER (member, gateway)
        member->awaited_by = NULL;
    FOR_EACH_MEMBER (member, gateway) {
        if (!is_present_simulator(member) || !member->standing.has_started)
            continue;
        FOR_EACH_CHANNEL (channel, member)
            if (channel->peer && holds_up(channel, member))
                channel->peer->awaited_by = member;
    }
    FOR_EACH_MEMBER (member, gateway)
        if (member->awaited_by)
            pass_on_demand(member);
}

static bool has_finished(const struct member *member)
{
    return member->session->tells_next && member->standing.is_at_rest && member->standing.safe == FOREVER;
}

void synchronise(struct gateway *gateway)
{
    while (gateway->has_changed) {
        gateway->has_changed = false;
        find_bounds(gateway);
        FOR_EACH_MEMBER (member, gateway)
            if (is_own_simulator(member))
                advance(gateway, member);
        find_demand(gateway);
        deadlock_report(gateway);
        FOR_EACH_MEMBER (member, gateway)
            if (is_own_simulator(member) && has_finished(member))
                roster_dismiss(gateway, member, CAUSE_FINISHED, "'%s' has nothing left to do", member->name);
    }
}
