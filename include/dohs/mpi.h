/* Spreads a simulation over MPI ranks. Link with dohs-mpi; nothing else in dohs needs MPI. */
#ifndef DOHS_MPI_H
#define DOHS_MPI_H

#include <dohs/sim.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Collective, and before loading. Traffic goes over a duplicate of comm, from the calling thread alone, so
 * several threads per rank need only MPI_THREAD_FUNNELED. Destroy sim before MPI_Finalize. */
DOHS_API dohs_status dohs_sim_use_mpi(dohs_sim *sim, MPI_Comm comm);
/* The same for a Fortran handle: an INTEGER of the mpi module, or comm%mpi_val of mpi_f08. */
DOHS_API dohs_status dohs_sim_use_mpi_fortran(dohs_sim *sim, MPI_Fint comm);

#ifdef __cplusplus
}
#endif

#endif
