/* A host that uses only the public headers. Each of its cases checks itself, and embedding.test compares what
 * they print. */
#ifndef DOHS_TESTS_EMBEDDING_HOST_H
#define DOHS_TESTS_EMBEDDING_HOST_H

#include <dohs/mpi.h>
#include <stdio.h>

#define CHECK(condition) ((condition) ? (void)0 : give_up(__FILE__, __LINE__, #condition, ""))
#define SUCCEEDS(sim, call) EXPECT(sim, call, DOHS_OK, "")
#define REFUSED(sim, call, reason) EXPECT(sim, call, DOHS_USAGE, reason)
#define EXPECT(sim, call, status, reason) expect(sim, (call) == (status), reason, __FILE__, __LINE__, #call)

__attribute__((noreturn)) void give_up(const char *file, int line, const char *what, const char *detail);
void expect(const dohs_sim *sim, bool has_status, const char *reason, const char *file, int line,
            const char *call);

/* ---- relay.c: cells that pass numbers to each other. The root's inputs are in, halt and poison. ---- */

enum { CELLS = 6 };

struct cell {
    int64_t count, total; /* of the numbers received */
    dohs_ref received;    /* all of them, as int64_t */
};

extern const dohs_model relay_model;

/* ---- script.c: one fixed run of that model, in parts ---- */

enum { END_TIME = 24, INPUTS = 30 };

struct layout {
    MPI_Comm comm; /* MPI_COMM_NULL for no MPI */
    int rank;
    unsigned threads;
    const char *controllers; /* NULL for the default */
};

struct trial {
    dohs_sim *sim;
    FILE *stream; /* into text */
    char *text;
    size_t size;
    int64_t injected;
};

#define ONE_NODE layout_of(MPI_COMM_NULL, 1)

struct layout layout_of(MPI_Comm comm, unsigned threads);
/* Loads the relay, or else the shared object. */
void trial_begin(struct trial *trial, struct layout layout, uint64_t seed, const char *shared_object);
void trial_inject_before(struct trial *trial, double time);
/* Runs to the end, and returns all that rank 0 saw, to be freed. Other ranks see only the results. */
char *trial_end(struct trial *trial);
void trial_abandon(struct trial *trial);
char *run_straight(struct layout layout, uint64_t seed, const char *shared_object);
/* Compares what this rank saw with what one node did, and frees both. */
void check_same(char *text, char *expected, struct layout layout);
/* The same, against a straight run of the relay. */
void check_transcript(char *text, struct layout layout, uint64_t seed);

/* ---- The cases ---- */

typedef void host_case(struct layout layout);
host_case print_straight, print_states, run_in_slices, run_other_model_in_slices, run_interrupted,
    refuse_bad_calls, stop_between_slices;
host_case run_in_turn, run_on_threads, run_on_halves;
host_case keep_the_process, follow_a_new_affinity, keep_mpi_traffic, refuse_threads, refuse_other_threads,
    refuse_bad_communicators, refuse_without_communicators, run_while_sends_fail;

#endif
