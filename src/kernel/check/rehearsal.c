#include "kernel/check/rehearsal.h"

#include "kernel/check/verdict.h"

#if __has_attribute(zero_call_used_regs)
#define CLEARS_REGISTERS __attribute__((zero_call_used_regs("all")))
#else
#define CLEARS_REGISTERS
#endif

/* Past its room, a scratch pool asks the system for more. */
enum { SCRATCH_ROOM = 128 * 1024, WIPED_STACK = 32 * 1024 };

struct change {
    struct change *previous;
    void *address;
    size_t size;
    unsigned char old[];
};

struct rehearsal {
    struct journal journal;
    struct change *changes;
    dohs_ctx *ctx;
    dohs_ctx start; /* holds the node's pool while ctx has a scratch one */
    bool is_rehearsing;
    const struct call *call;
    void *state;
    double advance;
    bool has_failed;

    char *room;        /* for a rehearsal's pool, and then for notes */
    struct pool notes; /* of the pictures */
    struct picture before, first;
    struct verdict verdict;
    jmp_buf exhausted;
};

static void changing(struct journal *journal, void *bytes, size_t size)
{
    struct rehearsal *rehearsal = (struct rehearsal *)journal;
    struct change *change = pool_take(&rehearsal->ctx->pool, sizeof *change + size);
    *change = (struct change){rehearsal->changes, bytes, size};
    copy_bytes(change->old, bytes, size);
    rehearsal->changes = change;
}

/* What a rehearsal acquires or makes goes with its pool, and what it retires stays in use. */
static void ignore_memory(struct journal *journal, void *memory, size_t size)
{
    (void)journal, (void)memory, (void)size;
}

static void ignore_effect(struct journal *journal, struct message *effect)
{
    (void)journal, (void)effect;
}

static struct pool scratch_pool(struct rehearsal *rehearsal, size_t position)
{
    char *room = rehearsal->room + position * SCRATCH_ROOM;
    return (struct pool){.unused = room, .end = room + SCRATCH_ROOM, .exhausted = &rehearsal->exhausted};
}

static NOINLINE void enter(struct rehearsal *rehearsal)
{
    rehearsal->is_rehearsing = true;
    rehearsal->ctx->pool = scratch_pool(rehearsal, 0);
    rehearsal->ctx->journal = &rehearsal->journal;
}

static void leave(struct rehearsal *rehearsal)
{
    pool_fini(&rehearsal->ctx->pool);
    *rehearsal->ctx = rehearsal->start;
    rehearsal->is_rehearsing = false;
}

static NOINLINE CLEARS_REGISTERS void wipe_stack(void)
{
    unsigned char below[WIPED_STACK];
    explicit_bzero(below, sizeof below);
}

static double dispatch(dohs_ctx *ctx, void *state, const struct call *call)
{
    if (call->changes)
        return call->changes(ctx, state);
    if (call->external)
        return call->external(ctx, state, call->elapsed, call->bag, call->count);
    if (call->confluent)
        return call->confluent(ctx, state, call->bag, call->count);
    call->reads(ctx, state);
    return 0;
}

static NOINLINE void attempt(struct rehearsal *rehearsal)
{
    jmp_buf failure;
    rehearsal->ctx->failure = &failure;
    rehearsal->advance = 0;
    rehearsal->has_failed = false;
    if (_setjmp(failure))
        rehearsal->has_failed = true;
    else
        rehearsal->advance = dispatch(rehearsal->ctx, rehearsal->state, rehearsal->call);
    rehearsal->ctx->failure = rehearsal->start.failure;
}

static struct picture results(struct rehearsal *rehearsal)
{
    struct picture picture = {.pool = &rehearsal->notes};
    picture_add_results(&picture, rehearsal->ctx, &rehearsal->start, rehearsal->advance);
    return picture;
}

/* Undoes what a controller would, and sees whether that was all. The rest is put right too, since the event
 * may yet be rolled back, and its failure with it. */
