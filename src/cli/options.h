/* The command line. One table drives parsing, --help and the suggestions for a misspelt option. */
#ifndef DOHS_CLI_OPTIONS_H
#define DOHS_CLI_OPTIONS_H

#include "base/error.h"
#include "interop/bridge.h"

#include <stdio.h>

#define MAX_OPTIONS 128

/* Text points into argv. NULL, and 0 for memory and max_steps, leave the kernel's default. */
struct options {
    const char *model;
    const char **assignments; /* name=value */
    size_t assignment_count;
    double until, stall_seconds;
    double warmup, sample;
    const char *per_component, *trace;
    uint64_t seed, memory, max_steps;
    unsigned threads;
    const char *controller, *partition, *load;
    const char *report, *save_load, *save_partition;
    const char *log, *checkpoint, *resume;
    uint64_t checkpoint_every, wall_limit; /* nanoseconds; 0 for none */
    const struct bridge *bridge;           /* taken from the head of controller */
    struct bridge_options joining;
    bool given[MAX_OPTIONS]; /* by row of the table */
    bool continues;
    bool timing, check, help, version, list;
};

/* options_free is due whether or not this succeeds. */
bool options_parse(struct options *options, int argc, char **argv, struct error *error);
void options_free(struct options *options);

/* As opposed to --help, --version or --list. */
bool options_ask_for_run(const struct options *options);

/* Passes the settings and the parameters on to a simulation that has no model yet. */
bool options_apply(const struct options *options, dohs_sim *sim, struct error *error);

void options_describe(FILE *out);

#endif
