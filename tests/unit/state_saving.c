/* A model that keeps every kind of state must not be able to tell that it was rolled back. */
#include "base/hash.h"
#include "rig.h"
#include "unit.h"

#include <stdio.h>

enum { BLOCKS = 5, INPUTS = 240, GROUP = 12, LARGE_STATE = 5000 };

struct hoard {
    dohs_fifo fifo;
    dohs_heap heap;
    dohs_ref blocks[BLOCKS];
    unsigned char rest[]; /* as many bytes as the config says */
};

static void change_block(dohs_ctx *ctx, dohs_ref *ref, int value)
{
    uint64_t dice = dohs_below(ctx, 4);
    if (dice == 0) {
        dohs_free(ctx, *ref);
        *ref = 0;
        return;
    }
    size_t size = dohs_size(ctx, *ref);
    if (dice == 1 || !size)
        *ref = dohs_resize(ctx, *ref, size = 1 + dohs_below(ctx, value % 2 ? 16 : 2000));
    size_t offset = dohs_below(ctx, size);
    memset(dohs_write(ctx, *ref, offset, size - offset), value, size - offset);
}

static void change(dohs_ctx *ctx, struct hoard *hoard, int value)
{
    hoard->rest[dohs_below(ctx, *(const size_t *)dohs_config(ctx))] = (unsigned char)value;
    dohs_ref scratch = dohs_alloc(ctx, 24);
    memset(dohs_write(ctx, scratch, 0, 24), value, 24);
    change_block(ctx, &hoard->blocks[dohs_below(ctx, BLOCKS)], value);
    dohs_free(ctx, scratch);
    dohs_fifo_push(ctx, &hoard->fifo, &value, sizeof value);
    for (int turn = 0; turn < 2 && dohs_below(ctx, 2); turn++)
        if (dohs_fifo_pop(ctx, &hoard->fifo, &value, sizeof value))
            dohs_heap_push(ctx, &hoard->heap, dohs_uniform(ctx), &value, sizeof value);
    if (dohs_below(ctx, 2) && dohs_heap_pop(ctx, &hoard->heap, &value, sizeof value))
        dohs_observe(ctx, "popped", value);
}

static uint64_t digest(const dohs_ctx *ctx, const struct hoard *hoard)
{
    uint64_t hash = hash_bytes(0, hoard, sizeof *hoard + *(const size_t *)dohs_config(ctx));
    for (const dohs_ref *ref = hoard->blocks; ref < hoard->blocks + BLOCKS; ref++)
        if (*ref)
            hash = hash_bytes(hash, dohs_read(ctx, *ref), dohs_size(ctx, *ref));
    for (size_t i = 0; i < hoard->fifo.count; i++)
        hash = hash_bytes(hash, dohs_fifo_peek(ctx, &hoard->fifo, i), sizeof(int));
    return hash_word(hash, time_bits(dohs_heap_key(ctx, &hoard->heap)));
}

/* A negative input fails, with the state half changed. */
static double take(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        int value = *DOHS_PAYLOAD(ctx, &bag[i], int);
        change(ctx, state, value);
        if (value >= INPUTS)
            dohs_observe(ctx, "decoys", value);
        if (value < 0)
            dohs_fail(ctx, "negative");
    }
    dohs_log(ctx, "%g %jx", elapsed, (uintmax_t)digest(ctx, state));
    return dohs_below(ctx, 2) ? DOHS_KEEP : (double)dohs_below(ctx, 3);
}

static double act(dohs_ctx *ctx, void *state)
{
    change(ctx, state, 7);
    return dohs_below(ctx, 2) ? DOHS_NEVER : dohs_later(ctx, 1);
}

static void add_hoarders(dohs_component *root, size_t rest)
{
    dohs_atomic type = {.inputs = "in",
                        .state_size = sizeof(struct hoard) + rest,
                        .config_size = sizeof rest,
                        .init = act,
                        .internal = act,
                        .external = take};
    dohs_add_array(root, &type, &rest, 2, "hoarder");
}

static void small_hoarders(dohs_component *root)
{
    add_hoarders(root, 3);
}

static void large_hoarders(dohs_component *root)
{
    add_hoarders(root, LARGE_STATE);
}

static double time_of(int input)
{
    return floor(input * 0.7);
}

