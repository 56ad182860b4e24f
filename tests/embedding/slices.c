/* What a host does between slices. */
#include "host.h"

#include <stdlib.h>

void print_straight(struct layout layout)
{
    char *text = run_straight(layout, 1, NULL);
    if (layout.rank == 0)
        (void)fputs(text, stdout);
    free(text);
}

/* Some slices are empty, and input comes at the last moment. */
static char *run_sliced(struct layout layout, unsigned seed, const char *shared_object)
{
    struct trial trial;
    trial_begin(&trial, layout, seed, shared_object);
    for (int quarters = 0; quarters < 4 * END_TIME; quarters += rand_r(&seed) % 12) {
        double time = 0.25 * quarters;
        trial_inject_before(&trial, time);
        SUCCEEDS(trial.sim, dohs_sim_advance(trial.sim, time));
        const dohs_report *report = dohs_sim_report(trial.sim);
        CHECK(report->end_time == time || report->has_stopped);
    }
    return trial_end(&trial);
}

void run_in_slices(struct layout layout)
{
    for (unsigned seed = 1; seed <= 3; seed++)
        check_transcript(run_sliced(layout, seed, NULL), layout, seed);
}

void run_other_model_in_slices(struct layout layout)
{
    check_same(run_sliced(layout, 1, "model.so"), run_straight(ONE_NODE, 1, "model.so"), layout);
}

static int interrupt_from_callback(void *sim, const dohs_progress *progress)
{
    (void)progress;
    dohs_sim_interrupt(sim);
    return 0;
}

void run_interrupted(struct layout layout)
{
    struct trial trial;
    trial_begin(&trial, layout, 1, NULL);
    trial_inject_before(&trial, END_TIME);
    for (int time = 4; time < END_TIME; time += 4) {
        if (layout.rank == 0)
            dohs_sim_interrupt(trial.sim);
        dohs_status status = dohs_sim_advance(trial.sim, time); /* it may get there first */
        double reached = dohs_sim_report(trial.sim)->end_time;
        CHECK(status == DOHS_INTERRUPTED ? reached <= time : status == DOHS_OK && reached == time);
    }
    while (dohs_sim_advance(trial.sim, END_TIME) == DOHS_INTERRUPTED)
        ;
    check_transcript(trial_end(&trial), layout, 1);

    trial_begin(&trial, layout, 1, NULL);
    dohs_sim_on_log(trial.sim, NULL, NULL);
    if (layout.rank == 1 || layout.comm == MPI_COMM_NULL)
        dohs_sim_on_progress(trial.sim, interrupt_from_callback, trial.sim);
    EXPECT(trial.sim, dohs_sim_run(trial.sim, DOHS_NEVER), DOHS_INTERRUPTED, "interrupted");
    trial_abandon(&trial);
}

/* A cell's block must add up to the total in its state. */
static void write_cell(dohs_sim *sim, int index, FILE *file)
{
    char path[32];
    struct cell cell;
    int64_t numbers[256] = {0}, last, sum = 0;
    (void)snprintf(path, sizeof path, "cell[%d]", index);
    SUCCEEDS(sim, dohs_sim_read_state(sim, path, &cell, sizeof cell));
    size_t size = (size_t)cell.count * sizeof last;
    CHECK(size <= sizeof numbers);
    if (size) {
        SUCCEEDS(sim, dohs_sim_read_block(sim, path, cell.received, 0, numbers, size));
        SUCCEEDS(sim, dohs_sim_read_block(sim, path, cell.received, size - sizeof last, &last, sizeof last));
        CHECK(last == numbers[cell.count - 1]);
    }
    for (int64_t i = 0; i < cell.count; i++)
        sum += numbers[i];
    CHECK(sum == cell.total);
    (void)fprintf(file, "%g %s total %jd\n", dohs_sim_report(sim)->end_time, path, (intmax_t)sum);
}

/* Each rank writes a file of its own. */
void print_states(struct layout layout)
{
    char name[32];
    (void)snprintf(name, sizeof name, "states.%d", layout.rank);
    FILE *file = fopen(name, "w");
    CHECK(file);
    struct trial trial;
    trial_begin(&trial, layout, 1, NULL);
    for (int time = 0; time <= END_TIME; time += END_TIME / 3) {
        trial_inject_before(&trial, time);
        if (time > 0)
            SUCCEEDS(trial.sim, (time < END_TIME ? dohs_sim_advance : dohs_sim_run)(trial.sim, time));
        for (int i = 0; i < CELLS; i++)
            write_cell(trial.sim, i, file);
    }
    trial_abandon(&trial);
    CHECK(fclose(file) == 0);
}

