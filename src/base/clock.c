#include "base/clock.h"

#include <sched.h>
#include <time.h>

enum {
    SPINS = 512,
    LONG_WAIT_NS = 50 * 1000 * 1000,
    NAP_NS = 20 * 1000,
    TIME_SLICE_NS = 2500 * 1000,
    NAPS = 200
};

uint64_t clock_nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
}

void clock_sleep_until(uint64_t nanoseconds)
{
    struct timespec then = {(time_t)(nanoseconds / 1000000000U), (long)(nanoseconds % 1000000000U)};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &then, NULL);
}

static void spin(void)
{
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("yield");
#endif
}

void patience_wait(struct patience *patience, bool crowded)
{
    if (!crowded && patience->polls < SPINS) {
        patience->polls++;
        spin();
        return;
    }
    uint64_t now = clock_nanoseconds();
    if (!patience->since)
        patience->since = now;
    bool is_long = now - patience->since >= LONG_WAIT_NS;
    if (patience->naps_left || is_long) {
        patience->naps_left -= patience->naps_left > 0;
        nanosleep(&(struct timespec){.tv_nsec = is_long ? 10 * NAP_NS : NAP_NS}, NULL);
        return;
    }
    /* A yield to another program's busy thread loses a whole time slice, but a sleeper may pre-empt it. */
    sched_yield();
    if (clock_nanoseconds() - now > TIME_SLICE_NS)
        patience->naps_left = NAPS;
}
