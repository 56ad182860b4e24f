#include "interop/gateway/delivery.h"

#include "interop/gateway/calls.h"
#include "interop/gateway/network.h"
#include "interop/gateway/roster.h"

#include <math.h>
#include <string.h>

/* Pushing back would hold the sender up, and dropping would leave a gap. So it gets all so far, and why. */
static void show(struct gateway *gateway, const struct message *message, struct member *observer)
{
    const struct queue *outbox = &observer->session->outbox;
    if (outbox->count >= OBSERVER_QUEUES * gateway->config->queue ||
        outbox->bytes >= OBSERVER_QUEUES * MAX_QUEUE_BYTES)
        roster_dismiss(gateway, observer, CAUSE_LOST, "'%s' fell %zu calls behind", observer->name,
                       outbox->count);
    else
        calls_add_message(observer, parcel_create(message->json, message->size));
}

static void hold(struct gateway *gateway, const struct message *message, struct member *recipient)
{
    struct channel *channel = member_channel(recipient, message->from);
    if (!channel || channel->peer_id != message->sender_id)
        return; /* from a second simulator of one name, and both of those are being stopped */
    struct parcel *parcel = parcel_create(message->json, message->size);
    parcel->channel = channel;
    parcel->time = message->time;
    queue_push(&channel->held, parcel);
    channel->clock = fmax(channel->clock, message->time);
    channel->received++;
    gateway->queued_bytes += message->size;
    recipient->session->moved_at = gateway->now;
    gateway->has_changed = recipient->is_unpublished = true;
}

void deliver(struct gateway *gateway, const struct message *message, struct member *recipient)
{
    if (!recipient->session)
        network_send(gateway, recipient->id % MAX_GATEWAYS,
                     json_pack("{ss ss sI sI sf ss%}", "kind", "message", "from", message->from, "sender",
                               (json_int_t)message->sender_id, "recipient", (json_int_t)recipient->id, "time",
                               message->time, "json", message->json, message->size));
    else if (recipient->observables)
        show(gateway, message, recipient);
    else
        hold(gateway, message, recipient);
}

static bool observes(const struct member *observer, const char *type)
{
    for (size_t i = 0; type && i < json_array_size(observer->observables); i++)
        if (strcmp(json_string_value(json_array_get(observer->observables, i)), type) == 0)
            return true;
    return json_array_size(observer->observables) == 0;
}

void deliver_to_observers(struct gateway *gateway, const struct message *message, const char *type)
{
    FOR_EACH_MEMBER (member, gateway)
        if (member->observables && !member->cause && observes(member, type))
            deliver(gateway, message, member);
}

bool delivery_take(struct gateway *gateway, json_t *item)
{
    struct message message = {0};
    json_int_t sender = 0, recipient_id = 0;
    if (json_unpack(item, "{ss sI sI sF ss%}", "from", &message.from, "sender", &sender, "recipient",
                    &recipient_id, "time", &message.time, "json", &message.json, &message.size) != 0 ||
        message.size < 2)
        return false;
    message.sender_id = (uint64_t)sender;
    struct member *recipient = roster_find_id(gateway, (uint64_t)recipient_id);
    if (recipient)
        deliver(gateway, &message, recipient);
    return true;
}
