/* Runs one leg of a chain of the sample model, on as many ranks as were started.
 * Usage: checkpoint-host CLERKS THREADS PARTITION FROM UNTIL TO; FROM and TO are checkpoints, or "-".
 * The first leg injects an input for time 12. A leg that saves does not finish. */
#include <dohs/mpi.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern const dohs_model dohs_exported_model;

static const char note[] = "the host's own";

struct leg {
    const char *clerks, *partition, *from, *to;
    unsigned threads;
    double until;
};

static int print_line(void *user, double time, const char *path, const char *text)
{
    return fprintf(user, "%g\t%s\t%s\n", time, path, text) < 0;
}

static int print_output(void *user, double time, const char *port, const void *data, size_t size)
{
    return fprintf(user, "%g\t-> %s\t%zu %d\n", time, port, size, *(const unsigned char *)data) < 0;
}

static void print_results(const dohs_sim *sim)
{
    const dohs_report *report = dohs_sim_report(sim);
    printf("%g: %" PRIu64 " transitions, %" PRIu64 " messages\n", report->end_time, report->transitions,
           report->messages);
    const dohs_statistic *shown;
    for (size_t i = 0; (shown = dohs_sim_statistic(sim, i)); i++)
        printf("%s %" PRIu64 " %a %a %g %g\n", shown->name, shown->count, shown->mean, shown->deviation,
               shown->min, shown->max);
}

static dohs_status begin(dohs_sim *sim, const char *from)
{
    const uint64_t input = 99;
    if (!from)
        return dohs_sim_inject(sim, 12, "in", &input, sizeof input);
    dohs_status status = dohs_sim_resume(sim, from);
    size_t size;
    const void *found = dohs_sim_note(sim, &size);
    if (status == DOHS_OK && (size != sizeof note || memcmp(found, note, size) != 0))
        abort();
    return status;
}

static bool run(dohs_sim *sim, const struct leg *leg)
{
    dohs_sim_on_log(sim, print_line, stdout);
    dohs_sim_on_output(sim, print_output, stdout);
    if (dohs_sim_use_mpi(sim, MPI_COMM_WORLD) || dohs_sim_set_param(sim, "clerks", leg->clerks) ||
        dohs_sim_set_threads(sim, leg->threads) || dohs_sim_set_partition(sim, leg->partition) ||
        dohs_sim_load_model(sim, &dohs_exported_model))
        return false;
    if (!leg->to)
        return !begin(sim, leg->from) && !dohs_sim_run(sim, leg->until);
    return !dohs_sim_check_save_path(sim, leg->to) && !begin(sim, leg->from) &&
           !dohs_sim_advance(sim, leg->until) && !dohs_sim_save(sim, leg->to, note, sizeof note);
}

int main(int argc, char **argv)
{
    if (argc != 7)
        return 2;
    struct leg leg = {.clerks = argv[1],
                      .threads = (unsigned)strtoul(argv[2], NULL, 10),
                      .partition = argv[3],
                      .from = strcmp(argv[4], "-") != 0 ? argv[4] : NULL,
                      .until = strtod(argv[5], NULL),
                      .to = strcmp(argv[6], "-") != 0 ? argv[6] : NULL};
    int provided, rank;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    dohs_sim *sim = dohs_sim_create();
    bool has_run = sim && run(sim, &leg);
    if (sim && rank == 0 && !has_run)
        (void)fprintf(stderr, "%s\n", dohs_sim_error(sim));
    if (rank == 0 && has_run && !leg.to)
        print_results(sim);
    dohs_sim_destroy(sim);
    MPI_Finalize();
    return !has_run;
}
