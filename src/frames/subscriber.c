/* Taking up and dropping subscriptions during the run. */
#include "frames/host.h"

#include <string.h>

size_t dohs_source_count(dohs_object *self, int wish)
{
    return PLAN_TABLE(self->host->plan, wish, wishes)[object_wish(self, wish, __func__)].sources.count;
}

static void request(const struct host *host, uint32_t index, uint32_t every)
{
    struct acceptance *acceptance = &HOST_TABLE(host, acceptance, acceptances)[index];
    if (!every && !acceptance->is_subscribed)
        return;
    *acceptance = (struct acceptance){every != 0, acceptance->epoch + 1};
    const struct link_end *source = &PLAN_TABLE(host->plan, link_end, sources)[index];
    struct {
        struct envelope envelope;
        struct address to;
    } message = {{{.arrival = host->frame + 1}, every, 1}, {source->there, acceptance->epoch}};
    if (source->peer == THIS_HOST)
        publisher_request(host, host->frame + 1, message.to, every);
    else
        dohs_send_to(host->ctx, PEERS_PORT, source->peer, half_frame(host->plan), &message, sizeof message);
}

/* Subscribes to the titles of this name, or to all, and drops the rest. Returns how many there were. */
static size_t resubscribe(dohs_object *self, int index, const char *name, uint32_t every, const char *call)
{
    const struct plan *plan = self->host->plan;
    const struct wish *wish = &PLAN_TABLE(plan, wish, wishes)[object_wish(self, index, call)];
    if (!wish->is_switchable)
        object_fail(self, "%s: wish %d was added with neither is_switchable nor is_dormant", call, index);
    dohs_discard(self, index, 0, SIZE_MAX);
    size_t chosen = 0;
    for (uint32_t i = wish->sources.first; i < wish->sources.first + wish->sources.count; i++) {
        bool is_chosen =
            !name || strcmp(name, plan_text(plan, PLAN_TABLE(plan, link_end, sources)[i].name)) == 0;
        request(self->host, i, is_chosen ? every : 0);
        chosen += is_chosen;
    }
    return chosen;
}

void dohs_subscribe(dohs_object *self, int wish, const char *name, uint32_t every)
{
    if (!resubscribe(self, wish, name, every ? every : 1, __func__) && name)
        object_fail(self, "dohs_subscribe: no title named '%.255s' matches wish %d", name, wish);
}

void dohs_unsubscribe(dohs_object *self, int wish)
{
    resubscribe(self, wish, NULL, 0, __func__);
}
