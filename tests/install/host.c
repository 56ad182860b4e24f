/* Runs the shared object that it is given on two threads: in one process, or with WITH_MPI on every rank. */
#ifdef WITH_MPI
#include <dohs/mpi.h>
#endif
#include <dohs/sim.h>
#include <stdio.h>

static int print_line(void *user, double time, const char *path, const char *text)
{
    return fprintf(user, "%g\t%s\t%s\n", time, path, text) < 0;
}

static dohs_status simulate(dohs_sim *sim, const char *model)
{
#ifdef WITH_MPI
    if (dohs_sim_use_mpi(sim, MPI_COMM_WORLD))
        return DOHS_FAILED;
#endif
    dohs_sim_on_log(sim, print_line, stdout);
    if (dohs_sim_set_threads(sim, 2) || dohs_sim_load(sim, model) || dohs_sim_run(sim, DOHS_NEVER))
        return DOHS_FAILED;
    const dohs_report *report = dohs_sim_report(sim);
    (void)fprintf(stderr, "%u ranks of %u threads\n", report->ranks, report->threads);
    return DOHS_OK;
}

int main(int argc, char **argv)
{
    if (argc != 2)
        return DOHS_USAGE;
#ifdef WITH_MPI
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
#endif
    dohs_sim *sim = dohs_sim_create();
    if (!sim)
        return DOHS_FAILED;
    dohs_status status = simulate(sim, argv[1]);
    if (status != DOHS_OK)
        (void)fprintf(stderr, "%s\n", dohs_sim_error(sim));
    dohs_sim_destroy(sim);
#ifdef WITH_MPI
    MPI_Finalize();
#endif
    return (int)status;
}
