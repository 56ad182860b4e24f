#include "base/clock.h"

#include <sched.h>
#include <time.h>

enum { SPINS = 512, LONG_WAIT_NS = 50 * 1000 * 1000, NAP_NS = 100 * 1000 };

uint64_t clock_nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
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
    if (now - patience->since < LONG_WAIT_NS)
        sched_yield();
    else
        nanosleep(&(struct timespec){.tv_nsec = NAP_NS}, NULL);
}
