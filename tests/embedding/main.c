/* Usage: embedding-host none|single|funneled|multiple THREADS CASE...
 * The first word is the thread level to start MPI with, if at all. A word @CONTROLLERS among the cases holds
 * for those after it. */
#include "host.h"

#include <stdlib.h>
#include <string.h>

#define CASE(name)                                                                                           \
    {                                                                                                        \
#name, name                                                                                          \
    }

static const struct {
    const char *name;
    host_case *run;
} cases[] = {
    CASE(print_straight),
    CASE(print_states),
    CASE(run_in_slices),
    CASE(run_other_model_in_slices),
    CASE(run_interrupted),
    CASE(refuse_bad_calls),
    CASE(stop_between_slices),
    CASE(run_in_turn),
    CASE(run_on_threads),
    CASE(run_on_halves),
    CASE(keep_the_process),
    CASE(follow_a_new_affinity),
    CASE(keep_mpi_traffic),
    CASE(refuse_threads),
    CASE(refuse_other_threads),
    CASE(refuse_bad_communicators),
    CASE(refuse_without_communicators),
    CASE(run_while_sends_fail),
};

void give_up(const char *file, int line, const char *what, const char *detail)
{
    (void)fprintf(stderr, "%s:%d: not as expected: %s\n%s\n", file, line, what, detail);
    _Exit(1);
}

void expect(const dohs_sim *sim, bool has_status, const char *reason, const char *file, int line,
            const char *call)
{
    if (!has_status || !strstr(dohs_sim_error(sim), reason))
        give_up(file, line, call, dohs_sim_error(sim));
}

static void run_case(const char *name, struct layout layout)
{
    size_t i = 0;
    while (strcmp(cases[i].name, name) != 0)
        CHECK(++i < sizeof cases / sizeof *cases);
    cases[i].run(layout);
}

static void check_mpi_is_refused(const char *reason)
{
    dohs_sim *sim = dohs_sim_create();
    CHECK(sim);
    REFUSED(sim, dohs_sim_use_mpi(sim, MPI_COMM_WORLD), reason);
    REFUSED(sim, dohs_sim_use_mpi_fortran(sim, 0), reason);
    dohs_sim_destroy(sim);
}

static void start_mpi(const char *word)
{
    int provided, level = MPI_THREAD_SINGLE;
    if (strcmp(word, "single") != 0)
        level = strcmp(word, "funneled") == 0 ? MPI_THREAD_FUNNELED : MPI_THREAD_MULTIPLE;
    check_mpi_is_refused("call MPI_Init_thread first");
    MPI_Init_thread(NULL, NULL, level, &provided);
    CHECK(provided == level);
}

int main(int argc, char **argv)
{
    CHECK(argc > 3);
    bool uses_mpi = strcmp(argv[1], "none") != 0;
    if (uses_mpi)
        start_mpi(argv[1]);
    unsigned threads = (unsigned)strtoul(argv[2], NULL, 10);
    struct layout layout = layout_of(uses_mpi ? MPI_COMM_WORLD : MPI_COMM_NULL, threads);
    for (int i = 3; i < argc; i++) {
        if (argv[i][0] == '@')
            layout.controllers = argv[i] + 1;
        else
            run_case(argv[i], layout);
    }
    if (uses_mpi) {
        MPI_Finalize();
        check_mpi_is_refused("MPI_Finalize has been called");
    }
    return 0;
}
