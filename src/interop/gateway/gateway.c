#include "interop/gateway/gateway.h"

#include "interop/gateway/calls.h"
#include "interop/gateway/link.h"
#include "interop/gateway/network.h"
#include "interop/gateway/record.h"
#include "interop/gateway/roster.h"
#include "interop/gateway/synchronise.h"

#include <stdarg.h>
#include <stdlib.h>

struct gateway *gateway_create(const struct config *config, FILE *log, double now)
{
    struct gateway *gateway = allocate(sizeof *gateway);
    gateway->config = config;
    gateway->log = log;
    gateway->now = now;
    links_create(gateway);
    network_start(gateway);
    return gateway;
}

void gateway_destroy(struct gateway *gateway)
{
    FOR_EACH_MEMBER (member, gateway)
        member_free(gateway, member);
    FOR_EACH_LINK (link, gateway)
        queue_clear(&link->items);
    for (size_t i = 0; i < gateway->node_count; i++)
        json_decref(gateway->nodes[i].neighbours);
    free(gateway);
}

void gateway_log(const struct gateway *gateway, const char *format, ...)
{
    char line[2 * REASON_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_line(line, sizeof line, format, arguments);
    va_end(arguments);
    if (gateway->log)
        (void)fprintf(gateway->log, "dohs-gateway: %s: %s\n", gateway->config->name, line);
}

static void notice_silence(struct gateway *gateway, struct member *member)
{
    const struct session *session = member->session;
    double timeout = gateway->config->timeout;
    const char *failure = session->caller.failure;
    size_t untaken = session->notices + session->deferred.count;
    /* Its own requests do not excuse an end point that takes no calls. */
    if (*failure && gateway->now - session->caller.failing_since > timeout)
        roster_dismiss(gateway, member, CAUSE_LOST, "'%s' took no call for %g s: %s", member->name, timeout,
                       failure);
    else if (gateway->now - session->heard_at > timeout)
        roster_dismiss(gateway, member, CAUSE_LOST, "'%s' was silent for %g s", member->name, timeout);
    else if (untaken >
             OBSERVER_QUEUES * gateway->config->queue + MAX_PRESENT) /* room for all to go at once */
        roster_dismiss(gateway, member, CAUSE_LOST, "'%s' fell %zu calls behind", member->name, untaken);
    else if (!member->observables && is_at_rest(gateway, member) != member->standing.is_at_rest)
        gateway->has_changed = true;
}

/* A record replaces the one before, so they need not pile up behind a slow link. */
static bool links_have_room(struct gateway *gateway)
{
    FOR_EACH_LINK (link, gateway)
        if (link->items.bytes > MAX_BATCH)
            return false;
    return true;
}

void gateway_tick(struct gateway *gateway, double now)
{
    gateway->now = now;
    links_watch(gateway);
    FOR_EACH_MEMBER (member, gateway)
        if (member->session && !member->cause)
            notice_silence(gateway, member);
    synchronise(gateway);
    bool can_publish = links_have_room(gateway);
    FOR_EACH_MEMBER (member, gateway) {
        if (member->session && member->session->poll)
            calls_serve_poll(gateway, member);
        if (member->is_unpublished && !member->cause && can_publish)
            record_publish(gateway, member);
    }
    roster_sweep(gateway);
}

void gateway_close(struct gateway *gateway)
{
    gateway->is_closing = true;
    FOR_EACH_MEMBER (member, gateway)
        if (member->session)
            roster_dismiss(gateway, member, CAUSE_LOST, "the gateway '%s' was shut down",
                           gateway->config->name);
}
