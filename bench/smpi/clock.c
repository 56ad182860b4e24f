/* Stands in for src/base/clock.c, and charges a rank for what it computes. SMPI could do the charging, but it
 * counts its own reading of the CPU clock, which in a virtual machine can cost as much as forty polls. */
#include "base/clock.h"

#include "rank.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#undef clock_gettime /* smpicc makes it the simulated one */

enum {
    POLL_NS = 50,                  /* MPICH takes about 35 to find nothing */
    MOST_OWED_NS = 500,            /* by a rank that polls: each passing of time is slow to simulate */
    PAUSE_NS = 1000,               /* between the polls of an idle rank while a message is on its way */
    LONGEST_SLEEP_NS = 100 * 1000, /* of one with none */
    SUSPECT_NS = 20 * 1000         /* in a longer span, another process may have had the core */
};

static int64_t read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

/* Returns how much it has grown. */
static int64_t update_absence(struct absence *absence)
{
    int64_t before = absence->nanoseconds, used = read_clock(CLOCK_THREAD_CPUTIME_ID);
    absence->read_at = read_clock(CLOCK_MONOTONIC);
    absence->nanoseconds = absence->read_at - used;
    return absence->nanoseconds - before;
}

void burst_begin(struct rank *rank)
{
    rank->burst_start_simulated = simgrid_get_clock();
    rank->burst_start = read_clock(CLOCK_MONOTONIC);
    if (rank->burst_start - rank->absence->read_at > SUSPECT_NS) {
        update_absence(rank->absence);
        rank->burst_start = rank->absence->read_at;
    }
}

static struct rank *charge_burst(void)
{
    int64_t now = read_clock(CLOCK_MONOTONIC);
    struct rank *rank = this_rank();
    int64_t spent = now - rank->burst_start;
    if (spent > SUSPECT_NS) {
        int64_t absent = update_absence(rank->absence);
        int64_t used = rank->absence->read_at - rank->burst_start - absent;
        spent = used > 0 && used < spent ? used : spent;
    }
    if (simgrid_get_clock() != rank->burst_start_simulated) {
        (void)fputs("the kernel waited in an MPI call that bench/smpi/calls.c lacks\n", stderr);
        abort();
    }
    rank->owed += spent;
    return rank;
}

static void pass_time(struct rank *rank)
{
    sg_actor_sleep_for(1e-9 * (double)rank->owed);
    rank->owed = 0;
}

struct rank *burst_end(void)
{
    struct rank *rank = charge_burst();
    pass_time(rank);
    return rank;
}

struct rank *burst_end_to_poll(void)
{
    struct rank *rank = charge_burst();
    rank->owed += POLL_NS;
    if (rank->owed > MOST_OWED_NS)
        pass_time(rank);
    return rank;
}

uint64_t clock_nanoseconds(void)
{
    struct rank *rank = charge_burst();
    burst_begin(rank);
    return (uint64_t)rank_time(rank);
}

void clock_sleep_until(uint64_t nanoseconds)
{
    struct rank *rank = charge_burst();
    int64_t wait = (int64_t)nanoseconds - rank_time(rank);
    rank->owed += wait > 0 ? wait : 0;
    pass_time(rank);
    burst_begin(rank);
}

void rank_wake(struct rank *rank)
{
    if (!rank->is_asleep)
        return;
    rank->is_asleep = false;
    sg_sem_release(rank->bell);
}

/* A real rank would poll all the while. This one sleeps until something is sent to it, which comes to the
 * same, and is far quicker to simulate. */
void patience_wait(struct patience *patience, bool crowded)
{
    (void)crowded;
    struct rank *rank = charge_burst();
    if (patience->polls++ == 0)
        rank->last_poll = rank_time(rank);
    if (!rank->messages && !reduction_next_part(rank)) {
        rank->is_asleep = true;
        sg_sem_acquire_timeout(rank->bell, 1e-9 * LONGEST_SLEEP_NS);
        rank->is_asleep = false;
    }
    const struct part *part = rank->messages ? NULL : reduction_next_part(rank);
    int64_t wait = part ? part->arrival - rank_time(rank) : PAUSE_NS;
    rank->owed += wait > 0 ? wait : 0;
    rank->idle_nanoseconds += rank_time(rank) - rank->last_poll;
    rank->last_poll = rank_time(rank);
    burst_begin(rank);
}
