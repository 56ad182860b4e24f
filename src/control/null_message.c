/* Chandy, Misra and Bryant's protocol, with null messages only on request, as in Voracek, Penzes and
 * Kavicka's DISIS. A node that must wait asks those neighbours whose bounds hold it up. One that cannot
 * answer for want of its own input passes the question on. */
#include "control/channels.h"

/* Returns the earliest phase that a neighbour still waits for because this node waits too. */
static stamp answer_requests(struct channels *channels, stamp input)
{
    stamp first_send = 0, unanswered = STAMP_NEVER;
    for (uint32_t i = 0; i < channels->count; i++) {
        struct channel *channel = &channels->all[i];
        if (channel->wanted == STAMP_NEVER)
            continue;
        first_send = first_send ? first_send : channels_first_send(channels);
        if (channels_tell(channels, i, first_send, stamp_after(channel->wanted)))
            channel->wanted = STAMP_NEVER;
        else if (channel->wanted >= input)
            unanswered = stamp_min(unanswered, channel->wanted);
    }
    return unanswered;
}

static size_t advance(struct controller *controller, stamp limit, size_t most)
{
    struct channels *channels = (struct channels *)controller;
    size_t events = channels_advance(channels, limit, most);
    stamp input = channels_earliest_input(channels);
    stamp wanted = stamp_min(answer_requests(channels, input), shard_next(&controller->shard));
    if (wanted < input || wanted >= stamp_min(limit, controller->grant.ceiling))
        return events;
    for (uint32_t i = 0; i < channels->count; i++)
        if (channels->all[i].heard <= wanted && !channels->all[i].is_asked)
            channels_ask(channels, i, wanted);
    return events;
}

const struct controller_type null_message_controller = {
    .name = "null-message",
    .summary = "waits only for the nodes that send to it, and asks them for null messages",
    .size = sizeof(struct channels),
    .works_in_cycles = true,
    .start = channels_start,
    .restart = channels_restart,
    .advance = advance,
    .hear = channels_hear,
    .commit = channels_commit,
};
