#include "control/channels.h"

#include "devs/promise.h"

/* Round a cycle with little lookahead the bounds creep. Past this the reduction, which jumps, is the quicker,
 * and null messages that never ceased could make all of its rounds void. */
enum { MOST_SMALL_STEPS = 64 };

static const struct neighbour *neighbour_at(const struct channels *channels, uint32_t position)
{
    return &channels->cautious.controller.lookahead.neighbours.all[position];
}

void channels_start(struct controller *controller)
{
    struct channels *channels = (struct channels *)controller;
    channels->count = controller->lookahead.neighbours.count;
    channels->all = pool_take(&controller->shard.ctx.pool, (channels->count + 1) * sizeof *channels->all);
}

void channels_restart(struct controller *controller)
{
    struct channels *channels = (struct channels *)controller;
    for (uint32_t i = 0; i < channels->count; i++)
        channels->all[i] = (struct channel){.heard = neighbour_at(channels, i)->sends_here ? 0 : STAMP_NEVER,
                                            .wanted = STAMP_NEVER};
}

void channels_hear(struct controller *controller, const struct message *signal)
{
    struct channels *channels = (struct channels *)controller;
    struct channel *channel =
        &channels->all[neighbours_position(&controller->lookahead.neighbours, signal->sender)];
    if (signal->kind == MESSAGE_NULL_REQUEST) {
        channel->wanted = signal->at;
    } else {
        channel->heard = stamp_max(channel->heard, signal->at);
        channel->is_asked = false;
    }
}

static void note_progress(struct channels *channels)
{
    for (uint32_t i = 0; i < channels->count; i++)
        channels->all[i].small_steps = 0;
}

void channels_commit(struct controller *controller, stamp gvt)
{
    (void)gvt;
    note_progress((struct channels *)controller);
}

stamp channels_earliest_input(const struct channels *channels)
{
    stamp heard = STAMP_NEVER;
    for (uint32_t i = 0; i < channels->count; i++)
        heard = stamp_min(heard, channels->all[i].heard);
    return stamp_max(heard, channels->cautious.controller.grant.safe);
}

size_t channels_advance(struct channels *channels, stamp limit, size_t most)
{
    stamp safe = stamp_min(channels_earliest_input(channels), channels->cautious.controller.grant.ceiling);
    size_t events = cautious_advance(&channels->cautious, stamp_min(limit, safe), most);
    if (events)
        note_progress(channels);
    return events;
}

stamp channels_first_send(struct channels *channels)
{
    struct controller *controller = &channels->cautious.controller;
    stamp first = lookahead_first_act(&controller->lookahead, &controller->shard);
    first = lookahead_first_send(&controller->lookahead, stamp_min(first, channels_earliest_input(channels)));
    /* A model that has failed is off the schedule, but its silence is no promise. */
    return stamp_min(first, ctx_halt(&controller->shard.ctx));
}

static void send_signal(struct channels *channels, uint32_t position, enum message_kind kind, stamp at)
{
    struct courier *courier = &channels->cautious.controller.courier;
    struct message signal = {.at = at, .sender = courier->node, .kind = (uint16_t)kind};
    courier_pack(courier, neighbour_at(channels, position)->node,
                 message_create(courier->pool, &signal, NULL));
}

/* A bound that rises only within an instant is not worth a message: with no lookahead it would rise for ever.
 * Nor is one that rises from a promised time, which is rounded down, to the very time. */
static bool is_worth_telling(const struct channel *channel, stamp bound)
{
    return channel->small_steps < MOST_SMALL_STEPS &&
           stamp_time(bound) * (1 - 2 * FORGIVEN_ROUNDING) > stamp_time(channel->told);
}

bool channels_tell(struct channels *channels, uint32_t position, stamp first_send, stamp enough)
{
    struct channel *channel = &channels->all[position];
    stamp bound = stamp_arrival(first_send, neighbour_at(channels, position)->delay);
    if (bound < enough && !is_worth_telling(channel, bound))
        return false;
    channel->small_steps++;
    channel->told = stamp_max(channel->told, bound);
    channels->cautious.controller.null_messages++;
    send_signal(channels, position, MESSAGE_NULL, bound);
    return true;
}

void channels_ask(struct channels *channels, uint32_t position, stamp wanted)
{
    channels->all[position].is_asked = true;
    channels->cautious.controller.null_requests++;
    send_signal(channels, position, MESSAGE_NULL_REQUEST, wanted);
}
