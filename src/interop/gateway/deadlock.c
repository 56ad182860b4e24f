#include "interop/gateway/deadlock.h"

#include "interop/gateway/roster.h"

static bool sets_safe_time(const struct channel *channel, const struct member *member)
{
    return channel->clock <= member->standing.safe;
}

/* Equal counts show that nothing is in transit, though the two standings are of different moments. */
static bool waits_only_for_the_stuck(const struct member *member)
{
    FOR_EACH_CHANNEL (channel, member) {
        const struct member *peer = channel->peer;
        if (sets_safe_time(channel, member) &&
            !(peer && peer->is_stuck && channel->sent == channel->received && channel->clock >= peer->bound))
            return false;
    }
    return true;
}

static void find_stuck(struct gateway *gateway)
{
    FOR_EACH_MEMBER (member, gateway)
        member->is_stuck =
            is_present_simulator(member) && member->standing.is_at_rest && member->standing.safe < FOREVER;
    for (bool has_freed = true; has_freed;) {
        has_freed = false;
        FOR_EACH_MEMBER (member, gateway) {
            if (member->is_stuck && !waits_only_for_the_stuck(member)) {
                member->is_stuck = false;
                has_freed = true;
            }
        }
    }
}

static const struct member *first_blocker(const struct member *member)
{
    FOR_EACH_CHANNEL (channel, member)
        if (sets_safe_time(channel, member))
            return channel->peer;
    return NULL;
}

static bool spell_cycle(const struct gateway *gateway, const struct member *start, struct text *text)
{
    const struct member *member = first_blocker(start);
    text_print(text, "'%s' waits for ", start->name);
    for (size_t steps = 0; member && member != start && steps < gateway->member_count; steps++) {
        text_print(text, "'%s', which waits for ", member->name);
        member = first_blocker(member);
    }
    text_print(text, "'%s'", start->name);
    return member == start;
}

void deadlock_report(struct gateway *gateway)
{
    find_stuck(gateway);
    FOR_EACH_MEMBER (member, gateway) {
        if (!member->is_stuck || !member->session || gateway->has_changed)
            continue;
        struct text cycle = {0};
        if (spell_cycle(gateway, member, &cycle))
            roster_dismiss(gateway, member, CAUSE_DEADLOCK,
                           "a cycle with no lookahead cannot pass time %.15g: %s", member->standing.safe,
                           cycle.bytes);
        text_free(&cycle);
    }
}
