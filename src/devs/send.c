/* Sending puts one message per receiver in the outbox, which the node empties when the function returns. */
#include "base/spelling.h"
#include "devs/context.h"

static ALWAYS_INLINE const struct route *route_of(const dohs_ctx *ctx, int port)
{
    const dohs_component *leaf = ctx->simulator->leaf;
    if (UNLIKELY((uint32_t)port >= leaf->route_count))
        dohs_fail((dohs_ctx *)ctx, "output port %d does not exist (outputs: %s)", port,
                  leaf->route_count ? leaf->outputs->names : "none");
    return leaf->routes[port];
}

/* Of a port that exists. False for NaN too. */
static ALWAYS_INLINE bool is_long_enough(const dohs_ctx *ctx, int port, double delay)
{
    return delay >= ctx->simulator->leaf->least_delays[(uint32_t)port];
}

static _Noreturn COLD void refuse_send(dohs_ctx *ctx, int port, double delay, const void *data, size_t size)
{
    if (ctx->is_finishing)
        dohs_fail(ctx, "finish may not send: the run is over");
    if (size > MAX_MESSAGE_SIZE)
        dohs_fail(ctx, "a message of %zu bytes is larger than the limit of %u", size, MAX_MESSAGE_SIZE);
    if (size && !data)
        dohs_fail(ctx, "a message of %zu bytes was sent from NULL", size);
    if (isnan(delay))
        dohs_fail(ctx, "a message was sent with a delay of NaN");
    if (delay < 0)
        dohs_fail(ctx, "a message was sent with a negative delay (%g)", delay);
    const dohs_component *leaf = ctx->simulator->leaf;
    char given[REAL_TEXT_SIZE], least[REAL_TEXT_SIZE];
    dohs_fail(ctx, "it sent on port '%s' with a delay of %s, but its least_delay function promised %s",
              leaf->outputs->name_of[port], spell_real(delay, given),
              spell_real(leaf->least_delays[port], least));
}

/* The transition that receives the message. One at or past STAMP_NEVER never comes. */
static ALWAYS_INLINE stamp arrival(dohs_ctx *ctx, int port, double delay, const void *data, size_t size)
{
    if (UNLIKELY(!is_long_enough(ctx, port, delay) || ctx->is_finishing ||
                 (size && (size > MAX_MESSAGE_SIZE || !data))))
        refuse_send(ctx, port, delay, data, size);
    double now = stamp_time(ctx->now), then = now + delay;
    if (delay > 0 && then > now)
        return stamp_at(then, 0) | 1;
    return (stamp_is_transition(ctx->now) ? ctx_next_step(ctx) : ctx->now) | 1;
}

static ALWAYS_INLINE void address(dohs_ctx *ctx, struct message *message, stamp at, uint32_t receiver,
                                  uint16_t port, size_t size)
{
    message->at = at;
    message->serial = ctx->serial++;
    message->sender = ctx->simulator->id;
    message->receiver = receiver;
    message->size = (uint32_t)size;
    message->port = port;
    message->kind = MESSAGE_INPUT;
    message_push(&ctx->outbox, message);
}

static ALWAYS_INLINE void post(dohs_ctx *ctx, stamp at, uint32_t receiver, uint16_t port, const void *data,
                               size_t size)
{
    struct message *message = pool_take(&ctx->pool, sizeof *message + size);
    address(ctx, message, at, receiver, port, size);
    copy_bytes(message->data, data, size);
}

/* The usual send, by a way so short that it saves no registers: a small message to one member of a span.
 * Does nothing and returns false if anything is out of the ordinary. */
static ALWAYS_INLINE bool post_quickly(dohs_ctx *ctx, const struct span *span, size_t member, double delay,
                                       const void *data, size_t size)
{
    double now = stamp_time(ctx->now), then = now + delay;
    uint64_t phases = FIRST_PHASE;
    if (!(then > now)) {
        if (stamp_is_transition(ctx->now))
            return false;
        phases = (uint64_t)ctx->now;
    }
    if (UNLIKELY(time_bits(then) == TIME_NEVER || ctx->is_finishing ||
                 size > POOL_SMALL - sizeof(struct message) || (size && !data)))
        return false;
    struct message *message = pool_reuse(&ctx->pool, sizeof *message + size);
    if (UNLIKELY(!message))
        return false;
    address(ctx, message, stamp_make(time_bits(then), phases | 1), span->first + (uint32_t)member, span->port,
            size);
    copy_bytes(message->data, data, size);
    return true;
}

