#include "interop/gateway/record.h"

#include "interop/gateway/network.h"
#include "interop/gateway/request.h"
#include "interop/gateway/roster.h"

#include <string.h>

static json_t *pack_sent(const struct gateway *gateway, const struct member *sender)
{
    json_t *sent = json_array();
    FOR_EACH_MEMBER (other, gateway) {
        const struct channel *channel = other->cause ? NULL : member_channel(other, sender->name);
        if (channel && channel->sent && (!channel->peer_id || channel->peer_id == sender->id))
            json_array_append_new(sent, json_pack("[II]", (json_int_t)other->id, (json_int_t)channel->sent));
    }
    return sent;
}

void record_publish(struct gateway *gateway, struct member *member)
{
    member->is_unpublished = false;
    if (!gateway->link_count)
        return;
    if (member->cause) {
        network_broadcast(gateway, json_pack("{ss sI ss ss}", "kind", "member", "id", (json_int_t)member->id,
                                             "cause", member->cause, "reason", member->reason));
        return;
    }
    const struct standing *standing = &member->standing;
    json_t *channels = json_array();
    FOR_EACH_CHANNEL (channel, member)
        json_array_append_new(channels, json_pack("[IfIII]", (json_int_t)channel->peer_id, channel->clock,
                                                  (json_int_t)channel->received, (json_int_t)channel->taken,
                                                  (json_int_t)channel->taken_bytes));
    json_t *item = json_pack(
        "{ss sI ss ss ss sO* sf so so so so}", "kind", "member", "id", (json_int_t)member->id, "name",
        member->name, "title", member->title, "description", member->description, "observables",
        member->observables, "lookahead", member->lookahead, "surrounding", member_names(member, false),
        "recipients", member_names(member, true), "channels", channels, "sent", pack_sent(gateway, member));
    json_object_set_new(item, "standing",
                        json_pack("[fffffbb]", standing->time, standing->promise, standing->earliest,
                                  standing->safe, standing->wants, standing->has_started,
                                  standing->is_at_rest));
    network_broadcast(gateway, item);
}

static struct member *take_newcomer(struct gateway *gateway, json_t *item, uint64_t id)
{
    const char *title = NULL, *description = NULL;
    json_t *name = NULL, *names = NULL, *recipients = NULL, *observables = NULL;
    double lookahead = 0;
    if (json_unpack(item, "{so ss ss s?o sF so so}", "name", &name, "title", &title, "description",
                    &description, "observables", &observables, "lookahead", &lookahead, "surrounding", &names,
                    "recipients", &recipients) != 0 ||
        !is_name(name) || !are_names(names) || !are_names(recipients) ||
        (observables && !are_names(observables)) || lookahead < 0 || gateway->member_count == MAX_MEMBERS)
        return NULL;
    struct member *rival = roster_find(gateway, json_string_value(name));
    if (rival && rival->session) /* the newcomer's gateway will find the same, and stop it too */
        roster_dismiss(gateway, rival, CAUSE_STOPPED, "the name '%s' was taken at two gateways at once",
                       rival->name);
    struct member *member = member_create(json_string_value(name), title, description, names, recipients);
    member->id = id;
    member->observables = json_incref(observables);
    member->lookahead = lookahead;
    roster_add(gateway, member);
    return member;
}

static bool take_channel(const struct gateway *gateway, struct channel *channel, json_t *fields)
{
    json_int_t peer_id = 0, received = 0, taken = 0, taken_bytes = 0;
    if (json_unpack(fields, "[IFIII]", &peer_id, &channel->clock, &received, &taken, &taken_bytes) != 0)
        return false;
    if (!channel->peer_id && peer_id) {
        struct member *peer = roster_find_id(gateway, (uint64_t)peer_id);
        channel->peer_id = (uint64_t)peer_id;
        channel->peer = peer && !peer->observables && strcmp(peer->name, channel->name) == 0 ? peer : NULL;
    }
    channel->received = (uint64_t)received;
    channel->taken = (uint64_t)taken;
    channel->taken_bytes = (uint64_t)taken_bytes;
    return true;
}

static bool take_sent(const struct gateway *gateway, const struct member *sender, json_t *fields)
{
    json_int_t id = 0, count = 0;
    if (json_unpack(fields, "[II]", &id, &count) != 0)
        return false;
    const struct member *recipient = roster_find_id(gateway, (uint64_t)id);
    struct channel *channel = recipient ? member_channel(recipient, sender->name) : NULL;
    if (channel)
        channel->sent = (uint64_t)count;
    return true;
}

static bool take_state(const struct gateway *gateway, struct member *member, json_t *item)
{
    struct standing *standing = &member->standing;
    json_t *channels = NULL, *sent = NULL;
    int has_started = 0, is_at_rest = 0;
    bool is_sound = json_unpack(item, "{s[FFFFFbb] so so}", "standing", &standing->time, &standing->promise,
                                &standing->earliest, &standing->safe, &standing->wants, &has_started,
                                &is_at_rest, "channels", &channels, "sent", &sent) == 0;
    standing->has_started = has_started;
    standing->is_at_rest = is_at_rest;
    for (size_t i = 0; is_sound && i < member->channel_count; i++)
        is_sound = take_channel(gateway, &member->channels[i], json_array_get(channels, i));
    for (size_t i = 0; is_sound && i < json_array_size(sent); i++)
        is_sound = take_sent(gateway, member, json_array_get(sent, i));
    return is_sound;
}

bool record_take(struct gateway *gateway, json_t *item)
{
    json_int_t number = 0;
    const char *cause = NULL, *reason = "";
    if (json_unpack(item, "{sI s?s s?s}", "id", &number, "cause", &cause, "reason", &reason) != 0)
        return false;
    uint64_t id = (uint64_t)number;
    size_t home = id % MAX_GATEWAYS;
    if (number < MAX_GATEWAYS || home >= gateway->node_count || home == gateway->self ||
        (cause && !cause_named(cause)))
        return false;
    struct member *member = roster_find_id(gateway, id);
    gateway->has_changed = true;
    if (cause) {
        if (member)
            roster_remove(gateway, member, cause_named(cause), reason);
        return true;
    }
    if (!member)
        member = take_newcomer(gateway, item, id);
    return member && take_state(gateway, member, item);
}
