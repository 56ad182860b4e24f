/* Completing MPI's requests. Inline, so that only the libraries that include this need MPI. */
#ifndef DOHS_BASE_MPI_REQUESTS_H
#define DOHS_BASE_MPI_REQUESTS_H

#include "base/clock.h"

#include <mpi.h>

#define NO_DUPLICATE "MPI could not duplicate the communicator; are too many in use?"

/* A call that takes no communicator may give its error to the handler of MPI_COMM_WORLD, which a host may
 * have told to return. A failed request would then pass for one that is done. */
static inline void insist(MPI_Comm comm, int result)
{
    if (result != MPI_SUCCESS)
        MPI_Comm_call_errhandler(comm, result);
}

/* MPI_Wait would spin, and keep the core from the very rank that it waits for. */
static inline int wait_politely(MPI_Request *request)
{
    int result, is_done;
    struct patience patience = {0};
    while ((result = MPI_Test(request, &is_done, MPI_STATUS_IGNORE)) == MPI_SUCCESS && !is_done)
        patience_wait(&patience, true);
    return result;
}

/* Errors on the copy are fatal, since a run cannot outlive a lost rank. Until then the host's handler holds.
 */
static inline bool duplicate_communicator(MPI_Comm comm, MPI_Comm *copy)
{
    MPI_Request request;
    return MPI_Comm_idup(comm, copy, &request) == MPI_SUCCESS && wait_politely(&request) == MPI_SUCCESS &&
           MPI_Comm_set_errhandler(*copy, MPI_ERRORS_ARE_FATAL) == MPI_SUCCESS;
}

#endif
