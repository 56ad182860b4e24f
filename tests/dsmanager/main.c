/* Runs every case in one job of three ranks, and prints the name of each that passes. */
#include "cases.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void check(bool holds, const char *condition, const char *file, int line)
{
    if (holds)
        return;
    (void)fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    _Exit(1);
}

void expect(const dohs_ds *ds, dohs_status got, dohs_status wanted, const char *text, const char *file,
            int line)
{
    check(got == wanted && strstr(dohs_ds_error(ds), text), got ? dohs_ds_error(ds) : "it succeeded", file,
          line);
}

const char *name_of(int rank)
{
    return rank == A ? "a" : rank == B ? "b" : "c";
}

bool is_idle(dohs_ds *ds, const char *entry)
{
    dohs_ds_entry_status status;
    OK(dohs_ds_get_status(ds, entry, &status));
    return status == DOHS_DS_IDLE;
}

double advance(dohs_ds *ds, double until)
{
    double now;
    OK(dohs_ds_advance(ds, until, &now));
    return now;
}

void start_with_entry(dohs_ds *ds, int rank, const char *entry, bool is_restricted)
{
    OK(rank == C ? dohs_ds_register_in(ds, entry, "job", is_restricted)
                 : dohs_ds_register_out(ds, entry, "job"));
    OK(dohs_ds_start(ds, name_of(rank)));
}

int offer(dohs_ds *ds, const char *entry, int count, double until)
{
    do {
        for (; count > 0 && is_idle(ds, entry); count--)
            OK(dohs_ds_transfer(ds, entry, &count, sizeof count));
    } while (advance(ds, until) < until);
    return count;
}

static void run(test_case *function, const char *name, int rank)
{
    dohs_ds *ds = dohs_ds_create();
    OK(dohs_ds_use_mpi(ds, MPI_COMM_WORLD));
    function(ds, rank);
    dohs_ds_destroy(ds);
    if (rank == 0)
        printf("%s\n", name);
}

#define RUN(function) run(function, #function, rank)

int main(void)
{
    int rank, ranks;
    dohs_ds *ds = dohs_ds_create();
    REFUSED(dohs_ds_use_mpi(ds, MPI_COMM_WORLD), "MPI is not running");
    MPI_Init(NULL, NULL);
    REFUSED(dohs_ds_use_mpi(ds, MPI_COMM_NULL), "MPI_COMM_NULL");
    REFUSED(dohs_ds_start(ds, "alone"), "call dohs_ds_use_mpi first");
    dohs_ds_destroy(ds);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    CHECK(ranks == SIMULATORS);

    RUN(senders_share_one_place);
    RUN(one_sender_fills_a_queue);
    RUN(priorities_change);
    RUN(unrestricted_never_blocks);
    RUN(a_simulator_competes_for_its_own_entry);
    RUN(polling_does_not_stop_time);
    RUN(settling_waits_for_a_chain);
    RUN(random_traffic_is_served_as_in_one_program);
    RUN(calls_out_of_turn);
    RUN(bad_arguments);
    RUN(an_entry_is_missing);
    RUN(types_differ);
    RUN(an_entry_is_doubled);
    RUN(a_name_is_doubled);
    RUN(a_receiver_finishes_early);
    RUN(a_waiting_sender_finishes);
    RUN(one_fails);
    RUN(one_is_destroyed);
    RUN(one_fails_before_the_start);
    RUN(time_stands_still);
    RUN(one_finalizes); /* last, since it ends MPI */
    return 0;
}