static void undo(struct rehearsal *rehearsal)
{
    bool is_transition = !rehearsal->call->reads;
    for (const struct change *change = rehearsal->changes; change; change = change->previous)
        copy_bytes(change->address, change->old, change->size);
    rehearsal->changes = NULL;
    picture_restore(&rehearsal->before, FACET_RANDOM);
    if (is_transition)
        picture_restore(&rehearsal->before, FACET_STATE);
    verdict_on_undoing(&rehearsal->verdict, &rehearsal->before, is_transition);
    for (enum facet_kind kind = FACET_STATE; *rehearsal->verdict.text && kind <= FACET_INPUT; kind++)
        picture_restore(&rehearsal->before, kind);
}

static void compare(struct rehearsal *rehearsal, const struct picture *again, bool is_strict)
{
    verdict_on_repeating(&rehearsal->verdict, rehearsal->ctx->simulator->leaf->model, &rehearsal->first,
                         again, is_strict);
}

/* Returns whether another rehearsal is due. */
static NOINLINE bool review(struct rehearsal *rehearsal)
{
    struct picture picture = results(rehearsal);
    undo(rehearsal);
    leave(rehearsal);
    if (rehearsal->first.pool) {
        compare(rehearsal, &picture, true);
        return false;
    }
    rehearsal->first = picture;
    return !*rehearsal->verdict.text;
}

/* Nothing here may count the turns: a register that differed between them could end up as padding. */
static NOINLINE void rehearse(struct rehearsal *rehearsal)
{
    do {
        enter(rehearsal);
        wipe_stack();
        attempt(rehearsal);
    } while (review(rehearsal));
}

static void perform(struct rehearsal *rehearsal)
{
    picture_add_memory(&rehearsal->before, rehearsal->ctx->simulator);
    picture_add_inputs(&rehearsal->before, rehearsal->call->bag, rehearsal->call->count);
    rehearse(rehearsal);
    if (*rehearsal->verdict.text)
        return;
    attempt(rehearsal);
    struct picture real = results(rehearsal);
    compare(rehearsal, &real, false);
}

/* False if memory ran out. The scratch pools are not the node's, so they must be freed on the way. */
static NOINLINE bool perform_within_memory(struct rehearsal *rehearsal)
{
    if (_setjmp(rehearsal->exhausted)) {
        if (rehearsal->is_rehearsing)
            leave(rehearsal);
        return false;
    }
    perform(rehearsal);
    return true;
}

double rehearse_and_run(dohs_ctx *ctx, const void *state, const struct call *call)
{
    struct rehearsal rehearsal = {.journal = {.changing = changing,
                                              .acquired = ignore_memory,
                                              .retired = ignore_memory,
                                              .affected = ignore_effect},
                                  .ctx = ctx,
                                  .call = call,
                                  .state = (void *)state,
                                  .room = pool_take(&ctx->pool, 2 * SCRATCH_ROOM),
                                  .before.pool = &rehearsal.notes};
    jmp_buf *exhausted = ctx->pool.exhausted;
    ctx->pool.exhausted = &rehearsal.exhausted;
    rehearsal.start = *ctx;
    rehearsal.notes = scratch_pool(&rehearsal, 1);
    bool had_memory = perform_within_memory(&rehearsal);
    ctx->pool.exhausted = exhausted;
    ctx->failure = rehearsal.start.failure;
    pool_fini(&rehearsal.notes);
    pool_give(&ctx->pool, rehearsal.room, 2 * SCRATCH_ROOM);
    if (!had_memory)
        pool_exhaust(&ctx->pool);
    if (*rehearsal.verdict.text)
        dohs_fail(ctx, "%s %s", call->name, rehearsal.verdict.text);
    if (rehearsal.has_failed)
        longjmp(*ctx->failure, 1);
    return rehearsal.advance;
}
