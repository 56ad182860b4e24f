#include "tw/window.h"

enum { SMALLEST = 16, FIRST = 512, AMPLE = 4096, LARGEST = 1 << 15, FEWEST_JUDGED = 256 };
/* Shares of the events that are undone. */
#define NEGLIGIBLE 0.003
#define NOTICEABLE 0.01
#define RUINOUS 0.2
/* Idle time is free, and a node that holds only a hub model wastes much at any size of window. */
#define RUINOUS_WHEN_IDLE 0.5

void window_init(struct window *window)
{
    *window = (struct window){.size = FIRST};
}

stamp window_edge(const struct window *window)
{
    size_t events = 0;
    for (size_t i = 0; i < window->mark_count; i++)
        if ((events += window->marks[i].events) >= window->size)
            return window->marks[i].at;
    return STAMP_NEVER;
}

static void remove_marks(struct window *window, size_t first, size_t count)
{
    window->mark_count -= count;
    memmove(&window->marks[first], &window->marks[first + count],
            (window->mark_count - first) * sizeof *window->marks);
}

static void merge_lightest_marks(struct window *window)
{
    struct mark *marks = window->marks;
    size_t best = 0;
    for (size_t i = 1; i + 1 < window->mark_count; i++)
        if (marks[i].events + marks[i + 1].events < marks[best].events + marks[best + 1].events)
            best = i;
    marks[best + 1].events += marks[best].events;
    remove_marks(window, best, 1);
}

static void judge(struct window *window, uint64_t undone)
{
    double waste = (double)(undone - window->undone_before) / (double)window->executed;
    bool wants_more = window->has_stalled || window->size < AMPLE;
    if (waste > (window->is_mostly_idle ? RUINOUS_WHEN_IDLE : RUINOUS))
        window->size -= window->size / 4;
    else if (window->has_held_others_up || (wants_more && waste < NEGLIGIBLE))
        window->size += window->size / 8;
    else if (waste > NOTICEABLE)
        window->size -= window->size / 8;
    window->size = window->size < SMALLEST ? SMALLEST : window->size > LARGEST ? LARGEST : window->size;
    window->executed = 0;
    window->undone_before = undone;
    window->has_stalled = window->has_held_others_up = false;
}

void window_record(struct window *window, stamp last, size_t events, uint64_t undone)
{
    size_t at = window->mark_count++;
    for (; at > 0 && window->marks[at - 1].at > last; at--)
        window->marks[at] = window->marks[at - 1];
    window->marks[at] = (struct mark){last, events};
    if (window->mark_count > WINDOW_MARKS)
        merge_lightest_marks(window);
    window->executed += events;
    if (window->executed >= FEWEST_JUDGED + window->size)
        judge(window, undone);
}

void window_stall(struct window *window)
{
    window->has_stalled = window->has_stalled_this_round = true;
}

void window_slide(struct window *window, stamp gvt, bool is_last)
{
    window->has_held_others_up |= is_last && window->has_stalled_this_round;
    window->has_stalled_this_round = false;
    size_t passed = 0;
    while (passed < window->mark_count && window->marks[passed].at < gvt)
        passed++;
    remove_marks(window, 0, passed);
}
