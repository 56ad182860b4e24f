/* The processes of this job. With one rank MPI is never started, and every call here is trivial. */
#ifndef DOHS_CLI_RANKS_H
#define DOHS_CLI_RANKS_H

#include "base/error.h"

struct ranks {
    int rank, size;
    bool mpi_started, has_called;
};

/* Sets rank even if it fails, so that only one process reports why. */
bool ranks_start(struct ranks *ranks, struct error *error);
void ranks_end(const struct ranks *ranks);

/* Gets rank 0's attention, whatever it is waiting for. ranks_end_calls is then due. */
void ranks_call(struct ranks *ranks);
bool ranks_hear_call(const struct ranks *ranks);

/* The rest are collective. */

void ranks_end_calls(const struct ranks *ranks);

int ranks_greatest(const struct ranks *ranks, int value);

/* Gives every rank the error of the lowest rank that has one. True if none has. */
bool ranks_agree(const struct ranks *ranks, struct error *error);

/* From rank 0. */
void ranks_broadcast(const struct ranks *ranks, void *bytes, size_t size);

dohs_status ranks_spread(const struct ranks *ranks, dohs_sim *sim);

#endif
