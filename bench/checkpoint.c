/* Times one step for bench/checkpoint, in a process of its own, and writes the seconds as JSON.
 * Usage: checkpoint build|save|resume MODEL.so PROCESSES PATH --report FILE */
#include <dohs/sim.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* A save comes after a few hops of every job, when the messages lie all over memory. */
static dohs_status take_step(dohs_sim *sim, const char *step, const char *path, double *started)
{
    if (strcmp(step, "resume") == 0)
        return dohs_sim_resume(sim, path);
    if (strcmp(step, "build") == 0)
        return dohs_sim_advance(sim, 0);
    dohs_status status = dohs_sim_advance(sim, 4);
    *started = now();
    return status == DOHS_OK ? dohs_sim_save(sim, path, NULL, 0) : status;
}

int main(int argc, char **argv)
{
    double started = now();
    dohs_sim *sim = argc == 7 ? dohs_sim_create() : NULL;
    if (!sim)
        return 2;
    bool has_failed = dohs_sim_set_param(sim, "processes", argv[3]) || dohs_sim_load(sim, argv[2]) ||
                      take_step(sim, argv[1], argv[4], &started);
    double seconds = now() - started;
    if (has_failed)
        (void)fprintf(stderr, "%s\n", dohs_sim_error(sim));
    dohs_sim_destroy(sim);
    FILE *report = has_failed ? NULL : fopen(argv[6], "we");
    if (!report)
        return 1;
    (void)fprintf(report, "{\"seconds\": %f}\n", seconds);
    return fclose(report) != 0;
}
