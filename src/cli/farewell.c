/* Over TCP, MPI_Finalize of MPICH before 4.2 can hang. There each rank asks those that it has sent to for a
 * receipt, and answers the others only until it has its own. So every rank first sends to every other, and
 * then stays out of MPI until all should have done so: none can now get a receipt from a rank that has yet to
 * ask. */
#include "cli/farewell.h"

#include "base/mpi_requests.h"
#include "base/spelling.h"

#include <stdlib.h>
#include <time.h>

enum { TAG = 1, LEAST_PAUSE = 100 * 1000 * 1000, SECOND = 1000 * 1000 * 1000 };

static bool can_hang(int size)
{
#if defined(MPICH_NUMVERSION) && MPICH_NUMVERSION < 40200000
    const char *text = getenv("MPI_LOCALNRANKS");
    int64_t on_this_host = 1;
    return size > (text && read_integer(text, &on_this_host) ? on_this_host : 1);
#else
    (void)size;
    return false;
#endif
}

static void meet(void)
{
    MPI_Request request;
    MPI_Ibarrier(MPI_COMM_WORLD, &request);
    wait_politely(&request);
}

static void greet_every_rank(int rank, int size)
{
    for (int distance = 1; distance < size; distance++) {
        MPI_Request sending, receiving;
        MPI_Irecv(NULL, 0, MPI_BYTE, (rank + size - distance) % size, TAG, MPI_COMM_WORLD, &receiving);
        MPI_Isend(NULL, 0, MPI_BYTE, (rank + distance) % size, TAG, MPI_COMM_WORLD, &sending);
        wait_politely(&sending);
        wait_politely(&receiving);
    }
}

/* Ranks leave a barrier at most about as far apart as one takes, which the second here measures. */
static void fall_silent(void)
{
    meet();
    uint64_t start = clock_nanoseconds();
    meet();
    uint64_t pause = LEAST_PAUSE + 2 * (clock_nanoseconds() - start);
    struct timespec left = {.tv_sec = (time_t)(pause / SECOND), .tv_nsec = (long)(pause % SECOND)};
    while (nanosleep(&left, &left) != 0)
        ;
}

void farewell(void)
{
    int rank, size;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    if (can_hang(size)) {
        greet_every_rank(rank, size);
        fall_silent();
    }
    MPI_Finalize();
}
