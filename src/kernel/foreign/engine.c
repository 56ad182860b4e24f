#include "kernel/foreign/engine.h"

#include "devs/block.h"
#include "kernel/foreign/foreign.h"

#include <stdlib.h>

enum { COMPARED_BYTES = 64 };

static struct engine *engine_of(const struct p_simulator *simulator)
{
    return &foreign_leaf_of(simulator)->engines[simulator->id - simulator->leaf->first];
}

static void destroy_live(const dohs_foreign *type, struct engine *engine)
{
    if (engine->live && type->destroy)
        type->destroy(engine->live);
    engine->live = NULL;
    engine->version = 0;
}

static void create_live(dohs_ctx *ctx, struct engine *engine, uint64_t seed)
{
    const struct foreign_leaf *leaf = foreign_leaf_of(ctx->simulator);
    destroy_live(&leaf->type, engine); /* --check runs init more than once */
    engine->live = leaf->type.create(leaf->config, dohs_index(ctx), seed);
    if (!engine->live)
        dohs_fail(ctx, "its engine could not be created");
}

static COLD void restore(dohs_ctx *ctx, struct engine *engine, const struct proxy *proxy)
{
    const dohs_foreign *type = &foreign_leaf_of(ctx->simulator)->type;
    if (!engine->live)
        create_live(ctx, engine, proxy->seed);
    size_t size = dohs_size(ctx, proxy->saved);
    engine->version = 0;
    if (!type->restore || !type->restore(engine->live, dohs_read(ctx, proxy->saved), size))
        dohs_fail(ctx, "its engine could not be restored from the %zu bytes that it saved", size);
    engine->version = proxy->version;
}

const void *engine_read(dohs_ctx *ctx, const struct proxy *proxy)
{
    struct engine *engine = engine_of(ctx->simulator);
    if (UNLIKELY(engine->version != proxy->version || !engine->live))
        restore(ctx, engine, proxy);
    return engine->live;
}

/* Returns the size of what the draft now holds. */
static size_t save_draft(struct pool *pool, const dohs_foreign *type, struct engine *engine)
{
    size_t size;
    while ((size = type->save(engine->live, engine->draft, engine->draft_size)) > engine->draft_size) {
        size_t room = size + size / 2;
        void *draft = size <= MAX_BLOCK_SIZE ? calloc(1, room) : NULL;
        if (!draft)
            pool_exhaust(pool);
        free(engine->draft);
        engine->draft = draft;
        engine->draft_size = room;
    }
    return size;
}

/* Behind the journal's back, since no rollback reaches the events that left the bytes stale. */
static void catch_up(struct pool *pool, const struct p_simulator *simulator, struct engine *engine)
{
    const struct proxy *proxy = (const void *)simulator->state;
    size_t size = save_draft(pool, &foreign_leaf_of(simulator)->type, engine);
    block_replace(pool, store_find(simulator->store, proxy->saved), engine->draft, size);
    engine->is_unsaved = false;
}

/* Writes only the runs that differ, so that the history holds what changed and not the whole engine. */
static void save_changes(dohs_ctx *ctx, struct engine *engine, dohs_ref saved)
{
    size_t size = save_draft(&ctx->pool, &foreign_leaf_of(ctx->simulator)->type, engine);
    if (size != dohs_size(ctx, saved))
        dohs_resize(ctx, saved, size);
    const unsigned char *old = dohs_read(ctx, saved), *new = engine->draft;
    for (size_t start = 0, end = 0; start < size; start = end += COMPARED_BYTES) {
        for (size_t length; end < size; end += length) {
            length = size - end < COMPARED_BYTES ? size - end : COMPARED_BYTES;
            if (memcmp(old + end, new + end, length) == 0)
                break;
        }
        if (end > start)
            memcpy(block_write(ctx, saved, start, end - start), new + start, end - start);
    }
}

static void note_speculation(dohs_ctx *ctx, struct engine *engine)
{
    if (!ctx->journal || foreign_leaf_of(ctx->simulator)->type.traits & DOHS_IRREVERSIBLE)
        return;
    if (engine->is_unsaved)
        catch_up(&ctx->pool, ctx->simulator, engine);
    engine->has_speculated = true;
}

void *engine_create(dohs_ctx *ctx, struct proxy *proxy)
{
    struct engine *engine = engine_of(ctx->simulator);
    proxy->seed = dohs_below(ctx, UINT64_MAX);
    proxy->saved = dohs_alloc(ctx, 0);
    note_speculation(ctx, engine);
    create_live(ctx, engine, proxy->seed);
    return engine->live;
}

void *engine_change(dohs_ctx *ctx, const struct proxy *proxy)
{
    struct engine *engine = engine_of(ctx->simulator);
    engine_read(ctx, proxy);
    note_speculation(ctx, engine);
    engine->version = 0;
    return engine->live;
}

void engine_changed(dohs_ctx *ctx, struct proxy *proxy)
{
    struct engine *engine = engine_of(ctx->simulator);
    if (engine->has_speculated)
        save_changes(ctx, engine, proxy->saved);
    else
        engine->is_unsaved = true;
    engine->version = ++proxy->version;
}

void foreign_save_engines(struct shard *shard)
{
    FOR_EACH_SIMULATOR (simulator, shard)
        if (simulator->leaf->is_foreign && engine_of(simulator)->is_unsaved)
            catch_up(&shard->ctx.pool, simulator, engine_of(simulator));
}

void foreign_destroy_engines(struct model *model)
{
    for (const struct foreign_leaf *leaf = model->foreign_leaves; leaf; leaf = leaf->next) {
        for (size_t i = 0; i < leaf->count; i++) {
            destroy_live(&leaf->type, &leaf->engines[i]);
            free(leaf->engines[i].draft);
        }
    }
    model->foreign_leaves = NULL;
}
