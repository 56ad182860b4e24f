#include "host.h"

#include <stdlib.h>
#include <string.h>

static int note_line(void *stream, double time, const char *path, const char *text)
{
    return fprintf(stream, "%.17g %s %s\n", time, path, text) < 0;
}

static int note_output(void *stream, double time, const char *port, const void *data, size_t size)
{
    CHECK(size == sizeof(int64_t) && (uintptr_t)data % sizeof(int64_t) == 0);
    return fprintf(stream, "%.17g output %s %jd\n", time, port, (intmax_t)(*(const int64_t *)data)) < 0;
}

struct layout layout_of(MPI_Comm comm, unsigned threads)
{
    struct layout layout = {.comm = comm, .threads = threads};
    if (comm != MPI_COMM_NULL)
        MPI_Comm_rank(comm, &layout.rank);
    return layout;
}

void trial_begin(struct trial *trial, struct layout layout, uint64_t seed, const char *shared_object)
{
    dohs_sim *sim = dohs_sim_create();
    *trial = (struct trial){.sim = sim};
    trial->stream = open_memstream(&trial->text, &trial->size);
    CHECK(sim && trial->stream);
    if (layout.comm != MPI_COMM_NULL)
        SUCCEEDS(sim, dohs_sim_use_mpi(sim, layout.comm));
    SUCCEEDS(sim, dohs_sim_set_threads(sim, layout.threads));
    SUCCEEDS(sim, dohs_sim_set_controllers(sim, layout.controllers));
    SUCCEEDS(sim, dohs_sim_set_partition(sim, "scatter"));
    SUCCEEDS(sim, dohs_sim_set_seed(sim, seed));
    dohs_sim_on_log(sim, note_line, trial->stream);
    dohs_sim_on_output(sim, note_output, trial->stream);
    SUCCEEDS(sim, shared_object ? dohs_sim_load(sim, shared_object) : dohs_sim_load_model(sim, &relay_model));
    trial->injected = shared_object ? INPUTS : 0;
}

/* The numbers from 1000 up, two at a time, every one and a half units from time 0. */
void trial_inject_before(struct trial *trial, double time)
{
    for (; trial->injected < INPUTS; trial->injected++) {
        int64_t pair = trial->injected / 2, number = 1000 + trial->injected;
        if (1.5 * (double)pair >= time)
            break;
        SUCCEEDS(trial->sim, dohs_sim_inject(trial->sim, 1.5 * (double)pair, "in", &number, sizeof number));
    }
}

char *trial_end(struct trial *trial)
{
    dohs_sim *sim = trial->sim;
    trial_inject_before(trial, END_TIME);
    SUCCEEDS(sim, dohs_sim_run(sim, END_TIME));
    const dohs_report *report = dohs_sim_report(sim);
    (void)fprintf(trial->stream, "results: time %g, %ju transitions, %ju messages\n", report->end_time,
                  (uintmax_t)report->transitions, (uintmax_t)report->messages);
    const dohs_statistic *s;
    for (size_t i = 0; (s = dohs_sim_statistic(sim, i)); i++)
        (void)fprintf(trial->stream, "%s %ju %a %a\n", s->name, (uintmax_t)s->count, s->mean, s->deviation);
    dohs_sim_destroy(sim);
    CHECK(fclose(trial->stream) == 0);
    return trial->text;
}

void trial_abandon(struct trial *trial)
{
    dohs_sim_destroy(trial->sim);
    CHECK(fclose(trial->stream) == 0);
    free(trial->text);
}

char *run_straight(struct layout layout, uint64_t seed, const char *shared_object)
{
    struct trial trial;
    trial_begin(&trial, layout, seed, shared_object);
    return trial_end(&trial);
}

void check_same(char *text, char *expected, struct layout layout)
{
    if (strcmp(text, layout.rank == 0 ? expected : strstr(expected, "results: ")) != 0) {
        (void)fprintf(stderr, "rank %d saw:\n%s\nbut one node:\n%s", layout.rank, text, expected);
        CHECK(!"the same bytes");
    }
    free(expected);
    free(text);
}

void check_transcript(char *text, struct layout layout, uint64_t seed)
{
    check_same(text, run_straight(ONE_NODE, seed, NULL), layout);
}
