#include "trial.h"
#include "unit.h"

#include <string.h>

enum { BLOCKS = 12, LARGEST = 3000 };

struct mirror {
    dohs_ref ref;
    size_t size;
    unsigned char bytes[LARGEST];
};

static void change(dohs_ctx *ctx, struct mirror *mirror)
{
    uint64_t dice = dohs_below(ctx, 8);
    if (dice == 0) {
        dohs_free(ctx, mirror->ref);
        *mirror = (struct mirror){0};
    } else if (dice < 4 || !mirror->ref) {
        size_t size = dohs_below(ctx, dice == 1 ? LARGEST : mirror->size + 20) % LARGEST;
        dohs_ref resized = dohs_resize(ctx, mirror->ref, size);
        CU_ASSERT(resized && (resized == mirror->ref || !mirror->ref));
        memset(mirror->bytes + size, 0, LARGEST - size);
        mirror->ref = resized;
        mirror->size = size;
    } else {
        size_t offset = dohs_below(ctx, mirror->size + 1), size = dohs_below(ctx, mirror->size - offset + 1);
        memset(mirror->bytes + offset, (int)dice, size);
        memset(dohs_write(ctx, mirror->ref, offset, size), (int)dice, size);
    }
}

static double change_at_random(dohs_ctx *ctx, void *state)
{
    struct mirror *mirrors = state;
    for (int turn = 0; turn < 3000; turn++) {
        change(ctx, &mirrors[dohs_below(ctx, BLOCKS)]);
        for (const struct mirror *mirror = mirrors; mirror < mirrors + BLOCKS; mirror++)
            if (dohs_size(ctx, mirror->ref) != mirror->size ||
                (mirror->ref && memcmp(dohs_read(ctx, mirror->ref), mirror->bytes, mirror->size) != 0))
                dohs_fail(ctx, "block %td differs at turn %d", mirror - mirrors, turn);
    }
    dohs_log(ctx, "same");
    return DOHS_NEVER;
}

LONE_MODEL(mirrored, .state_size = BLOCKS * sizeof(struct mirror), .init = wait_one,
           .internal = change_at_random)

static void blocks_keep_their_contents_and_zero_what_is_added(void)
{
    CU_ASSERT(trial_prints(mirrored, "1 a same;"));
}

enum misuse { FREE_TWICE, READ_STALE, READ_NONE, READ_INVENTED, WRITE_PAST, WRITE_WRAPPING, ASK_TOO_MUCH };

static double misuse(dohs_ctx *ctx, void *state)
{
    (void)state;
    dohs_ref freed = dohs_alloc(ctx, 8);
    dohs_free(ctx, freed);
    dohs_ref live = dohs_alloc(ctx, 8);
    switch ((enum misuse)variant_of(ctx)) {
    case FREE_TWICE:
        dohs_free(ctx, freed);
        break;
    case READ_STALE:
        dohs_read(ctx, freed);
        break;
    case READ_NONE:
        dohs_read(ctx, 0);
        break;
    case READ_INVENTED:
        dohs_read(ctx, live + 1);
        break;
    case WRITE_PAST:
        dohs_write(ctx, live, 1, 8);
        break;
    case WRITE_WRAPPING:
        dohs_write(ctx, live, 4, SIZE_MAX - 1);
        break;
    case ASK_TOO_MUCH:
        dohs_resize(ctx, live, SIZE_MAX);
        break;
    }
    return DOHS_NEVER;
}

LONE_MODEL(misusing, .init = misuse)

static void a_ref_that_is_not_live_is_refused(void)
{
    for (int variant = FREE_TWICE; variant <= READ_INVENTED; variant++)
        CU_ASSERT(trial_fails(misusing, variant, "does not exist"));
}

static void impossible_ranges_and_sizes_are_refused(void)
{
    CU_ASSERT(trial_fails(misusing, WRITE_PAST, "past the end"));
    CU_ASSERT(trial_fails(misusing, WRITE_WRAPPING, "past the end"));
    CU_ASSERT(trial_fails(misusing, ASK_TOO_MUCH, "larger than the limit"));
}

static void allocate(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_alloc(ctx, 1);
}

LONE_MODEL(allocating_in_output, .init = wait_one, .output = allocate)
LONE_MODEL(allocating_in_finish, .finish = allocate)

static void only_transitions_allocate(void)
{
    CU_ASSERT(trial_fails(allocating_in_output, 0, "output called dohs_alloc"));
    CU_ASSERT(trial_fails(allocating_in_finish, 0, "finish called dohs_alloc"));
}

UNIT_SUITE(block, UNIT_TEST(blocks_keep_their_contents_and_zero_what_is_added),
           UNIT_TEST(a_ref_that_is_not_live_is_refused), UNIT_TEST(impossible_ranges_and_sizes_are_refused),
           UNIT_TEST(only_transitions_allocate))
