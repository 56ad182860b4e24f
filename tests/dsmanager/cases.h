/* Cases for three simulators. Rank 0 is named "c" and rank 2 "a", so that an order by rank would show. */
#ifndef DOHS_TESTS_DSMANAGER_CASES_H
#define DOHS_TESTS_DSMANAGER_CASES_H

#include <dohs/dsmanager.h>

enum { C, B, A, SIMULATORS };

/* Each ends the job if it does not hold. */
#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
#define OK(call) expect(ds, call, DOHS_OK, "", __FILE__, __LINE__)
#define REFUSED(call, text) expect(ds, call, DOHS_USAGE, text, __FILE__, __LINE__)
#define FAILED(call, text) expect(ds, call, DOHS_FAILED, text, __FILE__, __LINE__)

void check(bool holds, const char *condition, const char *file, int line);
void expect(const dohs_ds *ds, dohs_status got, dohs_status wanted, const char *text, const char *file,
            int line);

const char *name_of(int rank);
bool is_idle(dohs_ds *ds, const char *entry);
double advance(dohs_ds *ds, double until);
/* "c" has the entry point, and the others send to it. */
void start_with_entry(dohs_ds *ds, int rank, const char *entry, bool is_restricted);
/* Offers so many entities to the entry point, each as soon as it may, until the time. Returns the rest. */
int offer(dohs_ds *ds, const char *entry, int count, double until);

/* Each gets a manager that has its link, and need not destroy it. */
typedef void test_case(dohs_ds *ds, int rank);

test_case senders_share_one_place, one_sender_fills_a_queue, priorities_change, unrestricted_never_blocks,
    a_simulator_competes_for_its_own_entry, polling_does_not_stop_time, settling_waits_for_a_chain;
test_case random_traffic_is_served_as_in_one_program;
test_case calls_out_of_turn, bad_arguments, an_entry_is_missing, types_differ, an_entry_is_doubled,
    a_name_is_doubled;
test_case a_receiver_finishes_early, a_waiting_sender_finishes, one_fails, one_is_destroyed,
    one_fails_before_the_start, time_stands_still, one_finalizes;

#endif
