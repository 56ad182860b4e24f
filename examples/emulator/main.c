/* cc *.c $(pkg-config --cflags --libs dohs-dsmanager) -o emulator
 * ./emulator bicycle 1 100000
 * mpiexec -n 1 ./emulator bicycle 1 100000 wheels : -n 1 ./emulator bicycle 1 100000 frames : \
 *         -n 1 ./emulator bicycle 1 100000 assembly
 * ./emulator bicycle 1 100000 wheels FEDERATION [RTI]      and likewise the other lines, over HLA */
#include "emulator.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool has_line(const struct factory *factory)
{
    for (int i = 0; i < factory->part_count; i++)
        if (is_here(factory, i))
            return true;
    return false;
}

static bool read_arguments(int count, char **arguments, struct factory *factory, double *until)
{
    if (count < 4 || count > 7)
        return false;
    char *after_limit, *after_until;
    factory->limit = strtol(arguments[2], &after_limit, 10);
    *until = strtod(arguments[3], &after_until);
    factory->line = arguments[4];
    return choose_factory(factory, arguments[1]) && has_line(factory) && !*after_limit &&
           after_limit != arguments[2] && factory->limit >= 0 && !*after_until && *until > 0 &&
           isfinite(*until);
}

static dohs_status use_hla(const struct factory *factory, const char *federation, const char *rti)
{
    char lines[MOST_PARTS * (DOHS_DS_MAX_NAME + 1) + 1], *end = lines; /* a name may be repeated */
    for (int i = 0; i < factory->part_count; i++)
        end = stpcpy(stpcpy(end, i ? "," : ""), factory->parts[i].line);
    return dohs_ds_use_hla(factory->ds, rti, federation, factory->line, lines);
}

static bool run_line(struct factory *factory, double until, const char *federation, const char *rti)
{
    if (!federation)
        MPI_Init(NULL, NULL);
    dohs_ds *ds = factory->ds = dohs_ds_create();
    dohs_status linked = federation ? use_hla(factory, federation, rti) : dohs_ds_use_mpi(ds, MPI_COMM_WORLD);
    bool is_done = linked == DOHS_OK && register_entries(factory) &&
                   dohs_ds_start(ds, factory->line) == DOHS_OK && run_factory(factory, until) &&
                   dohs_ds_finish(ds) == DOHS_OK;
    if (!is_done)
        (void)fprintf(stderr, "emulator: %s: %s\n", factory->line, dohs_ds_error(ds));
    dohs_ds_destroy(ds);
    if (!federation)
        MPI_Finalize();
    return is_done;
}

int main(int count, char **arguments)
{
    struct factory factory = {0};
    double until;
    if (!read_arguments(count, arguments, &factory, &until)) {
        (void)fputs(
            "usage: emulator bicycle|stochastic LIMIT UNTIL [wheels|frames|assembly [FEDERATION [RTI]]]\n"
            "       emulator priorities LIMIT UNTIL [M1|M2|M3|M4 [FEDERATION [RTI]]]\n",
            stderr);
        return 2;
    }
    const char *federation = count > 5 ? arguments[5] : NULL, *rti = count > 6 ? arguments[6] : NULL;
    if (!(factory.line ? run_line(&factory, until, federation, rti) : run_factory(&factory, until)))
        return 1;
    char rows[BUFSIZ]; /* one write, so that the rows of several programs do not mix */
    (void)setvbuf(stdout, rows, _IOFBF, sizeof rows);
    print_parts(&factory);
    return fclose(stdout) != 0;
}
