#include "rig.h"

#include "net/exchange.h"
#include "unit.h"

struct rig *rig_create_under(const struct controller_type *controller, builder *build, size_t memory)
{
    struct rig *rig = calloc(1, sizeof *rig);
    UNIT_REQUIRE(rig);
    struct error error = {0};
    dohs_model source = model_of(build);
    model_init(&rig->model);
    UNIT_REQUIRE(model_build(&rig->model, &source, &error) && rig->model.atomics <= RIG_ATOMICS);
    rig->node_of[RIG_FAR] = 1;
    rig->plan = (struct plan){.directory = {&rig->model, rig->node_of, rig->simulator_of},
                              .ranks = 1,
                              .threads = 2,
                              .until = 0, /* so that the node's first step runs only init */
                              .max_steps = 100,
                              .memory = memory,
                              .controllers = {controller},
                              .controller_count = 1};
    UNIT_REQUIRE((rig->exchange = exchange_create(2, NULL)));
    UNIT_REQUIRE(
        (rig->node = node_create(&rig->plan, 0, exchange_transport(rig->exchange, 0), &rig->outcome)));
    rig->shard = &rig->node->controller->shard;
    node_step(rig->node);
    return rig;
}

struct rig *rig_create(builder *build, size_t memory)
{
    return rig_create_under(&time_warp_controller, build, memory);
}

void rig_destroy(struct rig *rig)
{
    node_destroy(rig->node);
    exchange_destroy(rig->exchange);
    pool_fini(&rig->outcome.pool);
    model_fini(&rig->model);
    free(rig);
}

static void deliver(struct rig *rig, enum message_kind kind, double time, int value)
{
    struct message header = {.at = stamp_after(stamp_at(time, 0)),
                             .serial = (uint64_t)value,
                             .sender = RIG_FAR,
                             .receiver = RIG_NEAR,
                             .size = kind == MESSAGE_INPUT ? sizeof value : 0,
                             .kind = (uint16_t)kind};
    controller_accept(rig->node->controller, message_create(&rig->shard->ctx.pool, &header, &value));
}

void rig_send(struct rig *rig, double time, int value)
{
    deliver(rig, MESSAGE_INPUT, time, value);
}

void rig_cancel(struct rig *rig, double time, int value)
{
    deliver(rig, MESSAGE_ANTI, time, value);
}

static void note_what_was_sent(struct rig *rig)
{
    struct transport *far = exchange_transport(rig->exchange, 1);
    bool starved = false;
    courier_flush(&rig->node->controller->courier);
    for (struct batch *batch = far->receive(far, &starved), *next; batch; batch = next) {
        for (uint32_t offset = 0; offset < batch->size;) {
            const struct message *message = (const void *)(batch->bytes + offset);
            transcript_add(&rig->sent, "%c%g ", message->kind == MESSAGE_ANTI ? '-' : '+',
                           stamp_time(message->at));
            offset += packed_size(message);
        }
        next = batch->next;
        far->recycle(far, batch);
    }
}

double rig_advance(struct rig *rig, double until)
{
    for (bool has_moved = true; has_moved;) {
        stamp before = shard_next(rig->shard);
        has_moved = rig->node->type->advance(rig->node->controller, stamp_before(until), 3) ||
                    shard_next(rig->shard) != before;
    }
    note_what_was_sent(rig);
    return stamp_time(shard_next(rig->shard));
}

void rig_commit(struct rig *rig, stamp gvt)
{
    rig->node->controller->grant.gvt = gvt;
    rig->node->type->commit(rig->node->controller, gvt);
    struct message *effects = messages_sort(ctx_commit_effects(&rig->shard->ctx, gvt));
    for (const struct message *effect = effects; effect; effect = effect->next)
        transcript_add(&rig->committed, "%g %s;", stamp_time(effect->at), (const char *)effect->data);
    messages_free(&rig->shard->ctx.pool, &effects);
}

void rig_settle(struct rig *rig, double until)
{
    for (stamp gvt = 0; gvt < stamp_before(until);) {
        stamp before = gvt;
        rig_advance(rig, until);
        gvt = stamp_min(shard_next(rig->shard), stamp_before(until));
        UNIT_REQUIRE(gvt > before); /* the phase at GVT always runs */
        rig_commit(rig, gvt);
    }
}

struct setbacks rig_setbacks(const struct rig *rig)
{
    const struct rollbacks *rollbacks = &rig->node->controller->rollbacks;
    return (struct setbacks){rollbacks->count, rollbacks->transitions, rollbacks->anti_messages};
}
