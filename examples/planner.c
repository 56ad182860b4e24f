/* A host in C, without MPI. At the start of each shift it looks at the first station of line.c, and orders
 * enough to fill its queue.
 *
 *     cc planner.c $(pkg-config --cflags --libs dohs) -o planner && ./planner line.so
 */
#include <dohs/sim.h>
#include <stdio.h>

enum { SHIFTS = 3, SHIFT_HOURS = 8, FULL_QUEUE = 10 };

static int print_order(void *user, double time, const char *port, const void *data, size_t size)
{
    (void)user, (void)port;
    return size != sizeof(int32_t) || printf("%8.3f order %d done\n", time, *(const int32_t *)data) < 0;
}

static dohs_status work_shift(dohs_sim *sim, double start, int32_t *orders)
{
    dohs_fifo queue;
    dohs_status status = dohs_sim_read_state(sim, "cut", &queue, sizeof queue);
    if (status != DOHS_OK)
        return status;
    printf("%8.3f %u waiting\n", start, queue.count);
    for (uint32_t i = queue.count; i < FULL_QUEUE && status == DOHS_OK; i++) {
        ++*orders;
        status = dohs_sim_inject(sim, start, "order", orders, sizeof *orders);
    }
    return status == DOHS_OK ? dohs_sim_advance(sim, start + SHIFT_HOURS) : status;
}

static dohs_status plan(dohs_sim *sim, const char *model)
{
    int32_t orders = 0;
    dohs_sim_on_output(sim, print_order, NULL);
    dohs_status status = dohs_sim_load(sim, model);
    for (int shift = 0; shift < SHIFTS && status == DOHS_OK; shift++)
        status = work_shift(sim, shift * SHIFT_HOURS, &orders);
    return status == DOHS_OK ? dohs_sim_run(sim, DOHS_NEVER) : status; /* until the line is empty */
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        (void)fputs("usage: planner line.so\n", stderr);
        return DOHS_USAGE;
    }
    dohs_sim *sim = dohs_sim_create();
    dohs_status status = sim ? plan(sim, argv[1]) : DOHS_FAILED;
    if (status != DOHS_OK)
        (void)fprintf(stderr, "planner: %s\n", sim ? dohs_sim_error(sim) : "out of memory");
    dohs_sim_destroy(sim);
    return (int)status;
}
