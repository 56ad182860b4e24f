/* The atomic model that runs objects. Its internal transition is a frame's increment and publish phases, and
 * its external transition, half a frame later, is the gather phase. It skips frames in which nothing is due.
 */
#include "frames/host.h"

static uint32_t reserve(size_t *used, size_t count, size_t size)
{
    size_t offset = *used;
    *used += padded(count * size);
    return (uint32_t)offset;
}

size_t host_lay_out_state(struct plan *plan, size_t editions, size_t wishes, size_t readers, size_t sources)
{
    size_t used = sizeof(uint64_t);
    plan->runs = reserve(&used, plan->member_count, sizeof(struct run));
    plan->editions = reserve(&used, editions, sizeof(struct edition));
    plan->holes = reserve(&used, wishes, sizeof(struct hole));
    plan->subscriptions = reserve(&used, readers, sizeof(struct subscription));
    plan->acceptances = reserve(&used, sources, sizeof(struct acceptance));
    return used;
}

static struct host host_of(dohs_ctx *ctx, void *state)
{
    return (struct host){ctx, dohs_config(ctx), state, *(const uint64_t *)state};
}

/* Every host must reach the very same double. The difference is exact once now is half of then (Sterbenz's
 * lemma). Before that no advance may land on it, and then the host stops on the way. */
static double advance_to(double now, double then)
{
    double advance = then - now;
    return now + advance == then ? advance : 0.75 * then - now;
}

static void start_links(const struct host *host, const struct member *member)
{
    const struct plan *plan = host->plan;
    struct subscription *subscriptions = HOST_TABLE(host, subscription, subscriptions);
    for (uint32_t i = 0; i < member->titles.count; i++) {
        struct range readers = PLAN_TABLE(plan, title, titles)[member->titles.first + i].readers;
        for (uint32_t end = readers.first; end < readers.first + readers.count; end++)
            subscriptions[end].every = PLAN_TABLE(plan, link_end, readers)[end].every;
    }
    for (uint32_t i = 0; i < member->wishes.count; i++) {
        const struct wish *wish = &PLAN_TABLE(plan, wish, wishes)[member->wishes.first + i];
        for (uint32_t end = wish->sources.first; end < wish->sources.first + wish->sources.count; end++)
            HOST_TABLE(host, acceptance, acceptances)[end].is_subscribed = !wish->is_dormant;
    }
}

/* An object draws from a stream of its own, which is the same in any host. */
static void call(dohs_object *self, struct run *run, void (*function)(dohs_object *self, void *state))
{
    if (!function)
        return;
    dohs_swap_stream(self->host->ctx, &run->stream);
    function(self, self->host->state + self->member->state);
    dohs_swap_stream(self->host->ctx, &run->stream);
}

static double start(dohs_ctx *ctx, void *state)
{
    struct host host = host_of(ctx, state);
    for (uint32_t i = 0; i < host.plan->member_count; i++) {
        const struct member *member = &PLAN_TABLE(host.plan, member, members)[i];
        struct run *run = &HOST_TABLE(&host, run, runs)[i];
        run->next_trigger = NO_FRAME;
        run->stream = dohs_named_stream(ctx, plan_text(host.plan, member->name));
        start_links(&host, member);
        call(&(dohs_object){&host, member, NULL}, run, member->type.init);
    }
    return 0;
}

static void increment(const struct host *host, const struct member *member, struct run *run)
{
    while (run->waiting.count && dohs_heap_key(host->ctx, &run->waiting) <= (double)host->frame) {
        struct parcel parcel;
        dohs_heap_pop(host->ctx, &run->waiting, &parcel, sizeof parcel);
        if (parcel.data)
            hole_file(host, &parcel);
        else
            publisher_grant(host, run, &parcel);
    }
    call(&(dohs_object){host, member, run}, run, member->type.increment);
    run->next_increment += member->every;
}

static double run_frame(dohs_ctx *ctx, void *state)
{
    struct host host = host_of(ctx, state);
    double now = dohs_now(ctx), due = frame_time(host.plan, host.frame);
    if (now < due)
        return advance_to(now, due);
    uint64_t next = NO_FRAME;
    for (uint32_t i = 0; i < host.plan->member_count; i++) {
        const struct member *member = &PLAN_TABLE(host.plan, member, members)[i];
        struct run *run = &HOST_TABLE(&host, run, runs)[i];
        if (run->next_increment == host.frame)
            increment(&host, member, run);
        if (run->next_trigger == host.frame)
            publisher_visit(&host, member, run);
        next = run->next_increment < next ? run->next_increment : next;
        next = run->next_trigger < next ? run->next_trigger : next;
    }
    *(uint64_t *)state = next;
    return advance_to(now, frame_time(host.plan, next));
}

static bool is_envelope(const dohs_message *message)
{
    const struct envelope *envelope = message->data;
    return message->size >= sizeof *envelope &&
           message->size == envelope_size(envelope->imprint.serial ? envelope->size : 0, envelope->addresses);
}

static void open_envelope(const struct host *host, const dohs_message *message)
{
    if (!is_envelope(message))
        dohs_fail(host->ctx, "another object sent it a message, but objects may only publish");
    const struct envelope *envelope = message->data;
    const char *data = (const char *)(envelope + 1);
    if (!envelope->imprint.serial) {
        publisher_request(host, envelope->imprint.arrival, *(const struct address *)data, envelope->size);
        return;
    }
    const struct address *addresses = (const struct address *)(data + padded(envelope->size));
    for (uint32_t i = 0; i < envelope->addresses; i++)
        hole_deliver(host, addresses[i], envelope->imprint, data, envelope->size);
}

static double gather(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    struct host host = host_of(ctx, state);
    const struct member *first = PLAN_TABLE(host.plan, member, members);
    for (size_t i = 0; i < count; i++) {
        if (bag[i].port == PEERS_PORT)
            open_envelope(&host, &bag[i]);
        else
            first->receive(ctx, host.state + first->state, &bag[i]);
    }
    return DOHS_KEEP;
}

static void finish(dohs_ctx *ctx, const void *state)
{
    struct host host = host_of(ctx, (void *)state); /* without a run, no call writes to it */
    for (uint32_t i = 0; i < host.plan->member_count; i++) {
        const struct member *member = &PLAN_TABLE(host.plan, member, members)[i];
        host.frame = HOST_TABLE(&host, run, runs)[i].next_increment;
        if (member->type.finish)
            member->type.finish(&(dohs_object){&host, member, NULL}, host.state + member->state);
    }
}

static double least_delay(const void *config, int port)
{
    (void)port;
    return half_frame(config);
}

static double until_next_frame(const dohs_ctx *ctx, const void *state)
{
    return frame_time(dohs_config(ctx), *(const uint64_t *)state) - dohs_now(ctx);
}

const dohs_atomic host_type = {
    .name = "frames",
    .inputs = HOST_INPUTS,
    .outputs = HOST_OUTPUTS,
    .init = start,
    .internal = run_frame,
    .external = gather,
    .finish = finish,
    .least_delay = least_delay,
    .lookahead = until_next_frame,
    .traits = DOHS_NEVER_STOPS,
};
