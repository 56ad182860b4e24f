/* Each MPI call of the kernel's that may let another rank run, through MPI's profiling interface, so that it
 * ends a burst. The non-blocking collectives are also replaced: in SMPI's own MPI_Iallreduce every rank sends
 * to every other, and its MPI_Ibcast has no tree. */
#include "rank.h"

#include <stdio.h>
#include <string.h>

static int resume(struct rank *rank, int status)
{
    burst_begin(rank);
    return status;
}

int MPI_Isend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
              MPI_Request *request)
{
    struct rank *rank = burst_end();
    int status = PMPI_Isend(buf, count, datatype, dest, tag, comm, request);
    rank->all[dest]->messages++;
    rank_wake(rank->all[dest]);
    return resume(rank, status);
}

int MPI_Irecv(void *buf, int count, MPI_Datatype datatype, int source, int tag, MPI_Comm comm,
              MPI_Request *request)
{
    struct rank *rank = burst_end_to_poll();
    rank->receiving = request;
    return resume(rank, PMPI_Irecv(buf, count, datatype, source, tag, comm, request));
}

int MPI_Iprobe(int source, int tag, MPI_Comm comm, int *flag, MPI_Status *status)
{
    struct rank *rank = burst_end_to_poll();
    *flag = false;
    return resume(rank, rank->messages ? PMPI_Iprobe(source, tag, comm, flag, status) : MPI_SUCCESS);
}

int MPI_Test(MPI_Request *request, int *flag, MPI_Status *status)
{
    struct rank *rank = burst_end_to_poll();
    *flag = true; /* SMPI 3.32 leaves it unset for a null request */
    if (request == rank->reduction.handle) {
        if ((*flag = reduction_advance(rank)))
            rank->reduction.handle = NULL;
        return resume(rank, MPI_SUCCESS);
    }
    int result = PMPI_Test(request, flag, status);
    if (*flag && request == rank->receiving) {
        rank->receiving = NULL;
        rank->messages--;
    }
    return resume(rank, result);
}

int MPI_Testsome(int incount, MPI_Request array_of_requests[], int *outcount, int array_of_indices[],
                 MPI_Status array_of_statuses[])
{
    struct rank *rank = burst_end_to_poll();
    return resume(rank,
                  PMPI_Testsome(incount, array_of_requests, outcount, array_of_indices, array_of_statuses));
}

int MPI_Iallreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                   MPI_Comm comm, MPI_Request *request)
{
    struct rank *rank = burst_end();
    int size;
    PMPI_Type_size(datatype, &size);
    size *= count;
    if (rank->reduction.handle || size > LARGEST_REDUCTION) {
        (void)fprintf(stderr, "only one reduction at a time, of up to %d bytes, is modelled\n",
                      LARGEST_REDUCTION);
        return PMPI_Abort(comm, 1);
    }
    memcpy(recvbuf, sendbuf, (size_t)size);
    rank->reduction = (struct reduction){
        .handle = request, .total = recvbuf, .count = count, .size = size, .type = datatype, .op = op};
    reduction_start(rank);
    *request = MPI_REQUEST_NULL;
    return resume(rank, MPI_SUCCESS);
}

/* The kernel waits for the rest at once, so the blocking forms will do, which follow MPICH's algorithms. */

int MPI_Ibcast(void *buffer, int count, MPI_Datatype datatype, int root, MPI_Comm comm, MPI_Request *request)
{
    struct rank *rank = burst_end();
    *request = MPI_REQUEST_NULL;
    return resume(rank, PMPI_Bcast(buffer, count, datatype, root, comm));
}

int MPI_Iallgather(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf, int recvcount,
                   MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request)
{
    struct rank *rank = burst_end();
    *request = MPI_REQUEST_NULL;
    return resume(rank, PMPI_Allgather(sendbuf, sendcount, sendtype, recvbuf, recvcount, recvtype, comm));
}

int MPI_Comm_idup(MPI_Comm comm, MPI_Comm *newcomm, MPI_Request *request)
{
    struct rank *rank = burst_end();
    *request = MPI_REQUEST_NULL;
    return resume(rank, PMPI_Comm_dup(comm, newcomm));
}

/* Each rank has one thread, but SMPI says so only to the first. */
int MPI_Is_thread_main(int *flag)
{
    *flag = true;
    return MPI_SUCCESS;
}
