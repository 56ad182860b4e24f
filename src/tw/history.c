#include "tw/history.h"

enum { SMALLEST_CHUNK = 512, LARGEST_CHUNK = 16384, CHUNKS_PER_BUDGET = 16, LARGEST_RANGE = 1 << 30 };

void history_seal(struct history *history)
{
    /* Stamps only rise within a burst, so the present one is the latest that it has written. */
    history->open.latest = stamp_max(history->open.latest, history->ctx->now);
}

void history_charge(struct history *history, size_t bytes)
{
    history->open.charge += bytes;
    history->held += bytes;
    if (history->held > history->budget)
        history->ctx->limit = stamp_min(history->ctx->limit, stamp_after(history->ctx->now));
}

static void open_chunk(struct history *history, size_t size)
{
    history->open = (struct chunk){.entries = pool_take(&history->ctx->pool, size), .size = size};
    history->journal.unused = history->open.entries;
    history->journal.end = history->open.entries + size;
    history_charge(history, size);
}

void history_add_chunk(struct history *history, size_t size)
{
    if (history->closed_count == history->closed_capacity)
        history->closed = pool_grow(&history->ctx->pool, history->closed, sizeof(struct chunk),
                                    &history->closed_capacity, CHUNKS_PER_BUDGET);
    history_seal(history);
    history->closed[history->closed_count++] = history->open;
    history->oldest = stamp_min(history->oldest, history->open.latest);
    open_chunk(history, size > history->chunk_size ? size : history->chunk_size);
}

static void collect(struct history *history, const struct chunk *chunk)
{
    for (const struct memory_entry *retired = chunk->retired; retired; retired = retired->next_retired)
        if (retired->memory)
            pool_give(&history->ctx->pool, retired->memory, retired->size);
    history->held -= chunk->charge;
    pool_give(&history->ctx->pool, chunk->entries, chunk->size);
}

void history_collect_fossils(struct history *history, stamp gvt)
{
    if (history->open.latest < gvt) {
        collect(history, &history->open);
        open_chunk(history, history->chunk_size);
    }
    if (history->oldest >= gvt)
        return;
    size_t kept = 0;
    history->oldest = STAMP_NEVER;
    for (const struct chunk *chunk = history->closed; chunk < history->closed + history->closed_count;
         chunk++) {
        if (chunk->latest < gvt) {
            collect(history, chunk);
        } else {
            history->oldest = stamp_min(history->oldest, chunk->latest);
            history->closed[kept++] = *chunk;
        }
    }
    history->closed_count = kept;
}

size_t history_held_from(const struct history *history, stamp from)
{
    size_t held = history->open.latest >= from ? history->open.charge : 0;
    for (size_t i = 0; i < history->closed_count; i++)
        held += history->closed[i].latest >= from ? history->closed[i].charge : 0;
    return held;
}

void history_forget_from(struct history *history, stamp from)
{
    history->open.latest = stamp_min(history->open.latest, from - 1);
    for (size_t i = 0; i < history->closed_count; i++)
        history->closed[i].latest = stamp_min(history->closed[i].latest, from - 1);
    if (history->closed_count)
        history->oldest = stamp_min(history->oldest, from - 1);
}

/* ---- The journal of what the running event does ---- */

static ALWAYS_INLINE void save_bytes(struct history *history, void *address, const void *old, size_t size)
{
    struct bytes_entry *saved =
        history_append(history, history->ctx->simulator, ENTRY_BYTES, sizeof *saved, size);
    saved->address = address;
    copy_bytes(saved->bytes, old, size);
}

static COLD void save_vast_range(struct history *history, char *bytes, size_t size)
{
    for (size_t done = 0; done < size; done += LARGEST_RANGE)
        save_bytes(history, bytes + done, bytes + done,
                   size - done < LARGEST_RANGE ? size - done : LARGEST_RANGE);
}

static void changing(struct journal *journal, void *bytes, size_t size)
{
    if (UNLIKELY(size > LARGEST_RANGE))
        save_vast_range((struct history *)journal, bytes, size);
    else
        save_bytes((struct history *)journal, bytes, bytes, size);
}

static struct memory_entry *save_memory(struct history *history, enum entry_kind kind, void *memory,
                                        size_t size)
{
    struct memory_entry *saved = history_append(history, history->ctx->simulator, kind, sizeof *saved, 0);
    saved->memory = memory;
    saved->size = size;
    history_charge(history, size);
    return saved;
}

static void acquired(struct journal *journal, void *memory, size_t size)
{
    save_memory((struct history *)journal, ENTRY_ACQUIRED, memory, size);
}

static void retired(struct journal *journal, void *memory, size_t size)
{
    struct history *history = (struct history *)journal;
    struct memory_entry *saved = save_memory(history, ENTRY_RETIRED, memory, size);
    saved->next_retired = history->open.retired;
    history->open.retired = saved;
}

static void affected(struct journal *journal, struct message *effect)
{
    struct history *history = (struct history *)journal;
    struct effect_entry *saved =
        history_append(history, history->ctx->simulator, ENTRY_EFFECT, sizeof *saved, 0);
    saved->effect = effect;
    history_charge(history, message_bytes(effect));
}

/* Narrows down on the cache lines of a large state that differ from the copy taken before. */
void history_save_changes(struct history *history, struct p_simulator *simulator)
{
    enum { STRIDE = 1024, LINE = 64 };
    size_t size = simulator->leaf->type->state_size;
    for (size_t start = 0; start < size; start += STRIDE) {
        size_t end = size - start < STRIDE ? size : start + STRIDE;
        if (memcmp(simulator->state + start, history->scratch + start, end - start) == 0)
            continue;
        for (size_t at = start; at < end; at += LINE) {
            size_t length = end - at < LINE ? end - at : LINE;
            if (memcmp(simulator->state + at, history->scratch + at, length) != 0)
                save_bytes(history, simulator->state + at, history->scratch + at, length);
        }
    }
}

void history_init(struct history *history, dohs_ctx *ctx, size_t budget, size_t largest_state)
{
    *history = (struct history){
        .journal = {.changing = changing, .acquired = acquired, .retired = retired, .affected = affected},
        .chunk_size = LARGEST_CHUNK,
        .oldest = STAMP_NEVER,
        .budget = budget,
        .ctx = ctx};
    while (history->chunk_size > SMALLEST_CHUNK && history->chunk_size > budget / CHUNKS_PER_BUDGET)
        history->chunk_size /= 2;
    if (largest_state > SMALL_STATE)
        history->scratch = pool_take(&ctx->pool, largest_state);
    open_chunk(history, history->chunk_size);
}
