#include "tw/rollback.h"

#include "tw/history.h"

static void restore_state(struct rollbacks *rollbacks, struct p_simulator *simulator,
                          const struct state_entry *saved)
{
    rollbacks->events++;
    rollbacks->transitions++;
    rollbacks->shard->transitions--;
    simulator->next = saved->next;
    simulator->last = saved->last;
    simulator->random = saved->random;
    copy_bytes(simulator->state, saved->state, saved->entry.size);
}

static void requeue_input(struct shard *shard, struct p_simulator *simulator, const struct input_entry *input)
{
    struct message header = {.at = simulator->last,
                             .serial = input->serial,
                             .sender = input->sender,
                             .receiver = simulator->id,
                             .size = input->entry.size,
                             .port = (uint16_t)input->port,
                             .kind = MESSAGE_INPUT};
    struct message *message = message_create(&shard->ctx.pool, &header, input->data);
    shard->messages--;
    if (message->at == shard->ctx.now)
        message_push(&simulator->inbox, message);
    else
        dohs_queue_push(&shard->queue, message);
}

static void cancel_output(struct rollbacks *rollbacks, const struct p_simulator *simulator,
                          const struct output_entry *output)
{
    struct message header = {.at = output->at,
                             .serial = output->serial,
                             .sender = simulator->id,
                             .receiver = output->receiver,
                             .kind = MESSAGE_ANTI};
    struct message *anti = message_create(&rollbacks->shard->ctx.pool, &header, NULL);
    rollbacks->anti_messages++;
    if (courier_takes(rollbacks->courier, anti)) {
        rollbacks->remote_anti_messages++;
    } else {
        dohs_queue_push(&rollbacks->shard->queue, anti);
        rollbacks->queued_antis++;
    }
}

static void undo(struct rollbacks *rollbacks, struct p_simulator *simulator, struct history_entry *entry)
{
    dohs_ctx *ctx = &rollbacks->shard->ctx;
    switch ((enum entry_kind)entry->kind) {
    case ENTRY_STATE:
        restore_state(rollbacks, simulator, (struct state_entry *)entry);
        break;
    case ENTRY_STAR:
        rollbacks->events++;
        simulator->next = simulator->last;
        simulator->last = ((struct star_entry *)entry)->last;
        break;
    case ENTRY_INPUT:
        requeue_input(rollbacks->shard, simulator, (struct input_entry *)entry);
        break;
    case ENTRY_OUTPUT:
        cancel_output(rollbacks, simulator, (struct output_entry *)entry);
        break;
    case ENTRY_BYTES:
        copy_bytes(((struct bytes_entry *)entry)->address, ((struct bytes_entry *)entry)->bytes, entry->size);
        break;
    case ENTRY_ACQUIRED:
        pool_give(&ctx->pool, ((struct memory_entry *)entry)->memory, ((struct memory_entry *)entry)->size);
        break;
    case ENTRY_RETIRED:
        ((struct memory_entry *)entry)->memory = NULL;
        break;
    case ENTRY_EFFECT:
        ctx_void_effect(ctx, ((struct effect_entry *)entry)->effect);
        break;
    }
}

/* The paper's three steps. Recomputing is left to the node's loop, which finds the inputs pending again.
 * The stamp of a transition lies after that of its output, so a straggler there leaves the output standing.
 */
static void roll_back(struct rollbacks *rollbacks, struct p_simulator *simulator, stamp from)
{
    struct shard *shard = rollbacks->shard;
    rollbacks->count++;

    shard_schedule(shard, simulator, STAMP_NEVER); /* cancel the schedule */

    while (simulator->last >= from) { /* roll back */
        struct history_entry *entry = simulator->history;
        simulator->history = entry->previous;
        undo(rollbacks, simulator, entry);
    }

    stamp next = simulator->next; /* reschedule, unless its transition is the one about to run */
    if (next != shard->ctx.now) {
        simulator->next = STAMP_NEVER;
        shard_schedule(shard, simulator, next);
    }
}

void roll_back_all(struct rollbacks *rollbacks, stamp from)
{
    shard_defer(rollbacks->shard);
    FOR_EACH_SIMULATOR (simulator, rollbacks->shard)
        if (simulator->last >= from)
            roll_back(rollbacks, simulator, from);
}

static bool cancel_each_other(const struct message *a, const struct message *b)
{
    return a->serial == b->serial && a->sender == b->sender && a->at == b->at &&
           (a->kind == MESSAGE_ANTI || b->kind == MESSAGE_ANTI) && a->kind != MESSAGE_STAR &&
           b->kind != MESSAGE_STAR;
}

struct message *annihilate(struct rollbacks *rollbacks, struct message *list)
{
    list = messages_sort(list);
    for (struct message **link = &list; *link && (*link)->next;) {
        if (!cancel_each_other(*link, (*link)->next)) {
            link = &(*link)->next;
            continue;
        }
        message_free(&rollbacks->shard->ctx.pool, message_pop(link));
        message_free(&rollbacks->shard->ctx.pool, message_pop(link));
        rollbacks->queued_antis -= rollbacks->queued_antis > 0;
    }
    return list;
}

/* An anti-message follows its message, which is by now either in the inbox or in the input history, from
 * where the rollback brings it back. So one never stands alone. */
bool settle_inbox(struct rollbacks *rollbacks, struct p_simulator *simulator)
{
    stamp now = rollbacks->shard->ctx.now;
    if (simulator->last >= now) {
        blame_sender(rollbacks->blame, simulator->inbox->sender);
        roll_back(rollbacks, simulator, now);
    }
    if (simulator->inbox->next)
        simulator->inbox = annihilate(rollbacks, simulator->inbox);
    return simulator->inbox || simulator->next == now;
}

void sweep_queue(struct rollbacks *rollbacks)
{
    enum { TOLERATED = 1024 };
    struct dohs_queue *queue = &rollbacks->shard->queue;
    if (rollbacks->queued_antis < TOLERATED + queue->count / 3)
        return;
    dohs_queue_fill(queue, annihilate(rollbacks, dohs_queue_drain(queue)));
    rollbacks->queued_antis = 0;
}
