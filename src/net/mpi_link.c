/* The link between MPI ranks. Every call is non-blocking, since a blocking one spins without yielding. */
#include "base/mpi_requests.h"
#include "net/link.h"

#include <dohs/mpi.h>
#include <stdlib.h>

enum { TAG = 0, MOST_SENDS = 256, MOST_PER_BROADCAST = 1 << 30 };
/* The round that is under way, one that tells every node of a failure, and one by which all have freed their
 * pools. */
enum { ROUNDS_TO_FREE_MEMORY = 3 };
#define WIRE_HEADER (offsetof(struct batch, bytes) - offsetof(struct batch, to))

struct mpi_link {
    struct link link;
    MPI_Comm comm;
    MPI_Datatype census_type;
    MPI_Op combine;

    MPI_Request reduction;
    struct census mine, total;

    /* One at a time, so that batches come out in the order that MPI matched them. */
    MPI_Request receiving;
    struct batch *incoming;
    bool is_starved;         /* there is no memory for the next one */
    uint32_t rounds_starved; /* that have ended since */

    int send_count;
    MPI_Request sends[MOST_SENDS];
    struct batch *outgoing[MOST_SENDS];
    struct batch *waiting, **waiting_end; /* for a free request */
};

static bool is_done(const struct mpi_link *mpi, MPI_Request *request)
{
    int done;
    insist(mpi->comm, MPI_Test(request, &done, MPI_STATUS_IGNORE));
    return done;
}

static void start_sends(struct mpi_link *mpi)
{
    while (mpi->waiting && mpi->send_count < MOST_SENDS) {
        struct batch *batch = mpi->outgoing[mpi->send_count] = mpi->waiting;
        if (!(mpi->waiting = batch->next))
            mpi->waiting_end = &mpi->waiting;
        MPI_Isend(&batch->to, (int)(WIRE_HEADER + batch->size), MPI_BYTE, (int)batch->rank, TAG, mpi->comm,
                  &mpi->sends[mpi->send_count++]);
    }
}

static void send_batch(struct link *link, uint32_t rank, struct batch *batch)
{
    struct mpi_link *mpi = (struct mpi_link *)link;
    batch->rank = rank;
    batch->next = NULL;
    *mpi->waiting_end = batch;
    mpi->waiting_end = &batch->next;
    start_sends(mpi);
}

static void finish_sends(struct mpi_link *mpi, struct transport *depot)
{
    int done, indices[MOST_SENDS], kept = 0;
    MPI_Status statuses[MOST_SENDS];
    if (!mpi->send_count)
        return;
    insist(mpi->comm, MPI_Testsome(mpi->send_count, mpi->sends, &done, indices, statuses));
    for (int i = 0; i < mpi->send_count; i++) {
        if (mpi->sends[i] == MPI_REQUEST_NULL) {
            depot->recycle(depot, mpi->outgoing[i]);
        } else {
            mpi->sends[kept] = mpi->sends[i];
            mpi->outgoing[kept++] = mpi->outgoing[i];
        }
    }
    mpi->send_count = kept;
    start_sends(mpi);
}

static void start_receive(struct mpi_link *mpi, struct transport *depot, bool *starved)
{
    int found, size;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, TAG, mpi->comm, &found, &status);
    if (!found)
        return;
    MPI_Get_count(&status, MPI_BYTE, &size);
    mpi->incoming = depot->blank(depot, (size_t)size - WIRE_HEADER);
    mpi->is_starved = !mpi->incoming;
    *starved |= mpi->is_starved;
    if (mpi->incoming)
        MPI_Irecv(&mpi->incoming->to, size, MPI_BYTE, status.MPI_SOURCE, TAG, mpi->comm, &mpi->receiving);
    else if (mpi->rounds_starved >= ROUNDS_TO_FREE_MEMORY)
        insist(mpi->comm, MPI_ERR_NO_MEM); /* no run can end while a batch is in flight */
}

static struct batch *receive(struct link *link, struct transport *depot, bool *starved)
{
    struct mpi_link *mpi = (struct mpi_link *)link;
    finish_sends(mpi, depot);
    if (!mpi->incoming)
        start_receive(mpi, depot, starved);
    struct batch *batch = mpi->incoming;
    if (!batch || !is_done(mpi, &mpi->receiving))
        return NULL;
    mpi->incoming = NULL;
    return batch;
}

static void drain(struct link *link, struct transport *depot)
{
    struct mpi_link *mpi = (struct mpi_link *)link;
    for (struct patience patience = {0}; finish_sends(mpi, depot), mpi->send_count;)
        patience_wait(&patience, true);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): MPI fixes this signature */
static void combine(void *parts, void *totals, int *count, MPI_Datatype *type)
{
    (void)type;
    for (int i = 0; i < *count; i++)
        census_combine((struct census *)totals + i, (const struct census *)parts + i);
}

static void contribute(struct link *link, const struct census *census)
{
    struct mpi_link *mpi = (struct mpi_link *)link;
    mpi->mine = *census;
    MPI_Iallreduce(&mpi->mine, &mpi->total, 1, mpi->census_type, mpi->combine, mpi->comm, &mpi->reduction);
}

