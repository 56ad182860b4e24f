#include "tw/history.h"
#include "unit.h"

enum { BUDGET = 1 << 20, PIECE = 4096 };

struct archive {
    struct history history;
    dohs_ctx ctx;
    struct p_simulator *simulator;
};

static void open_archive(struct archive *archive)
{
    *archive = (struct archive){.ctx.limit = STAMP_NEVER};
    archive->ctx.simulator = archive->simulator =
        pool_take_zeroed(&archive->ctx.pool, sizeof(struct p_simulator));
    history_init(&archive->history, &archive->ctx, BUDGET, 0);
}

/* A burst of one event, which writes to a range of this size and frees retired, if given. */
static void record(struct archive *archive, double time, size_t size, void *retired)
{
    unsigned char bytes[PIECE] = {0};
    struct journal *journal = &archive->history.journal;
    archive->ctx.now = stamp_after(stamp_at(time, 0));
    history_save_star(&archive->history, archive->simulator);
    journal->changing(journal, bytes, size);
    if (retired)
        journal->retired(journal, retired, PIECE);
    history_seal(&archive->history);
}

static void stays_level_while_gvt_follows(void)
{
    struct archive archive;
    open_archive(&archive);
    size_t empty = archive.history.held;
    for (int time = 10; time < 5000; time++) {
        record(&archive, time, PIECE - (size_t)time % 100, NULL);
        history_collect_fossils(&archive.history, stamp_at(time - 10, 0));
    }
    CU_ASSERT(archive.ctx.limit == STAMP_NEVER && archive.history.held > empty);
    history_collect_fossils(&archive.history, STAMP_NEVER);
    CU_ASSERT_EQUAL(archive.history.held, empty);
    pool_fini(&archive.ctx.pool);
}

static void passing_the_budget_ends_the_burst_after_this_phase(void)
{
    struct archive archive;
    open_archive(&archive);
    int events = 0;
    while (archive.ctx.limit == STAMP_NEVER && events <= BUDGET / PIECE)
        record(&archive, ++events, PIECE, NULL);
    CU_ASSERT(events > BUDGET / PIECE / 2 && archive.ctx.limit == stamp_after(archive.ctx.now));
    pool_fini(&archive.ctx.pool);
}

static void keeps_freed_memory_until_gvt_has_passed_the_event(void)
{
    struct archive archive;
    open_archive(&archive);
    void *retired = pool_take(&archive.ctx.pool, PIECE);
    record(&archive, 1, 0, retired);
    history_collect_fossils(&archive.history, archive.ctx.now);
    CU_ASSERT_PTR_NOT_EQUAL(pool_take(&archive.ctx.pool, PIECE), retired);
    history_collect_fossils(&archive.history, stamp_after(archive.ctx.now));
    CU_ASSERT_PTR_EQUAL(pool_take(&archive.ctx.pool, PIECE), retired);
    pool_fini(&archive.ctx.pool);
}

static void what_was_undone_far_ahead_is_a_fossil_sooner(void)
{
    struct archive archive;
    open_archive(&archive);
    size_t empty = archive.history.held;
    for (int i = 0; i < 100; i++)
        record(&archive, 1e9 + i, PIECE, NULL);
    history_collect_fossils(&archive.history, stamp_at(5, 0));
    CU_ASSERT(history_held_from(&archive.history, stamp_at(5, 0)) >= 100 * PIECE);
    history_forget_from(&archive.history, stamp_at(5, 0));
    CU_ASSERT_EQUAL(history_held_from(&archive.history, stamp_at(5, 0)), 0);
    history_collect_fossils(&archive.history, stamp_at(5, 0));
    CU_ASSERT_EQUAL(archive.history.held, empty);
    pool_fini(&archive.ctx.pool);
}

UNIT_SUITE(history, UNIT_TEST(stays_level_while_gvt_follows),
           UNIT_TEST(passing_the_budget_ends_the_burst_after_this_phase),
           UNIT_TEST(keeps_freed_memory_until_gvt_has_passed_the_event),
           UNIT_TEST(what_was_undone_far_ahead_is_a_fossil_sooner))
