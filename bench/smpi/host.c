/* Runs the model that it is linked with on the simulated ranks, and prints its statistics to the last bit.
 * Usage: host [name=value ...] [OPTION VALUE ...], with dohs-run's --controller, --load, --partition,
 * --report and --until. */
#include "rank.h"

#include <dohs/mpi.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern const dohs_model dohs_exported_model;

struct idleness {
    double least, mean; /* seconds, over the ranks */
};

struct request {
    const char *report_path;
    double until;
};

static dohs_status set_option(dohs_sim *sim, const char *name, const char *value, struct request *request)
{
    if (strcmp(name, "--controller") == 0)
        return dohs_sim_set_controllers(sim, value);
    if (strcmp(name, "--load") == 0)
        return dohs_sim_set_load_input(sim, value);
    if (strcmp(name, "--partition") == 0)
        return dohs_sim_set_partition(sim, value);
    if (strcmp(name, "--report") == 0) {
        request->report_path = value;
        return DOHS_OK;
    }
    char *end;
    request->until = strtod(value, &end);
    if (strcmp(name, "--until") == 0 && end > value && !*end)
        return DOHS_OK;
    (void)fprintf(stderr, "'%s %s' is neither name=value nor an option of this host\n", name, value);
    return DOHS_USAGE;
}

static bool configure(dohs_sim *sim, char **words, struct request *request)
{
    dohs_status status = DOHS_OK;
    while (*words && status == DOHS_OK) {
        char *word = *words++, *equals = strchr(word, '=');
        if (equals) {
            *equals = '\0';
            status = dohs_sim_set_param(sim, word, equals + 1);
        } else {
            status = set_option(sim, word, *words ? *words++ : "", request);
        }
    }
    return status == DOHS_OK;
}

static struct idleness sum_up_idleness(uint32_t ranks)
{
    double mine = 1e-9 * (double)burst_end()->idle_nanoseconds, least, sum;
    MPI_Allreduce(&mine, &least, 1, MPI_DOUBLE, MPI_MIN, MPI_COMM_WORLD);
    MPI_Allreduce(&mine, &sum, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    return (struct idleness){least, sum / ranks};
}

static void print_statistics(const dohs_sim *sim)
{
    const dohs_statistic *row;
    for (size_t i = 0; (row = dohs_sim_statistic(sim, i)); i++)
        printf("%s %" PRIu64 " %a %a %a %a\n", row->name, row->count, row->mean, row->deviation, row->min,
               row->max);
}

static bool save_figures(const char *path, const dohs_report *report, struct idleness idleness)
{
    FILE *file = fopen(path, "we");
    if (file)
        (void)fprintf(file,
                      "{\"ranks\": %" PRIu32 ", \"atomics\": %" PRIu64 ", \"transitions\": %" PRIu64
                      ", \"rolled_back\": %" PRIu64 ", \"remote_messages\": %" PRIu64
                      ", \"gvt_rounds\": %" PRIu64 ", \"wall_seconds\": %.9f, \"least_idle_seconds\": %.9f"
                      ", \"mean_idle_seconds\": %.9f}\n",
                      report->ranks, report->atomics, report->transitions, report->rolled_back,
                      report->remote_messages, report->gvt_rounds, report->wall_seconds, idleness.least,
                      idleness.mean);
    if (file && fclose(file) == 0)
        return true;
    perror(path);
    return false;
}

static bool run(dohs_sim *sim, char **words)
{
    struct request request = {.until = DOHS_NEVER};
    int rank = this_rank()->id;
    if (dohs_sim_use_mpi(sim, MPI_COMM_WORLD) != DOHS_OK) { /* perhaps on this rank alone */
        (void)fprintf(stderr, "rank %d: %s\n", rank, dohs_sim_error(sim));
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
    bool is_well =
        configure(sim, words, &request) && dohs_sim_load_model(sim, &dohs_exported_model) == DOHS_OK;
    this_rank()->idle_nanoseconds = 0;
    if (!is_well || dohs_sim_run(sim, request.until) != DOHS_OK) {
        if (rank == 0)
            (void)fprintf(stderr, "%s\n", dohs_sim_error(sim));
        return false;
    }
    const dohs_report *report = dohs_sim_report(sim);
    struct idleness idleness = sum_up_idleness(report->ranks);
    if (rank != 0)
        return true;
    print_statistics(sim);
    return !request.report_path || save_figures(request.report_path, report, idleness);
}

static bool meet_others(struct rank *rank)
{
    enum { SIZE = sizeof(struct rank *) };
    smpi_process_set_user_data(rank);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank->id);
    MPI_Comm_size(MPI_COMM_WORLD, &rank->ranks);
    if (!(rank->all = calloc((size_t)rank->ranks, SIZE)))
        return false;
    MPI_Allgather(&rank, SIZE, MPI_BYTE, rank->all, SIZE, MPI_BYTE, MPI_COMM_WORLD);
    rank->absence = rank->all[0]->absence;
    rank->wire = reduction_measure_wire(rank);
    return true;
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    struct absence absence = {0};
    struct rank rank = {.absence = &absence, .bell = sg_sem_init(0)};
    dohs_sim *sim = dohs_sim_create();
    if (!sim || !meet_others(&rank))
        return MPI_Abort(MPI_COMM_WORLD, 1);
    burst_begin(&rank);
    bool is_well = run(sim, argv + 1);
    dohs_sim_destroy(sim);
    MPI_Barrier(MPI_COMM_WORLD); /* the others hold pointers into this frame */
    free(rank.all);
    MPI_Finalize();
    return is_well ? 0 : 1;
}