static bool conclude(struct link *link, struct census *total)
{
    struct mpi_link *mpi = (struct mpi_link *)link;
    if (!is_done(mpi, &mpi->reduction))
        return false;
    *total = mpi->total;
    mpi->rounds_starved = mpi->is_starved ? mpi->rounds_starved + 1 : 0;
    return true;
}

static void broadcast(struct link *link, uint32_t root, void *bytes, size_t size)
{
    MPI_Comm comm = ((struct mpi_link *)link)->comm;
    for (size_t sent = 0; sent < size; sent += MOST_PER_BROADCAST) {
        MPI_Request request;
        size_t part = size - sent < MOST_PER_BROADCAST ? size - sent : MOST_PER_BROADCAST;
        MPI_Ibcast((char *)bytes + sent, (int)part, MPI_BYTE, (int)root, comm, &request);
        insist(comm, wait_politely(&request));
    }
}

static void gather_all(struct link *link, const void *mine, size_t size, void *all)
{
    MPI_Comm comm = ((struct mpi_link *)link)->comm;
    MPI_Request request;
    MPI_Iallgather(mine, (int)size, MPI_BYTE, all, (int)size, MPI_BYTE, comm, &request);
    insist(comm, wait_politely(&request));
}

static uint32_t least(struct link *link, uint32_t mine)
{
    MPI_Comm comm = ((struct mpi_link *)link)->comm;
    MPI_Request request;
    int64_t given = mine, result;
    MPI_Iallreduce(&given, &result, 1, MPI_INT64_T, MPI_MIN, comm, &request);
    insist(comm, wait_politely(&request));
    return (uint32_t)result;
}

/* Any thread may ask these questions, at any level. */
static const char *obstacle(void)
{
    int initialized, finalized, level, is_main;
    MPI_Initialized(&initialized);
    MPI_Finalized(&finalized);
    if (!initialized)
        return "MPI is not running: call MPI_Init_thread first";
    if (finalized)
        return "MPI is not running: MPI_Finalize has been called";
    MPI_Query_thread(&level);
    MPI_Is_thread_main(&is_main);
    if (!is_main && level < MPI_THREAD_SERIALIZED)
        return "MPI's thread level lets only the thread that started MPI make this call: other threads need "
               "MPI_THREAD_SERIALIZED, or MPI_THREAD_MULTIPLE to run at once";
    return NULL;
}

static void destroy(struct link *link)
{
    struct mpi_link *mpi = (struct mpi_link *)link;
    if (!obstacle()) {
        MPI_Op_free(&mpi->combine);
        MPI_Type_free(&mpi->census_type);
        MPI_Comm_free(&mpi->comm);
    }
    free(mpi);
}

static void connect_ranks(struct mpi_link *mpi)
{
    MPI_Comm comm = mpi->comm;
    int rank, ranks, level;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &ranks);
    MPI_Query_thread(&level);
    insist(comm,
           MPI_Type_contiguous(sizeof(struct census) / sizeof(uint64_t), MPI_UINT64_T, &mpi->census_type));
    insist(comm, MPI_Type_commit(&mpi->census_type));
    insist(comm, MPI_Op_create(combine, 1, &mpi->combine));
    mpi->waiting_end = &mpi->waiting;
    mpi->link = (struct link){.rank = (uint32_t)rank,
                              .ranks = (uint32_t)ranks,
                              .allows_threads = level >= MPI_THREAD_FUNNELED,
                              .obstacle = obstacle,
                              .send = send_batch,
                              .receive = receive,
                              .contribute = contribute,
                              .conclude = conclude,
                              .drain = drain,
                              .broadcast = broadcast,
                              .gather_all = gather_all,
                              .least = least,
                              .destroy = destroy};
}

dohs_status dohs_sim_use_mpi(dohs_sim *sim, MPI_Comm comm)
{
    const char *problem = obstacle();
    if (problem)
        return dohs_private_refuse(sim, DOHS_USAGE, problem);
    if (comm == MPI_COMM_NULL)
        return dohs_private_refuse(sim, DOHS_USAGE, "the communicator is MPI_COMM_NULL");
    int is_inter;
    MPI_Comm_test_inter(comm, &is_inter);
    if (is_inter)
        return dohs_private_refuse(sim, DOHS_USAGE,
                                   "the communicator is an intercommunicator: merge it first");
    struct mpi_link *mpi = calloc(1, sizeof *mpi);
    if (!mpi)
        return dohs_private_refuse(sim, DOHS_FAILED, "out of memory");
    if (!duplicate_communicator(comm, &mpi->comm)) {
        free(mpi);
        return dohs_private_refuse(sim, DOHS_FAILED, NO_DUPLICATE);
    }
    connect_ranks(mpi);
    return dohs_private_attach(sim, &mpi->link);
}

dohs_status dohs_sim_use_mpi_fortran(dohs_sim *sim, MPI_Fint comm)
{
    return dohs_sim_use_mpi(sim, obstacle() ? MPI_COMM_NULL : MPI_Comm_f2c(comm));
}
