/* MPICH's launcher, Hydra, exits with 0 once it has forwarded a signal, whatever its ranks exit with. A job
 * script would take a stopped run for a finished one. */
#ifndef DOHS_CLI_HYDRA_H
#define DOHS_CLI_HYDRA_H

#include <sys/types.h>

/* If Hydra sent the signal, has it end every rank and exit with this status.
 * For rank 0, once all is written, and before MPI ends. */
void hydra_impose_status(pid_t signaller, int status);

#endif
