/* Further random streams, for an atomic model that stands for several. */
#include "devs/context.h"

_Static_assert(sizeof(dohs_stream) == sizeof(struct random), "a dohs_stream holds a struct random");

dohs_stream dohs_named_stream(dohs_ctx *ctx, const char *name)
{
    if (!name)
        dohs_fail(ctx, "dohs_named_stream: the name is NULL");
    uint64_t path = hash_bytes(ctx->simulator->leaf->parent->path_hash, name, strlen(name));
    struct random random = random_stream(ctx->seed, hash_word(path, 0));
    return (dohs_stream){{random.low, random.high}};
}

void dohs_swap_stream(dohs_ctx *ctx, dohs_stream *stream)
{
    ctx_require_transition(ctx, "dohs_swap_stream");
    if (!stream->words[0] && !stream->words[1]) /* it would give zeroes for ever */
        dohs_fail(ctx, "dohs_swap_stream: the stream did not come from dohs_named_stream");
    struct random own = ctx->simulator->random;
    ctx->simulator->random = (struct random){stream->words[0], stream->words[1]};
    *stream = (dohs_stream){{own.low, own.high}};
}
