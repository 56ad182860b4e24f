#include "interop/gateway/operations.h"
#include "interop/gateway/roster.h"
#include "interop/gateway/synchronise.h"

static json_t *describe_simulator(const struct member *member)
{
    const struct standing *standing = &member->standing;
    json_t *awaited = json_array();
    uint64_t queued = 0;
    FOR_EACH_CHANNEL (channel, member) {
        if (standing->has_started ? holds_up(channel, member) : !channel->peer_id)
            json_array_append_new(awaited, json_string(channel->name));
        queued += channel->received - channel->taken;
    }
    return json_pack("{sb sf sf sf sf so so so sI}", "started", standing->has_started, "timestamp",
                     standing->time, "lookahead", member->lookahead, "sends-from", member->bound, "safe-time",
                     standing->safe, "surrounding-simulators", member_names(member, false), "recipients",
                     member_names(member, true), "waits-for", awaited, "queued", (json_int_t)queued);
}

static json_t *describe_member(const struct gateway *gateway, const struct member *member)
{
    json_t *object =
        json_pack("{ss ss ss ss sO*}", "remote-name", member->name, "title", member->title, "description",
                  member->description, "gateway", gateway->nodes[member->id % MAX_GATEWAYS].name,
                  "observables", member->observables);
    if (!member->observables)
        json_object_update_new(object, describe_simulator(member));
    return object;
}

static void note_gateway(json_t *gateways, const char *name, const char *state, const struct link *via)
{
    json_object_set_new(gateways, name,
                        json_pack("{ss ss* ss*}", "state", state, "via", via ? via->name : NULL, "reason",
                                  via && *via->caller.failure ? via->caller.failure : NULL));
}

static json_t *describe_gateways(struct gateway *gateway)
{
    json_t *gateways = json_object();
    const struct node *end = gateway->nodes + gateway->node_count;
    for (const struct node *node = gateway->nodes; node < end; node++)
        for (size_t i = 0; i < json_array_size(node->neighbours); i++)
            note_gateway(gateways, json_string_value(json_array_get(node->neighbours, i)), "awaited", NULL);
    for (const struct node *node = gateway->nodes; node < end; node++)
        note_gateway(gateways, node->name, node->is_lost ? "lost" : "up", node->via);
    FOR_EACH_LINK (link, gateway)
        if (!gateway->is_ready && (link->is_lost || !link->is_accepted || !link->is_proven))
            note_gateway(gateways, link->name, link->is_lost ? "lost" : "awaited", link);
    return gateways;
}

bool do_status(struct gateway *gateway, struct request *request)
{
    synchronise(gateway);
    json_t *simulators = json_array(), *observers = json_array();
    FOR_EACH_MEMBER (member, gateway)
        if (!member->cause)
            json_array_append_new(member->observables ? observers : simulators,
                                  describe_member(gateway, member));
    request_answer(request,
                   json_pack("{ss sb sI so so so}", "name", gateway->config->name, "ready", gateway->is_ready,
                             "messages", (json_int_t)gateway->messages, "gateways",
                             describe_gateways(gateway), "simulators", simulators, "observers", observers));
    return true;
}
