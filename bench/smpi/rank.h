/* A simulated rank. All ranks take turns on one thread, and share one copy of the program. */
#ifndef DOHS_BENCH_SMPI_RANK_H
#define DOHS_BENCH_SMPI_RANK_H

#include <mpi.h>
#include <stdbool.h>
#include <stdint.h>

#ifdef SMPI_H
#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/semaphore.h>
#else /* so that the linters need no SimGrid */
typedef struct semaphore *sg_sem_t;
sg_sem_t sg_sem_init(int initial_value);
int sg_sem_acquire_timeout(sg_sem_t sem, double timeout);
void sg_sem_release(sg_sem_t sem);
void sg_actor_sleep_for(double duration);
double simgrid_get_clock(void);
void *smpi_process_get_user_data(void);
void smpi_process_set_user_data(void *data);
#endif

enum { LARGEST_REDUCTION = 256, MOST_STAGES = 33 };

/* Partners differ in one bit of their rank. */
struct stage {
    int bit;
    bool sends, receives;
    bool replaces; /* what arrives is the total, and not a part of it */
};

struct reduction {
    const MPI_Request *handle; /* where the caller keeps its request; NULL between reductions */
    void *total;
    int count, size;
    MPI_Datatype type;
    MPI_Op op;
    int stage, stage_count;
    struct stage stages[MOST_STAGES];
};

/* A partner is at most one reduction ahead. */
struct inbox {
    uint64_t sent, taken;
    struct part {
        int64_t arrival;
        _Alignas(16) char bytes[LARGEST_REDUCTION];
    } parts[2];
};

struct wire {
    int64_t overhead, latency; /* of a small message, in nanoseconds */
};

/* Real time, less the CPU time of the one thread: it grows while another process has the core. */
struct absence {
    int64_t nanoseconds, read_at;
};

struct rank {
    int id, ranks;
    struct rank **all;
    struct absence *absence; /* rank 0's serves all */

    int64_t burst_start;
    double burst_start_simulated;
    int64_t owed; /* nanoseconds that the rank has spent, and the simulated clock has yet to pass */
    int64_t last_poll, idle_nanoseconds;

    int messages; /* sent to this rank and not yet received: without any, a probe need not be simulated */
    const MPI_Request *receiving;
    bool is_asleep;
    sg_sem_t bell;

    struct wire wire;
    struct reduction reduction;
    struct inbox inboxes[MOST_STAGES]; /* by bit */
};

static inline struct rank *this_rank(void)
{
    return smpi_process_get_user_data();
}

static inline int64_t rank_time(const struct rank *rank)
{
    return (int64_t)(1e9 * simgrid_get_clock()) + rank->owed;
}

/* A burst is the rank's own computing between two calls into SimGrid. Ending one passes its time. */
void burst_begin(struct rank *rank);
struct rank *burst_end(void);
/* The same for a poll, which adds its cost and may leave a little time owed. */
struct rank *burst_end_to_poll(void);
/* After sending to it. */
void rank_wake(struct rank *rank);

/* Collective. */
struct wire reduction_measure_wire(const struct rank *rank);
void reduction_start(struct rank *rank);
/* What the reduction waits for, which may still be on its way; NULL if that has not been sent. */
const struct part *reduction_next_part(const struct rank *rank);
/* Moves on as far as it can, and says whether the reduction has ended. */
bool reduction_advance(struct rank *rank);

#endif
