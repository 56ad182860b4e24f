/* The processes of this job. With one rank MPI is never started, and every call here is trivial. */
#ifndef DOHS_CLI_RANKS_H
#define DOHS_CLI_RANKS_H

#include "base/error.h"

#include <mpi.h>

struct ranks {
    int rank, size;
    MPI_Comm comm; /* only for several */
    bool mpi_started, has_called;
};

/* Sets rank even if it fails, so that only one process reports why. */
bool ranks_start(struct ranks *ranks, struct error *error);
void ranks_end(const struct ranks *ranks);

/* Gets rank 0's attention, whatever it is waiting for. ranks_end_calls is then due. */
void ranks_call(struct ranks *ranks);
bool ranks_hear_call(const struct ranks *ranks);

/* MPI may make a message of any size wait until it is received. */
void ranks_send(const struct ranks *ranks, int to, const void *bytes, int size);
/* Never waits: it keeps a copy in the list, which is NULL at first. ranks_await_postings is then due. */
struct posting;
void ranks_post(const struct ranks *ranks, struct posting **postings, int to, const void *bytes, int size);
void ranks_await_postings(struct posting **postings);
/* A message from any rank, in a block to free; NULL if none has come. */
void *ranks_receive(const struct ranks *ranks, int *from, int *size);

/* The rest are collective. */

void ranks_end_calls(const struct ranks *ranks);

int ranks_greatest(const struct ranks *ranks, int value);

/* Gives every rank the error of the lowest rank that has one. True if none has. */
bool ranks_agree(const struct ranks *ranks, struct error *error);

/* From rank 0. */
void ranks_broadcast(const struct ranks *ranks, void *bytes, size_t size);

/* The same, and a rank that waits for it calls rank 0 once must_call says so. */
void ranks_broadcast_and_call(struct ranks *ranks, void *bytes, int size, bool (*must_call)(void));

/* The same for a block of malloc's whose size only rank 0 knows. It begins by agreeing on the error. */
bool ranks_share(const struct ranks *ranks, void **bytes, size_t *size, struct error *error);

void ranks_gather_all(const struct ranks *ranks, const void *mine, int size, void *all);

/* Those of several ranks that name the same group, in their order. ranks_leave is due. */
struct ranks ranks_join(const struct ranks *ranks, int group);
void ranks_leave(struct ranks *group);

dohs_status ranks_spread(const struct ranks *ranks, dohs_sim *sim);

#endif
