#include "devs/block.h"
#include "kernel/checkpoint/records.h"
#include "kernel/checkpoint/statistics.h"

static void write_message(struct writer *writer, enum record_kind kind, uint32_t id,
                          const struct message *message)
{
    put_record(writer, kind, id, MESSAGE_SIZE + (uint64_t)message->size);
    put_stamp(writer, message->at);
    put_u64(writer, message->serial);
    put_u32(writer, message->sender);
    put_u32(writer, message->port);
    put_bytes(writer, message->data, message->size);
}

void records_write_effect(struct writer *writer, const struct message *effect)
{
    write_message(writer, effect->kind == MESSAGE_STOP ? RECORD_STOP : RECORD_OUTPUT, effect->sender, effect);
}

static uint64_t measure_store(const struct store *store)
{
    uint64_t size = STORE_SIZE;
    for (const struct block *slot = store->slots; slot < store->slots + store->count; slot++)
        size += SLOT_SIZE + (slot->data ? slot->size : 0);
    return size + tallies_measure_plain(store->tallies);
}

/* The free slots too: their generations and order decide the refs to come. */
static void write_store(struct writer *writer, uint32_t id, const struct store *store)
{
    put_record(writer, RECORD_STORE, id, measure_store(store));
    put_u32(writer, store->count);
    put_u32(writer, store->first_free);
    for (const struct block *slot = store->slots; slot < store->slots + store->count; slot++) {
        put_u32(writer, slot->generation);
        put_u32(writer, slot->data ? 0 : slot->next_free);
        put_u64(writer, slot->data ? slot->size : FREE_SLOT);
        if (slot->data)
            put_bytes(writer, slot->data, slot->size);
    }
    tallies_write(writer, id, store->tallies);
}

void records_write_atomic(struct writer *writer, const struct p_simulator *simulator)
{
    size_t state_size = simulator->leaf->type->state_size;
    put_record(writer, RECORD_ATOMIC, simulator->id, ATOMIC_SIZE + state_size);
    put_stamp(writer, simulator->last);
    put_stamp(writer, simulator->next);
    put_u64(writer, simulator->random.low);
    put_u64(writer, simulator->random.high);
    put_bytes(writer, simulator->state, state_size);
    if (simulator->store)
        write_store(writer, simulator->id, simulator->store);
    for (const struct message *input = simulator->inbox; input; input = input->next)
        write_message(writer, RECORD_INPUT, simulator->id, input);
}
