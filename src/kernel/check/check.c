#include "kernel/check/check.h"

#include "devs/context.h"
#include "kernel/check/rehearsal.h"

struct checked_type {
    dohs_atomic type;
    const dohs_atomic *real;
};

static const dohs_atomic *real(const dohs_ctx *ctx)
{
    return ((const struct checked_type *)ctx->simulator->leaf->type)->real;
}

static double init(dohs_ctx *ctx, void *state)
{
    return rehearse_and_run(ctx, state, &(struct call){.name = "init", .changes = real(ctx)->init});
}

static void output(dohs_ctx *ctx, const void *state)
{
    rehearse_and_run(ctx, state, &(struct call){.name = "output", .reads = real(ctx)->output});
}

static double internal(dohs_ctx *ctx, void *state)
{
    return rehearse_and_run(ctx, state, &(struct call){.name = "internal", .changes = real(ctx)->internal});
}

static double external(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    struct call call = {
        .name = "external", .external = real(ctx)->external, .elapsed = elapsed, .bag = bag, .count = count};
    return rehearse_and_run(ctx, state, &call);
}

static double confluent(dohs_ctx *ctx, void *state, const dohs_message *bag, size_t count)
{
    struct call call = {.name = "confluent", .confluent = real(ctx)->confluent, .bag = bag, .count = count};
    return rehearse_and_run(ctx, state, &call);
}

static void finish(dohs_ctx *ctx, const void *state)
{
    rehearse_and_run(ctx, state, &(struct call){.name = "finish", .reads = real(ctx)->finish});
}

/* A function that is absent stays so, since that has a meaning of its own. */
static struct checked_type wrap(const dohs_atomic *type)
{
    struct checked_type checked = {*type, type};
    checked.type.init = type->init ? init : NULL;
    checked.type.output = type->output ? output : NULL;
    checked.type.internal = type->internal ? internal : NULL;
    checked.type.external = type->external ? external : NULL;
    checked.type.confluent = type->confluent ? confluent : NULL;
    checked.type.finish = type->finish ? finish : NULL;
    return checked;
}

bool check_wrap_model(struct model *model, struct error *error)
{
    struct checked_type *checked = NULL;
    for (uint32_t i = 0; i < model->leaf_count; i++) {
        dohs_component *leaf = model->leaves[i];
        if (leaf->type->traits & DOHS_IRREVERSIBLE) /* a rehearsal could not be undone */
            continue;
        if (!checked || checked->real != leaf->type) {
            if (!(checked = pool_try(&model->pool, sizeof *checked)))
                return error_no_memory(error);
            *checked = wrap(leaf->type);
        }
        leaf->type = &checked->type;
    }
    return true;
}