/* What leaves by a port of the root is an effect, at the stamp of its arrival. */
static COLD void post_exits(dohs_ctx *ctx, stamp at, const struct span *exits, size_t count, const void *data,
                            size_t size)
{
    for (size_t i = 0; i < count && stamp_time_bits(at) != TIME_NEVER; i++) {
        struct message *output = ctx_add_effect(ctx, MESSAGE_OUTPUT, size);
        output->at = at;
        output->port = exits[i].port;
        copy_bytes(output->data, data, size);
    }
}

/* Spans to one leaf are in the order of their ports, so the serials put a bag in that order too. */
static NOINLINE void broadcast(dohs_ctx *ctx, int port, double delay, const void *data, size_t size)
{
    const struct route *route = route_of(ctx, port);
    stamp at = arrival(ctx, port, delay, data, size);
    if (UNLIKELY(stamp_time_bits(at) == TIME_NEVER))
        return;
    for (const struct span *span = route->spans; span < route->spans + route->span_count; span++)
        for (uint32_t member = 0; member < span->count; member++)
            post(ctx, at, span->first + member, span->port, data, size);
    if (UNLIKELY(route->exit_count))
        post_exits(ctx, at, route->spans + route->span_count, route->exit_count, data, size);
}

static ALWAYS_INLINE void send_to_all(dohs_ctx *ctx, int port, double delay, const void *data, size_t size)
{
    const struct route *route = route_of(ctx, port);
    if (route->fanout != 1 || route->exit_count || !is_long_enough(ctx, port, delay) ||
        !post_quickly(ctx, route->spans, 0, delay, data, size))
        broadcast(ctx, port, delay, data, size);
}

void dohs_send(dohs_ctx *ctx, int port, const void *data, size_t size)
{
    send_to_all(ctx, port, 0, data, size);
}

void dohs_send_after(dohs_ctx *ctx, int port, double delay, const void *data, size_t size)
{
    send_to_all(ctx, port, delay, data, size);
}

/* Finds the span of the route's n-th receiver, and turns n into its position in that span. */
static const struct span *find_span(const struct route *route, size_t *n)
{
    const struct span *span = route->spans;
    for (uint32_t left = route->span_count; left > 1; left -= left / 2)
        span += span[left / 2].before <= *n ? left / 2 : 0;
    uint32_t offset = (uint32_t)*n - span->before, ways = span->ways;
    *n = offset / ways;
    return span - (ways - 1) + offset % ways;
}

static COLD void send_to_exit(dohs_ctx *ctx, int port, size_t receiver, double delay, const void *data,
                              size_t size)
{
    const struct route *route = route_of(ctx, port);
    if (receiver >= dohs_fanout(ctx, port))
        dohs_fail(ctx, "receiver %zu does not exist: output port %d has %zu", receiver, port,
                  dohs_fanout(ctx, port));
    post_exits(ctx, arrival(ctx, port, delay, data, size),
               &route->spans[route->span_count + receiver - route->fanout], 1, data, size);
}

static NOINLINE void send_to_one(dohs_ctx *ctx, int port, size_t receiver, double delay, const void *data,
                                 size_t size)
{
    const struct route *route = route_of(ctx, port);
    if (UNLIKELY(receiver >= route->fanout)) {
        send_to_exit(ctx, port, receiver, delay, data, size);
        return;
    }
    const struct span *span = route->span_count == 1 ? route->spans : find_span(route, &receiver);
    stamp at = arrival(ctx, port, delay, data, size);
    if (LIKELY(stamp_time_bits(at) != TIME_NEVER))
        post(ctx, at, span->first + (uint32_t)receiver, span->port, data, size);
}

void dohs_send_to(dohs_ctx *ctx, int port, size_t receiver, double delay, const void *data, size_t size)
{
    const struct route *route = route_of(ctx, port);
    if (route->span_count != 1 || receiver >= route->fanout || !is_long_enough(ctx, port, delay) ||
        !post_quickly(ctx, route->spans, receiver, delay, data, size))
        send_to_one(ctx, port, receiver, delay, data, size);
}

size_t dohs_fanout(const dohs_ctx *ctx, int port)
{
    const struct route *route = route_of(ctx, port);
    return (size_t)route->fanout + route->exit_count;
}

const void *dohs_payload(dohs_ctx *ctx, const dohs_message *message, size_t size)
{
    if (UNLIKELY(message->size != size))
        dohs_fail(ctx, "a message on input port %d has %zu bytes, where %zu were expected", message->port,
                  message->size, size);
    return message->data;
}
