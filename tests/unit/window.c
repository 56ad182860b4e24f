#include "tw/window.h"
#include "unit.h"

static void closes_once_it_is_full_and_opens_as_gvt_passes(void)
{
    struct window window;
    window_init(&window);
    size_t size = window.size;
    window_record(&window, stamp_at(1, 0), size - 1, 0);
    CU_ASSERT(window_edge(&window) == STAMP_NEVER);
    window_record(&window, stamp_at(2, 0), 1, 0);
    CU_ASSERT(window_edge(&window) == stamp_at(2, 0));
    window_slide(&window, stamp_at(1, 0), false);
    CU_ASSERT(window_edge(&window) == stamp_at(2, 0));
    window_slide(&window, stamp_at(1.5, 0), false);
    CU_ASSERT(window_edge(&window) == STAMP_NEVER);
}

static void events_far_ahead_do_not_hold_up_those_near_gvt(void)
{
    struct window window;
    window_init(&window);
    window_record(&window, stamp_at(1e9, 0), window.size, 0);
    window_record(&window, stamp_at(1, 0), 1, 0);
    CU_ASSERT(window_edge(&window) == stamp_at(1e9, 0));
}

static void forgets_no_event_however_many_bursts_there_are(void)
{
    struct window window;
    window_init(&window);
    size_t size = window.size;
    for (size_t i = 1; i <= size; i++) {
        CU_ASSERT(window_edge(&window) == STAMP_NEVER);
        window_record(&window, stamp_at((double)i, 0), 1, 0);
    }
    CU_ASSERT(window_edge(&window) == stamp_at((double)size, 0));
}

static size_t size_after(int bursts, uint64_t undone_percent, bool stalls)
{
    struct window window;
    window_init(&window);
    for (int i = 1; i <= bursts; i++) {
        if (stalls)
            window_stall(&window);
        window_record(&window, stamp_at(i, 0), 100, (uint64_t)i * undone_percent);
        window_slide(&window, stamp_at(i, 1), false);
    }
    return window.size;
}

static void shrinks_while_much_is_undone_but_never_shuts(void)
{
    CU_ASSERT(size_after(1000, 80, true) < size_after(0, 0, false) / 2);
    CU_ASSERT(size_after(1000, 80, true) >= 4);
}

static void grows_large_only_while_it_is_waited_for_and_up_to_a_bound(void)
{
    CU_ASSERT_EQUAL(size_after(100000, 0, false), size_after(200000, 0, false));
    CU_ASSERT(size_after(100000, 0, true) > 2 * size_after(100000, 0, false));
    CU_ASSERT_EQUAL(size_after(100000, 0, true), size_after(200000, 0, true));
}

static void grows_despite_much_waste_only_if_it_holds_the_others_up(void)
{
    for (int is_last = 0; is_last < 2; is_last++) {
        struct window window;
        window_init(&window);
        window.is_mostly_idle = true;
        size_t first = window.size;
        for (int i = 1; i <= 100; i++) {
            window_stall(&window);
            window_record(&window, stamp_at(i, 0), 100, (uint64_t)i * 35);
            window_slide(&window, stamp_at(i, 1), is_last);
        }
        CU_ASSERT(is_last ? window.size > first : window.size < first);
    }
}

UNIT_SUITE(window, UNIT_TEST(grows_despite_much_waste_only_if_it_holds_the_others_up),
           UNIT_TEST(closes_once_it_is_full_and_opens_as_gvt_passes),
           UNIT_TEST(events_far_ahead_do_not_hold_up_those_near_gvt),
           UNIT_TEST(forgets_no_event_however_many_bursts_there_are),
           UNIT_TEST(shrinks_while_much_is_undone_but_never_shuts),
           UNIT_TEST(grows_large_only_while_it_is_waited_for_and_up_to_a_bound))
