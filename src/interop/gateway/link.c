#include "interop/gateway/link.h"

#include "interop/gateway/network.h"
#include "interop/gateway/operations.h"
#include "interop/gateway/roster.h"
#include "interop/gateway/synchronise.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { PROTOCOL = 1, POSTS_PER_TIMEOUT = 4 };

void links_create(struct gateway *gateway)
{
    json_t *neighbours = gateway->config->neighbours;
    for (void *at = json_object_iter(neighbours); at; at = json_object_iter_next(neighbours, at)) {
        struct link *link = &gateway->links[gateway->link_count++];
        link->name = json_object_iter_key(at);
        link->url = json_string_value(json_object_iter_value(at));
        secret_create(link->secret);
    }
}

static void lose(struct gateway *gateway, struct link *link, const char *why)
{
    if (link->is_lost)
        return;
    link->is_lost = true;
    queue_clear(&link->items);
    gateway_log(gateway, "the gateway '%s' is lost: %s", link->name, why);
    network_cut(gateway, link);
}

void links_watch(struct gateway *gateway)
{
    bool are_up = gateway->has_map;
    FOR_EACH_LINK (link, gateway) {
        bool is_overdue = gateway->now - link->reached_at > gateway->config->timeout;
        if ((link->is_accepted || link->is_proven) && is_overdue)
            lose(gateway, link, *link->caller.failure ? link->caller.failure : "it does not answer");
        are_up &= link->is_accepted && link->is_proven;
    }
    if (are_up && !gateway->is_ready) {
        gateway->is_ready = true;
        gateway_log(gateway, "ready");
    }
}

bool link_prepare_post(const struct gateway *gateway, struct link *link, struct text *body)
{
    bool is_quiet = gateway->now - link->reached_at < gateway->config->timeout / POSTS_PER_TIMEOUT;
    if (link->is_lost || (!link->items.head && is_quiet))
        return false;
    text_print(
        body,
        "{\"protocol\":%d,\"from\":\"%s\",\"to\":\"%s\",\"secret\":\"%s\",\"proof\":\"%s\",\"first\":%" PRIu64
        ",\"items\":[",
        PROTOCOL, gateway->config->name, link->name, link->secret, link->their_secret, link->delivered);
    link->in_flight = 0;
    for (const struct parcel *item = link->items.head; item && body->size < MAX_BATCH; item = item->next) {
        if (link->in_flight++)
            text_add(body, ",", 1);
        text_add(body, item->json, item->size);
    }
    text_add(body, "]}", 2);
    return true;
}

void link_conclude_post(struct gateway *gateway, struct link *link, long status)
{
    if (status == HTTP_GONE)
        lose(gateway, link, link->caller.failure);
    if (status != HTTP_OK || link->is_lost)
        return;
    link->is_accepted = true;
    link->reached_at = gateway->now;
    for (; link->in_flight; link->in_flight--, link->delivered++)
        free(queue_pop(&link->items));
}

static struct link *find_link(struct gateway *gateway, struct request *request)
{
    const char *from = NULL, *to = NULL, *own = gateway->config->name;
    uint64_t protocol = 0;
    if (!field_count(request, "protocol", REQUIRED, &protocol) ||
        !field_name(request, "from", REQUIRED, &from) || !field_name(request, "to", REQUIRED, &to))
        return NULL;
    if (protocol != PROTOCOL) {
        request_refuse(request, HTTP_BAD_REQUEST, "'%s' speaks protocol %d only", own, PROTOCOL);
        return NULL;
    }
    FOR_EACH_LINK (link, gateway)
        if (strcmp(to, own) == 0 && strcmp(link->name, from) == 0)
            return link;
    request_refuse(request, HTTP_NOT_FOUND, "this gateway is '%s', and has no link from '%s' to '%s'", own,
                   from, to);
    return NULL;
}

/* A simulator may know the token, but it cannot read what is posted to the neighbour's URL. */
static bool check_proof(struct gateway *gateway, struct request *request, struct link *link)
{
    const char *secret = NULL, *proof = NULL;
    if (!field_name(request, "secret", REQUIRED, &secret) || !field_note(request, "proof", &proof))
        return false;
    if (!link->is_proven && strcmp(link->their_secret, secret) != 0) {
        copy_line(link->their_secret, sizeof link->their_secret, secret);
        link->caller.not_before = 0;
    }
    if (!link->is_lost && !secret_matches(link->secret, proof))
        return request_refuse(request, HTTP_FORBIDDEN, "'%s' has yet to prove itself", link->name);
    if (!secret_matches(link->their_secret, secret))
        lose(gateway, link, "it has been started again");
    if (link->is_lost)
        return request_refuse(request, HTTP_GONE, "'%s' has given up on '%s'; start both again",
                              gateway->config->name, link->name);
    if (!link->is_proven) {
        link->reached_at = gateway->now;
        link->caller.not_before = 0;
    }
    link->is_proven = true;
    return true;
}

/* More members may come and go in one batch than the roster holds. */
static bool take_item(struct gateway *gateway, struct link *link, json_t *item)
{
    if (gateway->member_count == MAX_MEMBERS) {
        synchronise(gateway);
        roster_sweep(gateway);
    }
    return network_take(gateway, link, item);
}

bool do_peer(struct gateway *gateway, struct request *request)
{
    uint64_t first = 0;
    struct link *link = find_link(gateway, request);
    if (!link || !field_count(request, "first", REQUIRED, &first) || !check_proof(gateway, request, link))
        return false;
    json_t *items = json_object_get(request->fields, "items");
    bool is_sound = json_is_array(items) && first <= link->received;
    while (is_sound && link->received - first < json_array_size(items))
        is_sound = take_item(gateway, link, json_array_get(items, link->received++ - first));
    if (!is_sound)
        lose(gateway, link, "it sent an item that is malformed, out of turn, or past a limit");
    return is_sound ||
           request_refuse(request, HTTP_GONE, "an item is malformed, out of turn, or past a limit");
}
