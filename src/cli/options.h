/* The command line. One table drives parsing, --help and the suggestions for a misspelt option. */
#ifndef DOHS_CLI_OPTIONS_H
#define DOHS_CLI_OPTIONS_H

#include "base/error.h"
#include "interop/bridge.h"

#include <stdio.h>

struct given_option {
    const char *name, *value; /* no value for a switch */
};

/* Text points into argv. NULL, and 0 for memory and max_steps, leave the kernel's default. */
struct options {
    const char *program, *model;
    struct given_option *given; /* as on the command line, repeats included; a NULL name ends them */
    size_t given_count;
    const char **assignments; /* name=value */
    size_t assignment_count;
    double until, stall_seconds;
    double warmup, sample;
    double realtime, deadline; /* 0 if not given */
    const char *input, *record;
    const char *per_component, *trace; /* the last of each */
    uint64_t seed, memory, max_steps;
    unsigned threads;
    const char *controller, *partition, *load;
    const char *report, *html, *graph, *save_load, *save_partition;
    const char *log, *checkpoint, *resume;
    uint64_t checkpoint_every, wall_limit; /* nanoseconds; 0 for none */
    uint64_t replications;
    const char *sweep, *params; /* the last of each */
    const char *csv, *csv_runs;
    const struct bridge *bridge; /* taken from the head of controller */
    struct bridge_options joining;
    const char *starter; /* --new */
    bool continues;
    bool timing, check, help, version, list;
};

/* options_free is due whether or not this succeeds. */
bool options_parse(struct options *options, int argc, char **argv, struct error *error);
void options_free(struct options *options);

/* As opposed to --help, --version, --list or --new. */
bool options_ask_for_run(const struct options *options);

bool options_ask_for_study(const struct options *options);

/* Passes the settings and the parameters on to a simulation that has no model yet. */
bool options_apply(const struct options *options, dohs_sim *sim, struct error *error);

void options_describe(FILE *out);

#endif
