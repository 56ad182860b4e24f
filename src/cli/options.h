/* The command line. One table drives parsing, --help, the suggestions for a misspelt option, and what a
 * study passes on to its runs. */
#ifndef DOHS_CLI_OPTIONS_H
#define DOHS_CLI_OPTIONS_H

#include "base/error.h"
#include "cli/values.h"
#include "interop/bridge.h"

/* What an option means to a study, and to a command that repeats a run. */
enum role {
    ROLE_INPUT = 1,    /* decides a run's results */
    ROLE_GUARD = 2,    /* can only make a run fail */
    ROLE_LAYOUT = 4,   /* reaches each run, and changes no result */
    ROLE_PLAN = 8,     /* decides which runs there are */
    ROLE_JOB = 16,     /* concerns the job as a whole */
    ROLE_ONE_RUN = 32, /* likewise, and the job must be a single run */
};

struct option_row {
    const char *name, *argument;
    const struct value_kind *kind; /* NULL for a switch, whose field is a bool */
    size_t field;
    enum role role;
    const char *help;
};

struct given_option {
    const char *name, *value; /* no value for a switch */
    enum role role;
};

/* Text points into argv. NULL, and 0 for memory and max_steps, leave the kernel's default. */
struct options {
    const char *program, *model;
    struct given_option *given; /* as on the command line, repeats included */
    size_t given_count;
    const char **assignments; /* name=value */
    size_t assignment_count;
    double until, stall_seconds;
    double warmup, sample;
    double realtime, deadline; /* 0 if not given */
    const char *input, *record;
    uint64_t seed, memory, max_steps;
    unsigned threads;
    const char *controller, *partition, *load;
    const char *report, *html, *graph, *save_load, *save_partition;
    const char *log, *checkpoint, *resume;
    uint64_t checkpoint_every, wall_limit; /* nanoseconds; 0 for none */
    uint64_t replications;
    const char *csv, *csv_runs;
    const struct bridge *bridge; /* taken from the head of controller */
    struct bridge_options joining;
    const char *starter; /* --new */
    bool continues;
    bool timing, check, help, version, list;
};

/* NULL past the last. */
const struct option_row *option_at(size_t index);

/* options_free is due whether or not this succeeds. */
bool options_parse(struct options *options, int argc, char **argv, struct error *error);
void options_free(struct options *options);

/* Walks the times that an option was given. NULL comes before the first and after the last. */
const struct given_option *options_next(const struct options *options, const char *name,
                                        const struct given_option *previous);

static inline bool options_have(const struct options *options, const char *name)
{
    return options_next(options, name, NULL);
}

const char *options_partition_file(const struct options *options); /* NULL for auto and scatter */

/* As opposed to --help, --version, --list or --new. */
bool options_ask_for_run(const struct options *options);

bool options_ask_for_study(const struct options *options);

#endif
