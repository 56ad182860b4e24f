/* A call that is refused says why, and changes nothing. */
#include "cases.h"

#include <string.h>

void calls_out_of_turn(dohs_ds *ds, int rank)
{
    double now;
    bool has_settled;
    REFUSED(dohs_ds_use_mpi(ds, MPI_COMM_WORLD), "already has a link");
    REFUSED(dohs_ds_advance(ds, 1, &now), "dohs_ds_advance was called before dohs_ds_start");
    REFUSED(dohs_ds_finish(ds), "before dohs_ds_start");
    CHECK(!dohs_ds_receive(ds));
    start_with_entry(ds, rank, "in", true);
    REFUSED(dohs_ds_register_in(ds, "late", "job", true), "after dohs_ds_start");
    REFUSED(dohs_ds_start(ds, "again"), "after dohs_ds_start");
    if (rank == A) {
        REFUSED(dohs_ds_transfer(ds, "in", NULL, 0), "'in', which is blocked");
        CHECK(!is_idle(ds, "in") && advance(ds, 1) == 0 && is_idle(ds, "in"));
        CHECK(advance(ds, 0) == 0 && is_idle(ds, "in"));
        OK(dohs_ds_transfer(ds, "in", NULL, 0));
        REFUSED(dohs_ds_transfer(ds, "in", NULL, 0), "before each entity");
    } else if (rank == C) {
        CHECK(advance(ds, 1) == 0);
        REFUSED(dohs_ds_advance(ds, 1, &now), "an entity waits at 'in'");
        REFUSED(dohs_ds_settle(ds, &has_settled), "an entity waits at 'in'");
        CHECK(dohs_ds_receive(ds) && !dohs_ds_receive(ds));
    }
    CHECK(advance(ds, 1) == 1);
    OK(dohs_ds_finish(ds));
    REFUSED(dohs_ds_advance(ds, 2, &now), "after dohs_ds_finish");
    REFUSED(dohs_ds_finish(ds), "after dohs_ds_finish");
}

void bad_arguments(dohs_ds *ds, int rank)
{
    char name[DOHS_DS_MAX_NAME + 2] = "";
    memset(name, 'x', DOHS_DS_MAX_NAME + 1);
    REFUSED(dohs_ds_register_in(ds, name, "job", true), "at most 63 bytes");
    REFUSED(dohs_ds_register_out(ds, NULL, "job"), "an entry point must not be empty");
    REFUSED(dohs_ds_register_out(ds, "in", ""), "a type of entity must not be empty");
    REFUSED(dohs_ds_start(ds, ""), "a simulator must not be empty");
    name[0] = *name_of(rank);
    name[DOHS_DS_MAX_NAME] = '\0';
    OK(dohs_ds_register_in(ds, name, "job", false));
    REFUSED(dohs_ds_register_in(ds, name, "job", true), "called twice");
    start_with_entry(ds, rank, "in", false);

    double now;
    dohs_ds_entry_status status;
    REFUSED(dohs_ds_set_status(ds, name, DOHS_DS_BLOCKED, 0), "not registered as restricted");
    REFUSED(dohs_ds_set_status(ds, name, (dohs_ds_entry_status)2, 0), "must be DOHS_DS_IDLE or");
    REFUSED(dohs_ds_get_status(ds, name, &status), "has not called dohs_ds_register_out");
    REFUSED(dohs_ds_transfer(ds, NULL, NULL, 0), "has not called dohs_ds_register_out");
    if (rank != C) {
        REFUSED(dohs_ds_set_status(ds, "in", DOHS_DS_IDLE, 0), "has not called dohs_ds_register_in");
        REFUSED(dohs_ds_get_status(ds, "in", NULL), "needs a place");
        REFUSED(dohs_ds_transfer(ds, "in", name, DOHS_DS_MAX_ENTITY + 1), "at most 1048576 bytes");
        REFUSED(dohs_ds_transfer(ds, "in", NULL, 1), "its data is NULL");
    }
    CHECK(advance(ds, 2.5) == 2.5);
    REFUSED(dohs_ds_advance(ds, 2, &now), "from time 2.5 to 2");
    REFUSED(dohs_ds_advance(ds, NAN, &now), "to nan");
    REFUSED(dohs_ds_advance(ds, 3, NULL), "needs a place");
    CHECK(dohs_ds_advance(NULL, 3, &now) == DOHS_FAILED && strstr(dohs_ds_error(NULL), "memory"));
    OK(dohs_ds_finish(ds));
}

void an_entry_is_missing(dohs_ds *ds, int rank)
{
    OK(rank == C ? dohs_ds_register_in(ds, "wheels", "job", true)
                 : dohs_ds_register_out(ds, rank == A ? "wheels" : "wheals", "job"));
    REFUSED(dohs_ds_start(ds, name_of(rank)),
            "'b' sends to the entry point 'wheals', which no simulator has; did you mean 'wheels'?");
    REFUSED(dohs_ds_finish(ds), "wheals");
}

void types_differ(dohs_ds *ds, int rank)
{
    OK(rank == C ? dohs_ds_register_in(ds, "in", "wheel", true) : dohs_ds_register_out(ds, "in", "frame"));
    REFUSED(dohs_ds_start(ds, name_of(rank)),
            "'a' sends 'frame' to the entry point 'in', where 'c' takes 'wheel'");
}

void an_entry_is_doubled(dohs_ds *ds, int rank)
{
    OK(dohs_ds_register_in(ds, rank == B ? "other" : "in", "job", true));
    REFUSED(dohs_ds_start(ds, name_of(rank)), "both 'a' and 'c' have an entry point named 'in'");
}

void a_name_is_doubled(dohs_ds *ds, int rank)
{
    REFUSED(dohs_ds_start(ds, rank == B ? "b" : "twin"), "two simulators are named 'twin'");
}