/* Sends a group in a random order, each input after a decoy that is cancelled once it may have run. */
static void pester(struct rig *rig, int first, unsigned short seed[3])
{
    int start = (int)(nrand48(seed) % GROUP), stride = nrand48(seed) % 2 ? 5 : GROUP - 1;
    for (int i = 0; i < GROUP; i++) {
        int input = first + (start + i * stride) % GROUP, decoy = (i % 3 ? 1 : -1) * (INPUTS + input);
        double decoy_time = time_of(first + (int)(nrand48(seed) % GROUP));
        rig_send(rig, decoy_time, decoy);
        rig_advance(rig, INFINITY);
        rig_send(rig, time_of(input), input);
        if (nrand48(seed) % 2)
            rig_advance(rig, INFINITY);
        rig_cancel(rig, decoy_time, decoy);
    }
}

static const struct moments *sole_statistic(struct rig *rig)
{
    struct message *parts = messages_sort(outcome_of_node(rig->node->controller, DOHS_NEVER));
    for (; parts; parts = parts->next)
        if (parts->kind == MESSAGE_TALLY)
            sheet_add(&rig->outcome.sheet, &rig->outcome.pool, &(struct recorder){0}, &rig->model, parts);
    UNIT_REQUIRE(rig->outcome.sheet.count == 1);
    return &rig->outcome.sheet.accounts[0]->moments;
}

static void compare(builder *build, size_t memory, unsigned short first_seed)
{
    unsigned short seed[3] = {0, first_seed, 0};
    struct rig *calm = rig_create(build, 64 << 20), *pestered = rig_create(build, memory);
    for (int input = 0; input < INPUTS; input++)
        rig_send(calm, time_of(input), input);
    rig_settle(calm, INFINITY);
    for (int first = 0; first < INPUTS; first += GROUP) {
        pester(pestered, first, seed);
        rig_settle(pestered, first + GROUP < INPUTS ? time_of(first + GROUP) : INFINITY);
    }
    CU_ASSERT(rig_setbacks(calm).rollbacks == 0 && rig_setbacks(pestered).rollbacks > 0);
    CU_ASSERT(calm->committed.length > INPUTS && calm->shard->messages == INPUTS);
    CU_ASSERT(pestered->shard->transitions == calm->shard->transitions &&
              pestered->shard->messages == INPUTS);
    if (!transcript_is(&pestered->committed, calm->committed.text)) {
        printf("# seed %u, memory %zu\n", first_seed, memory);
        CU_FAIL("the lines differ");
    }
    const struct moments *expected = sole_statistic(calm), *found = sole_statistic(pestered);
    CU_ASSERT(found->count == expected->count && found->squares == expected->squares);
    rig_destroy(calm);
    rig_destroy(pestered);
}

static void restores_a_small_state_and_all_that_it_holds(void)
{
    for (unsigned short seed = 1; seed <= 6; seed++)
        compare(small_hoarders, seed % 2 ? 64 << 20 : 20000, seed);
}

static void restores_a_large_state_from_its_changes(void)
{
    compare(large_hoarders, 64 << 20, 1);
    compare(large_hoarders, 20000, 2);
}

static const void *latest_block;

static double allocate(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)state, (void)elapsed, (void)bag, (void)count;
    latest_block = dohs_read(ctx, dohs_alloc(ctx, 1000));
    return DOHS_NEVER;
}

static void allocators(dohs_component *root)
{
    dohs_add_array(root, &(dohs_atomic){.inputs = "in", .external = allocate}, NULL, 2, "allocator");
}

/* The pool hands out first what it was last given. */
static void an_undone_allocation_is_given_back(void)
{
    struct rig *rig = rig_create(allocators, 64 << 20);
    rig_send(rig, 1, 1);
    rig_advance(rig, INFINITY);
    const void *undone = latest_block;
    latest_block = NULL;
    rig_cancel(rig, 1, 1);
    rig_send(rig, 2, 2);
    rig_advance(rig, INFINITY);
    CU_ASSERT(undone && latest_block == undone);
    rig_destroy(rig);
}

UNIT_SUITE(state_saving, UNIT_TEST(an_undone_allocation_is_given_back),
           UNIT_TEST(restores_a_small_state_and_all_that_it_holds),
           UNIT_TEST(restores_a_large_state_from_its_changes))
