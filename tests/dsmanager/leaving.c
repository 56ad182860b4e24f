/* A simulator that finishes early or fails holds nobody up. */
#include "cases.h"

#include "dsmanager/manager.h"

void a_receiver_finishes_early(dohs_ds *ds, int rank)
{
    start_with_entry(ds, rank, "in", false);
    CHECK(advance(ds, 1) == 1);
    if (rank == C) {
        OK(dohs_ds_finish(ds));
        CHECK(dohs_ds_receive(ds) && dohs_ds_receive(ds) && !dohs_ds_receive(ds));
        return;
    }
    CHECK(offer(ds, "in", 1, 2) == 0);
    CHECK(offer(ds, "in", 1, 3 + rank) == 1);
    REFUSED(dohs_ds_transfer(ds, "in", NULL, 0), "its simulator 'c' has finished");
    OK(dohs_ds_finish(ds));
}

void a_waiting_sender_finishes(dohs_ds *ds, int rank)
{
    start_with_entry(ds, rank, "in", true);
    if (rank == C) {
        OK(dohs_ds_set_status(ds, "in", DOHS_DS_BLOCKED, 0));
        CHECK(advance(ds, 2) == 2);
        OK(dohs_ds_set_status(ds, "in", DOHS_DS_IDLE, 0));
        CHECK(advance(ds, DOHS_NEVER) == 2 && dohs_ds_receive(ds)->sender[0] == 'b');
        CHECK(advance(ds, DOHS_NEVER) == DOHS_NEVER);
    } else {
        CHECK(offer(ds, "in", 1, rank == A ? 1 : 3) == (rank == A));
    }
    OK(dohs_ds_finish(ds));
}

void one_fails(dohs_ds *ds, int rank)
{
    const char *reason = "simulator 'b' failed at time 2.5: the press is broken";
    double now;
    start_with_entry(ds, rank, "in", true);
    CHECK(advance(ds, rank == B ? 2.5 : 2) >= 2);
    if (rank == B)
        dohs_ds_fail(ds, "the press is broken");
    FAILED(dohs_ds_advance(ds, rank == A ? 9 : DOHS_NEVER, &now), reason);
    CHECK(now == 2.5);
    FAILED(dohs_ds_finish(ds), reason);
}

void one_is_destroyed(dohs_ds *ds, int rank)
{
    bool has_settled;
    start_with_entry(ds, rank, "in", true);
    if (rank != A)
        FAILED(dohs_ds_settle(ds, &has_settled),
               "'a' failed at time 0: it left without calling dohs_ds_finish");
}

void one_fails_before_the_start(dohs_ds *ds, int rank)
{
    if (rank == C)
        dohs_ds_fail(ds, "no licence");
    FAILED(dohs_ds_start(ds, name_of(rank)), "failed before the start: no licence");
}

/* An entity goes round between a and b in no time. The link's limit is lowered, to keep this short. */
void time_stands_still(dohs_ds *ds, int rank)
{
    const char *next = rank == A ? "b" : "a";
    ds->link->last_age = 40;
    OK(dohs_ds_register_in(ds, name_of(rank), "job", false));
    OK(dohs_ds_register_out(ds, next, "job"));
    OK(dohs_ds_start(ds, name_of(rank)));
    dohs_status status = DOHS_OK;
    for (bool holds = rank == A; status == DOHS_OK; holds = dohs_ds_receive(ds)) {
        double now;
        if (holds)
            OK(dohs_ds_transfer(ds, next, NULL, 0));
        status = dohs_ds_advance(ds, 1, &now);
    }
    FAILED(status, "time stands still at 0: the limit of 40 exchanges");
}

void one_finalizes(dohs_ds *ds, int rank)
{
    double now;
    start_with_entry(ds, rank, "in", true);
    if (rank == B)
        MPI_Finalize();
    FAILED(dohs_ds_advance(ds, 1, &now),
           rank == B ? "MPI_Finalize was called" : "rank 1 called MPI_Finalize");
    if (rank != B)
        MPI_Finalize();
}
