/* What a simulator sends, and what it says of its time. */
#include "base/spelling.h"
#include "interop/gateway/delivery.h"
#include "interop/gateway/operations.h"
#include "interop/gateway/roster.h"

#include <inttypes.h>
#include <math.h>

static bool check_running(struct request *request, const struct member *member)
{
    if (!check_present(request, member))
        return false;
    if (member->observables)
        return request_refuse(request, HTTP_FORBIDDEN, "'%s' is an observer, and only listens", member->name);
    return member->standing.has_started ||
           request_refuse(request, HTTP_CONFLICT, "'%s' has not been sent start-simulation yet",
                          member->name);
}

static bool check_not_before(struct request *request, const char *field, double time, double least,
                             const char *why)
{
    char given[REAL_TEXT_SIZE], limit[REAL_TEXT_SIZE];
    return time >= least ||
           request_refuse(request, HTTP_CONFLICT, "time goes backwards: '%s' is %s, before %s, %s", field,
                          spell_real(time, given), spell_real(least, limit), why);
}

static void note_change(struct gateway *gateway, struct member *member)
{
    gateway->has_changed = member->is_unpublished = true;
}

static void promise(struct gateway *gateway, struct member *member, double time)
{
    if (time <= member->standing.promise)
        return;
    member->standing.promise = fmin(time, FOREVER);
    member->session->moved_at = gateway->now;
    note_change(gateway, member);
}

static struct channel *find_channel(struct request *request, const struct member *sender, const char *to,
                                    const struct member *recipient)
{
    const struct channel *back = member_channel(sender, to);
    struct channel *channel = recipient ? member_channel(recipient, sender->name) : NULL;
    if (back && back->peer_id && !back->peer)
        request_refuse(request, HTTP_GONE, "'%s' has gone", to);
    else if (!recipient)
        request_refuse(request, HTTP_NOT_FOUND, "no simulator named '%s' is connected", to);
    else if (!channel || channel->is_outward)
        request_refuse(request, HTTP_FORBIDDEN, "'%s' did not name '%s' among its surrounding-simulators", to,
                       sender->name);
    else if (channel->peer_id && channel->peer_id != sender->id)
        request_refuse(request, HTTP_FORBIDDEN, "'%s' was started with an earlier '%s'", to, sender->name);
    else
        return channel;
    return NULL;
}

static bool check_timestamp(struct request *request, const struct member *sender,
                            const struct channel *channel, double time)
{
    if (time == FOREVER)
        return request_refuse(request, HTTP_BAD_REQUEST,
                              "only a null message may have the greatest timestamp");
    return check_not_before(request, "timestamp", time, sender->standing.promise,
                            "the sender's time plus its lookahead, or its last null message") &&
           check_not_before(request, "timestamp", time, sender->session->horizon + sender->lookahead,
                            "the sender's next event plus its lookahead") &&
           check_not_before(request, "timestamp", time, channel->last_sent,
                            "its last message to this recipient");
}

/* If its messages cannot be released before the sender has sent more of them, only a longer queue helps. */
static void note_full(const struct gateway *gateway, struct channel *channel, const char *to)
{
    if (channel->full_since == 0)
        channel->full_since = gateway->now;
    if (gateway->now - channel->full_since <= gateway->config->timeout)
        return;
    channel->full_since = FOREVER;
    gateway_log(gateway, "the queue from '%s' to '%s' has been full for %g s; see /status, and --queue",
                channel->name, to, gateway->config->timeout);
}

static bool check_space(struct gateway *gateway, struct request *request, struct channel *channel,
                        const char *to)
{
    size_t bytes = gateway->queued_bytes;
    FOR_EACH_LINK (link, gateway)
        bytes += link->items.bytes;
    if (channel->sent - channel->taken >= gateway->config->queue ||
        channel->sent_bytes - channel->taken_bytes >= MAX_QUEUE_BYTES) {
        note_full(gateway, channel, to);
        return request_refuse(request, HTTP_FULL,
                              "the queue is full, with %" PRIu64 " messages; send it again later",
                              channel->sent - channel->taken);
    }
    channel->full_since = 0;
    return bytes < MAX_QUEUED_BYTES ||
           request_refuse(request, HTTP_FULL, "the gateway's queues are full; send it again later");
}

