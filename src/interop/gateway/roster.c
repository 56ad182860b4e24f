#include "interop/gateway/roster.h"

#include "interop/gateway/calls.h"
#include "interop/gateway/record.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

const char CAUSE_LEFT[] = "left", CAUSE_FINISHED[] = "finished", CAUSE_STOPPED[] = "stopped",
           CAUSE_LOST[] = "lost", CAUSE_DEADLOCK[] = "deadlock";

const char *cause_named(const char *name)
{
    const char *causes[] = {CAUSE_LEFT, CAUSE_FINISHED, CAUSE_STOPPED, CAUSE_LOST, CAUSE_DEADLOCK};
    for (size_t i = 0; i < sizeof causes / sizeof *causes; i++)
        if (strcmp(name, causes[i]) == 0)
            return causes[i];
    return NULL;
}

/* A channel starts with its name. */
static int compare_names(const void *a, const void *b)
{
    return strcmp(a, b);
}

struct member *member_create(const char *name, const char *title, const char *description,
                             const json_t *surrounding, const json_t *recipients)
{
    struct member *member = allocate(sizeof *member);
    copy_line(member->name, sizeof member->name, name);
    member->title = duplicate(title);
    member->description = duplicate(description);
    size_t inward = json_array_size(surrounding);
    member->channel_count = inward + json_array_size(recipients);
    member->channels = allocate(member->channel_count * sizeof *member->channels);
    for (size_t i = 0; i < member->channel_count; i++) {
        struct channel *channel = &member->channels[i];
        channel->is_outward = i >= inward;
        channel->clock = channel->is_outward ? FOREVER : 0;
        const json_t *peer =
            channel->is_outward ? json_array_get(recipients, i - inward) : json_array_get(surrounding, i);
        copy_line(channel->name, NAME_SIZE, json_string_value(peer));
    }
    qsort(member->channels, member->channel_count, sizeof *member->channels, compare_names);
    return member;
}

static void drop_held(struct gateway *gateway, struct member *member)
{
    FOR_EACH_CHANNEL (channel, member) {
        gateway->queued_bytes -= channel->held.bytes;
        queue_clear(&channel->held);
    }
}

void member_free(struct gateway *gateway, struct member *member)
{
    drop_held(gateway, member);
    if (member->session) {
        calls_discard(gateway, member);
        free(member->session->end_point);
    }
    json_decref(member->observables);
    free(member->session);
    free(member->channels);
    free(member->title);
    free(member->description);
    free(member);
}

struct channel *member_channel(const struct member *member, const char *name)
{
    return bsearch(name, member->channels, member->channel_count, sizeof *member->channels, compare_names);
}

json_t *member_names(const struct member *member, bool are_outward)
{
    json_t *names = json_array();
    FOR_EACH_CHANNEL (channel, member)
        if (channel->is_outward == are_outward)
            json_array_append_new(names, json_string(channel->name));
    return names;
}

struct member *roster_find(const struct gateway *gateway, const char *name)
{
    FOR_EACH_MEMBER (member, gateway)
        if (!member->cause && strcmp(member->name, name) == 0)
            return member;
    return NULL;
}

struct member *roster_find_id(const struct gateway *gateway, uint64_t id)
{
    FOR_EACH_MEMBER (member, gateway)
        if (!member->cause && member->id == id)
            return member;
    return NULL;
}

size_t roster_count(const struct gateway *gateway, bool observers)
{
    size_t count = 0;
    FOR_EACH_MEMBER (member, gateway)
        count += !member->cause && (member->observables != NULL) == observers;
    return count;
}

/* A channel is bound once, by its own gateway, so a later simulator of the same name is a stranger to it. */
static void bind_channel(struct member *recipient, struct member *sender)
{
    struct channel *channel = member_channel(recipient, sender->name);
    if (!recipient->session || !channel || channel->peer_id)
        return;
    channel->peer = sender;
    channel->peer_id = sender->id;
    recipient->is_unpublished = true;
}

