/* The FIFO and the heap against a plain array, with items of an awkward size. */
#include "trial.h"
#include "unit.h"

#include <string.h>

enum { MOST = 300, TURNS = 6000 };

struct item {
    unsigned char bytes[13];
};

struct queues {
    dohs_fifo fifo;
    dohs_heap heap;
    size_t count;
    struct keyed {
        double key;
        struct item item;
    } expected[MOST]; /* in the order of leaving */
};

static void require(dohs_ctx *ctx, bool condition, const char *what)
{
    if (!condition)
        dohs_fail(ctx, "wrong %s", what);
}

static bool is_item(const void *found, const struct keyed *expected)
{
    return found && memcmp(found, &expected->item, sizeof expected->item) == 0;
}

/* The queue swells and empties in turn. */
static bool pushes(dohs_ctx *ctx, const struct queues *queues, int turn)
{
    return queues->count < MOST && dohs_below(ctx, 10) < (turn / 1000 % 2 ? 3U : 7U);
}

/* Sometimes the item is the one at the front, read from inside the queue as it grows. */
static const void *expect(dohs_ctx *ctx, struct queues *queues, double key, const void *front)
{
    struct keyed added = {.key = key};
    bool repeats = front && dohs_below(ctx, 3) == 0;
    for (size_t i = 0; i < sizeof added.item; i++)
        added.item.bytes[i] =
            repeats ? ((const unsigned char *)front)[i] : (unsigned char)dohs_below(ctx, 256);
    size_t at = queues->count++;
    for (; at > 0 && queues->expected[at - 1].key > key; at--)
        queues->expected[at] = queues->expected[at - 1];
    queues->expected[at] = added;
    return repeats ? front : &queues->expected[at].item;
}

static void check_popped(dohs_ctx *ctx, struct queues *queues, bool popped, const struct item *item)
{
    require(ctx, popped == (queues->count > 0), "result of a pop");
    if (!popped)
        return;
    require(ctx, !item || is_item(item, queues->expected), "item popped");
    memmove(queues->expected, queues->expected + 1, --queues->count * sizeof *queues->expected);
}

static double use_fifo(dohs_ctx *ctx, void *state)
{
    struct queues *queues = state;
    dohs_fifo *fifo = &queues->fifo;
    for (int turn = 0; turn < TURNS; turn++) {
        struct item item, *wanted = turn % 5 ? &item : NULL;
        if (pushes(ctx, queues, turn))
            dohs_fifo_push(ctx, fifo, expect(ctx, queues, 0, dohs_fifo_peek(ctx, fifo, 0)), sizeof item);
        else
            check_popped(ctx, queues, dohs_fifo_pop(ctx, fifo, wanted, sizeof item), wanted);
        require(ctx, fifo->count == queues->count && !dohs_fifo_peek(ctx, fifo, queues->count), "count");
        size_t at = dohs_below(ctx, MOST);
        require(ctx, at >= queues->count || is_item(dohs_fifo_peek(ctx, fifo, at), &queues->expected[at]),
                "item peeked");
    }
    dohs_fifo_clear(ctx, fifo);
    dohs_fifo_push(ctx, fifo, "other size", sizeof "other size");
    dohs_log(ctx, "%u of %s", fifo->count, (const char *)dohs_fifo_peek(ctx, fifo, 0));
    return DOHS_NEVER;
}

static double use_heap(dohs_ctx *ctx, void *state)
{
    static const double keys[] = {-INFINITY, -1, -0.0, 0, 0.5, 2, 3, INFINITY};
    struct queues *queues = state;
    dohs_heap *heap = &queues->heap;
    for (int turn = 0; turn < TURNS; turn++) {
        struct item item, *wanted = turn % 5 ? &item : NULL;
        double key = keys[dohs_below(ctx, sizeof keys / sizeof *keys)];
        if (pushes(ctx, queues, turn))
            dohs_heap_push(ctx, heap, key, expect(ctx, queues, key, dohs_heap_peek(ctx, heap)), sizeof item);
        else
            check_popped(ctx, queues, dohs_heap_pop(ctx, heap, wanted, sizeof item), wanted);
        const void *top = dohs_heap_peek(ctx, heap);
        require(ctx, heap->count == queues->count, "count");
        require(ctx, queues->count ? is_item(top, queues->expected) : !top, "item peeked");
        require(ctx, dohs_heap_key(ctx, heap) == (top ? queues->expected->key : DOHS_NEVER), "key");
    }
    dohs_heap_clear(ctx, heap);
    dohs_heap_push(ctx, heap, 1, "other size", sizeof "other size");
    dohs_log(ctx, "%u of %s", heap->count, (const char *)dohs_heap_peek(ctx, heap));
    return DOHS_NEVER;
}

LONE_MODEL(with_fifo, .state_size = sizeof(struct queues), .init = wait_one, .internal = use_fifo)
LONE_MODEL(with_heap, .state_size = sizeof(struct queues), .init = wait_one, .internal = use_heap)

static void a_fifo_serves_the_oldest(void)
{
    CU_ASSERT(trial_prints(with_fifo, "1 a 1 of other size;"));
}

static void a_heap_serves_the_least_key_and_then_the_oldest(void)
{
    CU_ASSERT(trial_prints(with_heap, "1 a 1 of other size;"));
}

enum misuse { FIFO_PUSH, FIFO_POP, HEAP_PUSH, HEAP_POP, NAN_KEY };

static double misuse(dohs_ctx *ctx, void *state)
{
    struct queues *queues = state;
    int variant = variant_of(ctx);
    char item[8] = "";
    dohs_fifo_push(ctx, &queues->fifo, item, 4);
    dohs_fifo_push(ctx, &queues->fifo, item, variant == FIFO_PUSH ? 8 : 4);
    dohs_fifo_pop(ctx, &queues->fifo, item, variant == FIFO_POP ? 2 : 4);
    dohs_heap_push(ctx, &queues->heap, variant == NAN_KEY ? NAN : 0, item, 4);
    dohs_heap_push(ctx, &queues->heap, 0, item, variant == HEAP_PUSH ? 8 : 4);
    dohs_heap_pop(ctx, &queues->heap, item, variant == HEAP_POP ? 2 : 4);
    return DOHS_NEVER;
}

LONE_MODEL(misusing, .state_size = sizeof(struct queues), .init = misuse)

static void wrong_sizes_and_keys_are_refused(void)
{
    CU_ASSERT(trial_fails(misusing, FIFO_PUSH, "dohs_fifo_push: the item has 8 bytes"));
    CU_ASSERT(trial_fails(misusing, FIFO_POP, "dohs_fifo_pop: the item has 2 bytes"));
    CU_ASSERT(trial_fails(misusing, HEAP_PUSH, "dohs_heap_push: the item has 8 bytes"));
    CU_ASSERT(trial_fails(misusing, HEAP_POP, "dohs_heap_pop: the item has 2 bytes"));
    CU_ASSERT(trial_fails(misusing, NAN_KEY, "NaN"));
}

UNIT_SUITE(container, UNIT_TEST(a_fifo_serves_the_oldest),
           UNIT_TEST(a_heap_serves_the_least_key_and_then_the_oldest),
           UNIT_TEST(wrong_sizes_and_keys_are_refused))
