/* A stamp is (time, tier, step) and a phase, packed so that comparing two is comparing integers:
 *
 *     | the time's bits: 64 | unused: 14 | tier + 1: 17 | step: 32 | phase: 1 |
 *
 * Times are never negative, so their bits sort as they do. Outputs run in phase 0 and transitions in phase 1,
 * so adding 1 gives the next phase, or the next step. */
#ifndef DOHS_DEVS_STAMP_H
#define DOHS_DEVS_STAMP_H

#include "base/compiler.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef __uint128_t stamp __attribute__((aligned(8)));

#define TIME_NEVER UINT64_C(0x7FF0000000000000)
#define STAMP_NEVER ((stamp)TIME_NEVER << 64)
#define STAMP_INIT ((stamp)1)          /* init is a transition before tier 0 */
#define STAMP_FINISH (STAMP_NEVER + 2) /* of the effects of finish */
#define FIRST_PHASE (UINT64_C(1) << 33)
#define MAX_STEPS (UINT32_MAX - 1)
enum { MAX_TIER = 65535 };

static ALWAYS_INLINE uint64_t time_bits(double time)
{
    uint64_t bits;
    memcpy(&bits, &time, sizeof bits);
    return bits;
}

static ALWAYS_INLINE double time_from_bits(uint64_t bits)
{
    double time;
    memcpy(&time, &bits, sizeof time);
    return time;
}

static ALWAYS_INLINE stamp stamp_make(uint64_t time, uint64_t phases)
{
    return (stamp)time << 64 | phases;
}

static ALWAYS_INLINE uint64_t stamp_time_bits(stamp at)
{
    return (uint64_t)(at >> 64);
}

static ALWAYS_INLINE double stamp_time(stamp at)
{
    return time_from_bits(stamp_time_bits(at));
}

/* The output phase of step 0 of a tier. */
static ALWAYS_INLINE stamp stamp_at(double time, unsigned tier)
{
    return stamp_make(time_bits(time), (tier + UINT64_C(1)) * FIRST_PHASE);
}

/* After all that precedes this time, init included, and before all that happens at it. */
static inline stamp stamp_before(double time)
{
    return time_bits(time) == TIME_NEVER ? STAMP_NEVER : stamp_make(time > 0 ? time_bits(time) : 0, 2);
}

static ALWAYS_INLINE bool stamp_opens_instant(stamp at)
{
    return (uint64_t)at == FIRST_PHASE;
}

static ALWAYS_INLINE bool stamp_is_transition(stamp at)
{
    return (uint64_t)at & 1;
}

static ALWAYS_INLINE uint32_t stamp_step(stamp at)
{
    return (uint32_t)((uint64_t)at >> 1);
}

/* The phase after this one. The carry never reaches the time. */
static ALWAYS_INLINE stamp stamp_after(stamp at)
{
    return stamp_make(stamp_time_bits(at), (uint64_t)at + 1);
}

/* The earliest transition that can receive what is sent, with at least this delay, in a phase from sent on.
 */
static inline stamp stamp_arrival(stamp sent, double delay)
{
    double now = stamp_time(sent), then = now + delay;
    if (time_bits(then) == TIME_NEVER)
        return STAMP_NEVER;
    return (then > now ? stamp_at(then, 0) : stamp_after(sent)) | 1;
}

/* Where a stop in this phase ends the run: it lets its stamp complete. */
static inline stamp stamp_past_stop(stamp at)
{
    return at < STAMP_NEVER ? stamp_after(at | 1) : STAMP_NEVER;
}

static ALWAYS_INLINE stamp stamp_min(stamp a, stamp b)
{
    return a < b ? a : b;
}

static ALWAYS_INLINE stamp stamp_max(stamp a, stamp b)
{
    return a > b ? a : b;
}

#endif
