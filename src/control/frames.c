/* Duvenhage's peer-to-peer frames: increment, publish, gather. A node runs a frame, sends what it published
 * in one batch to each peer, and closes that batch with an end-of-frame message. It starts the next once
 * every peer that sends to it has ended this one. Nobody asks, and there is no barrier.
 *
 * An end-of-frame message names the earliest stamp of what may follow, so a frame is whatever the models'
 * lookahead makes it, and the scheme is exact for any model. */
#include "control/channels.h"

static void end_frame(struct channels *channels, stamp limit)
{
    const struct neighbour *peers = channels->cautious.controller.lookahead.neighbours.all;
    stamp first_send = channels_first_send(channels);
    for (uint32_t i = 0; i < channels->count; i++)
        if (peers[i].delay != DOHS_NEVER && channels->all[i].told < limit)
            channels_tell(channels, i, first_send, limit);
}

static size_t advance(struct controller *controller, stamp limit, size_t most)
{
    struct channels *channels = (struct channels *)controller;
    size_t events = channels_advance(channels, limit, most);
    end_frame(channels, limit);
    return events;
}

const struct controller_type frames_controller = {
    .name = "frames",
    .summary = "runs frame by frame, and sends each coupled peer an end-of-frame message",
    .size = sizeof(struct channels),
    .works_in_cycles = true,
    .start = channels_start,
    .restart = channels_restart,
    .advance = advance,
    .hear = channels_hear,
    .commit = channels_commit,
};
