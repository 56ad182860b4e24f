/* No line shows a payload's bytes: their padding may differ from run to run. */
#include "kernel/statistics/trace.h"

#include "base/spelling.h"
#include "devs/context.h"

#include <stdio.h>

enum { PATH_SIZE = 1024, MOMENT_SIZE = 48 };

struct traced_type {
    dohs_atomic type;
    const dohs_atomic *real;
    const struct selection *selection;
};

/* One call of a model's function. The lists are as they were before it. */
struct visit {
    const dohs_atomic *real;
    bool is_traced; /* only some members of an array may be */
    const struct message *outbox, *effects;
};

static struct visit begin(const dohs_ctx *ctx)
{
    const struct traced_type *traced = ctx->simulator->leaf->traced;
    return (struct visit){traced->real, selection_find(traced->selection, ctx->simulator->id) != NULL,
                          ctx->outbox, ctx->effects};
}

/* Where in its instant a stamp lies, unless at the start. */
static const char *spell_moment(stamp at, char text[MOMENT_SIZE])
{
    unsigned tier = (unsigned)((uint64_t)at / FIRST_PHASE - 1), step = stamp_step(at);
    *text = '\0';
    if (tier)
        (void)snprintf(text, MOMENT_SIZE, " (tier %u, step %u)", tier, step);
    else if (step)
        (void)snprintf(text, MOMENT_SIZE, " (step %u)", step);
    return text;
}

static const char *spell_party(const struct model *model, uint32_t id, char text[PATH_SIZE])
{
    if (id == HOST)
        return "the host";
    model_path_of(model, id, text, PATH_SIZE);
    return text;
}

static void log_transition(dohs_ctx *ctx, const char *name, bool has_input)
{
    const dohs_component *leaf = ctx->simulator->leaf;
    char moment[MOMENT_SIZE], path[PATH_SIZE];
    dohs_log(ctx, "trace: %s%s", name, spell_moment(ctx->now, moment));
    for (const struct message *input = has_input ? ctx->simulator->inbox : NULL; input; input = input->next)
        dohs_log(ctx, "trace: receives %u byte%s on %s from %s", input->size, input->size == 1 ? "" : "s",
                 leaf->inputs->name_of[input->port], spell_party(leaf->model, input->sender, path));
}

/* The line takes the message's serial, and so its place among the lines that the function logged itself. */
static void log_send(dohs_ctx *ctx, const struct message *message, uint32_t receiver)
{
    const struct model *model = ctx->simulator->leaf->model;
    const struct ports *ports =
        receiver == HOST ? model->root->outputs : model_leaf_of(model, receiver)->inputs;
    char moment[MOMENT_SIZE], path[PATH_SIZE], time[REAL_TEXT_SIZE];
    dohs_log(ctx, "trace: sends %u byte%s to %s of %s, due at %s%s", message->size,
             message->size == 1 ? "" : "s", ports->name_of[message->port], spell_party(model, receiver, path),
             spell_real(stamp_time(message->at), time), spell_moment(message->at, moment));
    ctx->effects->serial = message->serial;
}

static void log_sends(dohs_ctx *ctx, const struct visit *visit)
{
    for (const struct message *effect = ctx->effects; effect != visit->effects; effect = effect->next)
        if (effect->kind == MESSAGE_OUTPUT)
            log_send(ctx, effect, HOST);
    for (const struct message *message = ctx->outbox; message != visit->outbox; message = message->next)
        log_send(ctx, message, message->receiver);
}

/* An advance that is none of these is about to fail the event, which says more. */
static double conclude(dohs_ctx *ctx, const struct visit *visit, double advance)
{
    if (!visit->is_traced)
        return advance;
    log_sends(ctx, visit);
    char time[REAL_TEXT_SIZE];
    uint64_t tier = advance_tier(advance);
    if (advance == DOHS_NEVER)
        dohs_log(ctx, "trace: waits for input");
    else if (advance >= 0)
        dohs_log(ctx, "trace: waits %s", spell_real(advance, time));
    else if (advance == DOHS_KEEP)
        dohs_log(ctx, "trace: keeps its schedule");
    else if (tier <= MAX_TIER)
        dohs_log(ctx, "trace: waits for tier %u", (unsigned)tier);
    return advance;
}

static double init(dohs_ctx *ctx, void *state)
{
    struct visit visit = begin(ctx);
    if (visit.is_traced)
        dohs_log(ctx, "trace: init");
    return conclude(ctx, &visit, visit.real->init ? visit.real->init(ctx, state) : DOHS_NEVER);
}

static void output(dohs_ctx *ctx, const void *state)
{
    struct visit visit = begin(ctx);
    visit.real->output(ctx, state);
    if (visit.is_traced)
        log_sends(ctx, &visit);
}

static double internal(dohs_ctx *ctx, void *state)
{
    struct visit visit = begin(ctx);
    if (visit.is_traced)
        log_transition(ctx, "internal", false);
    return conclude(ctx, &visit, visit.real->internal ? visit.real->internal(ctx, state) : DOHS_NEVER);
}

static double external(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    struct visit visit = begin(ctx);
    if (visit.is_traced) {
        char time[REAL_TEXT_SIZE], name[sizeof "external after " + REAL_TEXT_SIZE];
        (void)snprintf(name, sizeof name, "external after %s", spell_real(elapsed, time));
        log_transition(ctx, name, true);
    }
    return conclude(ctx, &visit,
                    visit.real->external ? visit.real->external(ctx, state, elapsed, bag, count) : DOHS_KEEP);
}

static double confluent(dohs_ctx *ctx, void *state, const dohs_message *bag, size_t count)
{
    struct visit visit = begin(ctx);
    if (visit.is_traced)
        log_transition(ctx, "confluent", true);
    return conclude(ctx, &visit, visit.real->confluent(ctx, state, bag, count));
}

/* A transition shows even where the type has no function for it. */
static struct traced_type wrap(const dohs_atomic *type, const struct selection *selection)
{
    struct traced_type traced = {*type, type, selection};
    traced.type.init = init;
    traced.type.output = type->output ? output : NULL;
    traced.type.internal = internal;
    traced.type.external = external;
    traced.type.confluent = type->confluent ? confluent : NULL;
    return traced;
}

static bool has_traced_member(const dohs_component *leaf, const struct selection *traced)
{
    for (uint32_t member = 0; member < leaf->count; member++)
        if (selection_find(traced, leaf->first + member))
            return true;
    return false;
}

bool trace_wrap_model(struct model *model, const struct selection *traced, struct error *error)
{
    struct traced_type *wrapped = NULL;
    for (uint32_t i = 0; traced->count && i < model->leaf_count; i++) {
        dohs_component *leaf = model->leaves[i];
        if (!has_traced_member(leaf, traced))
            continue;
        if (!wrapped || wrapped->real != leaf->type) {
            if (!(wrapped = pool_try(&model->pool, sizeof *wrapped)))
                return error_no_memory(error);
            *wrapped = wrap(leaf->type, traced);
        }
        leaf->traced = wrapped;
        leaf->type = &wrapped->type;
    }
    return true;
}