static bool send_content(struct gateway *gateway, struct request *request, struct member *sender, double time)
{
    const char *to = NULL, *type = NULL;
    if (!field_name(request, "to", REQUIRED, &to) || !field_name(request, "type", OPTIONAL, &type))
        return false;
    struct member *recipient = roster_find(gateway, to);
    struct channel *channel = find_channel(request, sender, to, recipient);
    if (!channel || !check_timestamp(request, sender, channel, time) ||
        !check_space(gateway, request, channel, to))
        return false;
    struct text json = {0};
    text_add_json(&json, json_pack("{ss ss sf ss* sO}", "from", sender->name, "to", to, "timestamp", time,
                                   "type", type, "message", json_object_get(request->fields, "message")));
    channel->sent++;
    channel->sent_bytes += json.size;
    channel->last_sent = time;
    gateway->messages++;
    sender->session->moved_at = gateway->now;
    note_change(gateway, sender);
    struct message message = {sender->name, sender->id, time, json.bytes, json.size};
    deliver(gateway, &message, recipient);
    deliver_to_observers(gateway, &message, type);
    text_free(&json);
    return true;
}

/* One that says less than is known already is harmless: the gateway may have got there first. */
static bool send_null(struct gateway *gateway, struct request *request, struct member *sender, double time)
{
    if (json_object_get(request->fields, "to") || json_object_get(request->fields, "type"))
        return request_refuse(
            request, HTTP_BAD_REQUEST,
            "'message' is missing; a null message is for everyone, and has no 'to' or 'type'");
    promise(gateway, sender, time);
    return true;
}

bool do_send_message(struct gateway *gateway, struct request *request)
{
    double time = 0;
    uint64_t sequence = UINT64_MAX;
    struct member *sender = identify(gateway, request, "from");
    if (!sender || !field_time(request, "timestamp", REQUIRED, &time) ||
        !field_count(request, "sequence", OPTIONAL, &sequence))
        return false;
    bool is_numbered = sequence != UINT64_MAX;
    uint64_t expected = sender->session->sequence + 1;
    if (sequence > 0 && sequence < expected) {
        request_answer(request, json_pack("{sb}", "duplicate", true));
        return true;
    }
    if (is_numbered && sequence != expected)
        return request_refuse(request, HTTP_CONFLICT, "'sequence' is %" PRIu64 ", but %" PRIu64 " comes next",
                              sequence, expected);
    bool is_null = !json_object_get(request->fields, "message");
    if (!check_running(request, sender) ||
        !(is_null ? send_null : send_content)(gateway, request, sender, time))
        return false;
    sender->session->sequence += is_numbered;
    return true;
}

static bool take_next_event(struct request *request, struct member *member, double time)
{
    struct session *session = member->session;
    double next = FOREVER;
    uint64_t handled = 0;
    if (!field_time(request, "next-timestamp", OPTIONAL, &next) ||
        !field_count(request, "handled", REQUIRED, &handled))
        return false;
    if (handled > session->offered)
        return request_refuse(request, HTTP_CONFLICT,
                              "'handled' is %" PRIu64 ", but the last call was %" PRIu64, handled,
                              session->offered);
    if (!check_not_before(request, "next-timestamp", next, time, "its timestamp") ||
        !check_not_before(request, "next-timestamp", next, session->horizon,
                          "the one that it gave earlier, or a message since"))
        return false;
    /* A message that it has yet to handle may bring its next event forward. */
    if (handled >= session->last_message)
        session->horizon = next;
    if (handled > session->handled) /* a repeated request may come after the one that followed it */
        session->handled = handled;
    session->tells_next = true;
    return true;
}

bool do_update_timestamp(struct gateway *gateway, struct request *request)
{
    double time = 0;
    struct member *member = identify(gateway, request, "remote-name");
    if (!member || !field_time(request, "timestamp", REQUIRED, &time) || !check_running(request, member) ||
        !check_not_before(request, "timestamp", time, member->standing.time, "its last one"))
        return false;
    char given[REAL_TEXT_SIZE], safe[REAL_TEXT_SIZE];
    if (time > member->standing.safe)
        return request_refuse(request, HTTP_CONFLICT,
                              "'timestamp' is %s, past the safe time %s: an earlier message may still come",
                              spell_real(time, given), spell_real(member->standing.safe, safe));
    if (json_object_get(request->fields, "next-timestamp")) {
        if (!take_next_event(request, member, time))
            return false;
    } else if (json_object_get(request->fields, "handled")) {
        return request_refuse(request, HTTP_BAD_REQUEST, "'handled' goes with 'next-timestamp'");
    }
    member->standing.time = time;
    promise(gateway, member, time + member->lookahead);
    note_change(gateway, member);
    return true;
}