static void refuse_bad_input(dohs_sim *sim, struct layout layout)
{
    int64_t number = layout.rank;
    REFUSED(sim, dohs_sim_inject(sim, 0, "in", &number, sizeof number), "committed past");
    REFUSED(sim, dohs_sim_inject(sim, nextafter(6, 0), "in", NULL, 0), "reached time 6");
    REFUSED(sim, dohs_sim_inject(sim, NAN, "in", NULL, 0), "finite");
    REFUSED(sim, dohs_sim_inject(sim, DOHS_NEVER, "in", NULL, 0), "finite");
    REFUSED(sim, dohs_sim_inject(sim, 7, "result", NULL, 0), "no input port 'result'");
    REFUSED(sim, dohs_sim_inject(sim, 7, NULL, NULL, 0), "no input port");
    REFUSED(sim, dohs_sim_inject(sim, 7, "in", NULL, 8), "NULL");
    REFUSED(sim, dohs_sim_advance(sim, 5), "in the past");
    REFUSED(sim, dohs_sim_set_seed(sim, 2), "already started");
    if (layout.comm == MPI_COMM_NULL)
        return;
    REFUSED(sim, dohs_sim_inject(sim, 7, "in", &number, sizeof number), "rank 1 has other input");
    REFUSED(sim, dohs_sim_inject(sim, layout.rank == 1 ? 1 : 7, "in", NULL, 0), "committed past");
    REFUSED(sim, dohs_sim_advance(sim, 7 + layout.rank), "rank 1 has another end time");
}

static void refuse_bad_reads(dohs_sim *sim, struct layout layout)
{
    struct cell cell;
    int64_t number;
    REFUSED(sim, dohs_sim_read_state(sim, "cell[6]", &cell, sizeof cell), "no atomic model 'cell[6]'");
    REFUSED(sim, dohs_sim_read_state(sim, NULL, &cell, sizeof cell), "no atomic model");
    REFUSED(sim, dohs_sim_read_state(sim, "cell[5]", &cell, 8), "has 24 bytes, not 8");
    REFUSED(sim, dohs_sim_read_state(sim, "cell[5]", NULL, sizeof cell), "NULL");
    SUCCEEDS(sim, dohs_sim_read_state(sim, "cell[5]", &cell, sizeof cell));
    REFUSED(sim, dohs_sim_read_block(sim, "cell[5]", 0, 0, &number, 8), "no block");
    REFUSED(sim, dohs_sim_read_block(sim, "cell[5]", cell.received + 1000, 0, &number, 8), "no block");
    REFUSED(sim, dohs_sim_read_block(sim, "cell[5]", cell.received, SIZE_MAX, &number, 8), "past the end");
    if (layout.comm != MPI_COMM_NULL)
        REFUSED(sim, dohs_sim_read_state(sim, layout.rank ? "cell[1]" : "cell[0]", &cell, sizeof cell),
                "rank 1 has something else");
}

void refuse_bad_calls(struct layout layout)
{
    struct trial trial;
    trial_begin(&trial, layout, 1, NULL);
    trial_inject_before(&trial, 6);
    SUCCEEDS(trial.sim, dohs_sim_advance(trial.sim, 6));
    refuse_bad_input(trial.sim, layout);
    refuse_bad_reads(trial.sim, layout);
    check_transcript(trial_end(&trial), layout, 1);
}

static char *run_halted(struct layout layout, bool in_slices)
{
    struct trial trial;
    trial_begin(&trial, layout, 1, NULL);
    trial_inject_before(&trial, END_TIME);
    SUCCEEDS(trial.sim, dohs_sim_inject(trial.sim, 5, "halt", NULL, 0));
    for (int time = 5; in_slices && time <= 7; time++) {
        SUCCEEDS(trial.sim, dohs_sim_advance(trial.sim, time));
        const dohs_report *report = dohs_sim_report(trial.sim);
        CHECK(report->end_time == 5 && report->has_stopped == (time > 5));
    }
    if (in_slices)
        REFUSED(trial.sim, dohs_sim_inject(trial.sim, 9, "halt", NULL, 0), "stopped");
    return trial_end(&trial);
}

void stop_between_slices(struct layout layout)
{
    check_same(run_halted(layout, true), run_halted(ONE_NODE, false), layout);
}