/* A misspelt name would otherwise leave it waiting with no word of why. */
static void log_arrival(const struct gateway *gateway, const struct member *member)
{
    struct text absent = {0};
    FOR_EACH_CHANNEL (channel, member)
        if (member->session && !channel->peer_id)
            text_print(&absent, ", %s'%s'", absent.size ? "" : "and waits for ", channel->name);
    gateway_log(gateway, "'%s' has connected to '%s'%s", member->name,
                gateway->nodes[member->id % MAX_GATEWAYS].name, absent.size ? absent.bytes : "");
    text_free(&absent);
}

void roster_add(struct gateway *gateway, struct member *member)
{
    FOR_EACH_MEMBER (other, gateway) {
        if (is_present_simulator(other) && !member->observables) {
            bind_channel(other, member);
            bind_channel(member, other);
        }
    }
    gateway->members[gateway->member_count++] = member;
    gateway->has_changed = true;
    log_arrival(gateway, member);
}

static void stop(struct gateway *gateway, struct member *member, const char *from, const char *cause,
                 const char *reason)
{
    calls_add(member, CALL_STOP, json_pack("{ss ss ss}", "from", from, "cause", cause, "reason", reason));
    roster_remove(gateway, member, cause, reason);
}

static void tell_of_departure(struct gateway *gateway, struct member *other, const struct member *gone)
{
    const struct channel *from = member_channel(other, gone->name), *to = member_channel(gone, other->name);
    bool is_related = (from && from->peer_id == gone->id) || (to && to->peer_id == other->id);
    bool is_loss = gone->cause != CAUSE_LEFT && gone->cause != CAUSE_FINISHED;
    if (is_related && is_loss && !other->session->survives_loss)
        stop(gateway, other, gone->name, gone->cause, gone->reason);
    else if (is_related || other->observables)
        calls_add_departure(other, gone);
}

static void close_channel(struct member *recipient, const struct member *gone)
{
    FOR_EACH_CHANNEL (channel, recipient) {
        if (channel->peer != gone)
            continue;
        channel->peer = NULL;
        if (recipient->session) { /* elsewhere, its last messages may still be on their way */
            channel->clock = FOREVER;
            recipient->is_unpublished = true;
        }
    }
}

void roster_remove(struct gateway *gateway, struct member *member, const char *cause, const char *reason)
{
    member->cause = cause;
    copy_line(member->reason, sizeof member->reason, reason);
    gateway->has_changed = true;
    if (cause == CAUSE_LEFT || cause == CAUSE_FINISHED)
        gateway_log(gateway, "%s", member->reason);
    else
        gateway_log(gateway, "'%s' has gone (%s): %s", member->name, cause, member->reason);
    drop_held(gateway, member);
    if (member->session) {
        member->session->needed_at = gateway->now;
        record_publish(gateway, member);
    }
    if (member->observables)
        return;
    FOR_EACH_MEMBER (other, gateway)
        close_channel(other, member);
    FOR_EACH_MEMBER (other, gateway)
        if (other->session && !other->cause)
            tell_of_departure(gateway, other, member);
}

void roster_dismiss(struct gateway *gateway, struct member *member, const char *cause, const char *format,
                    ...)
{
    char reason[REASON_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_line(reason, sizeof reason, format, arguments);
    va_end(arguments);
    if (!member->cause)
        stop(gateway, member, member->name, cause, reason);
}

bool roster_is_done_with(const struct gateway *gateway, const struct member *member)
{
    const struct session *session = member->session;
    if (!member->cause || (session && session->poll))
        return false;
    return !session || gateway->member_count > MAX_PRESENT ||
           gateway->now - session->needed_at > gateway->config->timeout;
}

void roster_sweep(struct gateway *gateway)
{
    size_t kept = 0;
    FOR_EACH_MEMBER (member, gateway) {
        if (roster_is_done_with(gateway, member) && !(member->session && member->session->caller.transfer))
            member_free(gateway, member);
        else
            gateway->members[kept++] = member;
    }
    gateway->member_count = kept;
}
