/* An allreduce by recursive doubling, as MPICH does for small data. With no progress thread and no help from
 * the network, it moves on only while its caller tests it.
 *
 * Its parts are most of a run's messages, and too small to contend for a link. So they go straight into the
 * partner's inbox, at the costs that a ping-pong through SMPI has shown, which is far quicker to simulate. */
#include "rank.h"

#include <string.h>

enum { PING_BYTES = 128 };

static int64_t now(void)
{
    return (int64_t)(1e9 * simgrid_get_clock());
}

/* Between the first rank and the last, which are the farthest apart. Receiving costs as much as sending. */
struct wire reduction_measure_wire(const struct rank *rank)
{
    struct wire wire = {0};
    char ping[PING_BYTES] = "";
    int last = rank->ranks - 1;
    for (int turn = 0; last > 0 && turn < 2; turn++) { /* the first only brings the two into step */
        int64_t start = now();
        if (rank->id == 0) {
            PMPI_Send(ping, PING_BYTES, MPI_BYTE, last, 0, MPI_COMM_WORLD);
            wire.overhead = now() - start;
            PMPI_Recv(ping, PING_BYTES, MPI_BYTE, last, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
            wire.latency = (now() - start) / 2 - 2 * wire.overhead;
        } else if (rank->id == last) {
            PMPI_Recv(ping, PING_BYTES, MPI_BYTE, 0, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
            PMPI_Send(ping, PING_BYTES, MPI_BYTE, 0, 0, MPI_COMM_WORLD);
        }
    }
    PMPI_Bcast(&wire, sizeof wire, MPI_BYTE, 0, MPI_COMM_WORLD);
    return wire;
}

static void add_stage(struct reduction *reduction, struct stage stage)
{
    reduction->stages[reduction->stage_count++] = stage;
}

/* Each rank beyond the largest power of two leaves the work to a partner below it. */
static void plan_stages(struct reduction *reduction, int rank, int ranks)
{
    int top = 0;
    while (ranks >> top > 1)
        top++;
    if (rank >> top) {
        add_stage(reduction, (struct stage){top, .sends = true, .receives = true, .replaces = true});
        return;
    }
    bool has_guest = rank + (1 << top) < ranks;
    if (has_guest)
        add_stage(reduction, (struct stage){top, .receives = true});
    for (int bit = 0; bit < top; bit++)
        add_stage(reduction, (struct stage){bit, .sends = true, .receives = true});
    if (has_guest)
        add_stage(reduction, (struct stage){top, .sends = true});
}

static void start_stage(struct rank *rank)
{
    struct reduction *reduction = &rank->reduction;
    if (reduction->stage == reduction->stage_count)
        return;
    const struct stage *stage = &reduction->stages[reduction->stage];
    if (stage->sends) {
        struct rank *partner = rank->all[rank->id ^ 1 << stage->bit];
        struct inbox *inbox = &partner->inboxes[stage->bit];
        struct part *part = &inbox->parts[inbox->sent++ % 2];
        rank->owed += rank->wire.overhead;
        part->arrival = rank_time(rank) + rank->wire.latency;
        memcpy(part->bytes, reduction->total, (size_t)reduction->size);
        if (reduction_next_part(partner))
            rank_wake(partner);
    }
    if (!stage->receives)
        reduction->stage++; /* it was the last */
}

void reduction_start(struct rank *rank)
{
    plan_stages(&rank->reduction, rank->id, rank->ranks);
    start_stage(rank);
}

const struct part *reduction_next_part(const struct rank *rank)
{
    const struct reduction *reduction = &rank->reduction;
    if (reduction->stage == reduction->stage_count)
        return NULL;
    const struct inbox *inbox = &rank->inboxes[reduction->stages[reduction->stage].bit];
    return inbox->taken < inbox->sent ? &inbox->parts[inbox->taken % 2] : NULL;
}

bool reduction_advance(struct rank *rank)
{
    struct reduction *reduction = &rank->reduction;
    for (const struct part *part; (part = reduction_next_part(rank)) && part->arrival <= rank_time(rank);) {
        const struct stage *stage = &reduction->stages[reduction->stage++];
        if (stage->replaces)
            memcpy(reduction->total, part->bytes, (size_t)reduction->size);
        else
            PMPI_Reduce_local(part->bytes, reduction->total, reduction->count, reduction->type,
                              reduction->op);
        rank->inboxes[stage->bit].taken++;
        rank->owed += rank->wire.overhead;
        start_stage(rank);
    }
    return reduction->stage == reduction->stage_count;
}
