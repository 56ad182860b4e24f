#include "devs/block.h"
#include "kernel/checkpoint/records.h"
#include "kernel/checkpoint/statistics.h"

static bool is_event(stamp at)
{
    return (uint64_t)at >= FIRST_PHASE && stamp_step(at) <= MAX_STEPS;
}

/* The cut may fall between a model's output and the transition of the same stamp. */
static bool fits_cut(stamp last, stamp next, stamp frontier)
{
    if (last >= frontier || next < frontier || !(last == STAMP_INIT || is_event(last)))
        return false;
    if (!stamp_is_transition(last))
        return next == stamp_after(last);
    return next == STAMP_NEVER || (is_event(next) && !stamp_is_transition(next));
}

/* Until its record has been read, a p-simulator's last stamp is 0. */
static void read_atomic(struct reader *reader, struct p_simulator *simulator, stamp frontier,
                        struct arrivals *arrivals)
{
    stamp last = get_stamp(reader), next = get_stamp(reader);
    simulator->random.low = get_u64(reader);
    simulator->random.high = get_u64(reader);
    get_bytes(reader, simulator->state, simulator->leaf->type->state_size);
    if (!reader_expect(reader, !simulator->last, "repeats an atomic model") ||
        !reader_expect(reader, fits_cut(last, next, frontier), "has a schedule that does not fit the cut") ||
        !reader_expect(reader, simulator->random.low || simulator->random.high, "has a dead random stream"))
        return;
    simulator->last = last;
    shard_schedule(arrivals->shard, simulator, next);
    arrivals->atomics++;
}

/* ---- Stores ---- */

/* Returns whether the slot is free. */
static bool read_slot(struct reader *reader, struct pool *pool, struct block *slot)
{
    slot->generation = get_u32(reader);
    slot->next_free = get_u32(reader);
    uint64_t size = get_u64(reader);
    if (size == FREE_SLOT)
        return true;
    if (reader_expect(reader, size <= reader->left && size <= MAX_BLOCK_SIZE,
                      "has a block that is too long")) {
        slot->size = size;
        slot->data = store_take(pool, size);
        get_bytes(reader, slot->data, size);
    }
    return false;
}

/* A list that ends after so many free slots has no loop, and so holds each of them once. */
static bool has_sound_free_list(const struct store *store, uint32_t free_slots)
{
    uint32_t link = store->first_free;
    for (; free_slots; free_slots--) {
        if (!link || link > store->count || store->slots[link - 1].data)
            return false;
        link = store->slots[link - 1].next_free;
    }
    return !link;
}

static void read_store(struct reader *reader, struct p_simulator *simulator, struct pool *pool)
{
    uint32_t count = get_u32(reader), first_free = get_u32(reader), free_slots = 0;
    if (!reader_expect(reader, !simulator->store, "repeats the blocks of an atomic model") ||
        !reader_expect(reader, count <= reader->left / SLOT_SIZE && count <= UINT32_MAX / 2 + 1,
                       "has more blocks than fit in it"))
        return;
    struct store *store = simulator->store = store_create(pool, count);
    store->first_free = first_free;
    for (uint32_t i = 0; i < count && reader_is_sound(reader); i++)
        free_slots += read_slot(reader, pool, &store->slots[i]);
    reader_expect(reader, has_sound_free_list(store, free_slots), "has a broken list of free blocks");
    tallies_read_plain(reader, simulator, pool);
}

/* ---- Messages ---- */

static bool is_sound_message(const struct message *message, uint32_t port, const struct p_simulator *owner,
                             const struct manifest *manifest)
{
    const struct model *model = owner->leaf->model;
    bool is_due =
        is_event(message->at) && stamp_is_transition(message->at) && message->at >= manifest->frontier;
    if (message->serial >= (message->sender == HOST ? manifest->injections : manifest->serial))
        return false;
    if (message->kind == MESSAGE_INPUT)
        return is_due && port < owner->leaf->inputs->count &&
               (message->sender < model->atomics || message->sender == HOST);
    if (message->sender != owner->id)
        return false;
    if (message->kind == MESSAGE_OUTPUT)
        return is_due && port < model->root->outputs->count;
    return (message->at == STAMP_INIT || is_event(message->at)) && message->at < manifest->frontier &&
           stamp_after(message->at | 1) >= manifest->frontier; /* no run passes the stamp of a stop */
}

static void read_message(struct reader *reader, enum message_kind kind, const struct p_simulator *owner,
                         const struct manifest *manifest, struct arrivals *arrivals)
{
    struct message header = {.at = get_stamp(reader), .receiver = owner->id, .kind = (uint16_t)kind};
    header.serial = get_u64(reader);
    header.sender = get_u32(reader);
    uint32_t port = get_u32(reader);
    if (!reader_expect(reader,
                       reader->left <= MAX_MESSAGE_SIZE && is_sound_message(&header, port, owner, manifest),
                       "has an impossible message"))
        return;
    header.port = (uint16_t)port;
    header.size = (uint32_t)reader->left;
    dohs_ctx *ctx = &arrivals->shard->ctx;
    struct message *message = message_create(&ctx->pool, &header, NULL);
    get_bytes(reader, message->data, message->size);
    message_push(kind == MESSAGE_INPUT ? &arrivals->inputs : &ctx->effects, message);
}

void records_read(struct reader *reader, struct record record, const struct manifest *manifest,
                  struct arrivals *arrivals)
{
    struct p_simulator *simulator = arrivals->shard->simulator_of[record.id];
    if (record.kind == RECORD_ATOMIC)
        read_atomic(reader, simulator, manifest->frontier, arrivals);
    else if (record.kind == RECORD_STORE)
        read_store(reader, simulator, &arrivals->shard->ctx.pool);
    else if (record.kind == RECORD_TALLY)
        tally_read(reader, simulator, &arrivals->shard->ctx.pool, manifest);
    else if (record.kind == RECORD_INPUT)
        read_message(reader, MESSAGE_INPUT, simulator, manifest, arrivals);
    else if (record.kind == RECORD_OUTPUT)
        read_message(reader, MESSAGE_OUTPUT, simulator, manifest, arrivals);
    else if (record.kind == RECORD_STOP)
        read_message(reader, MESSAGE_STOP, simulator, manifest, arrivals);
    else
        reader_skip_unknown(reader, record.kind);
}
