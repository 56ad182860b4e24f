#include "cli/options.h"

#include "base/spelling.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FIELD(name) offsetof(struct options, name)
#define REPEATED SIZE_MAX /* it has no field, since every value counts: see options_next */

static const struct option_row OPTIONS[] = {
    {"until", "T", &VALUE_TIME, FIELD(until), ROLE_INPUT, "end time (default: none)"},
    {"seed", "N", &VALUE_WHOLE, FIELD(seed), ROLE_PLAN, "seed of the random streams (default: 1)"},
    {"warmup", "T", &VALUE_TIME, FIELD(warmup), ROLE_INPUT,
     "leave what comes before this time out of the statistics"},
    {"sample", "DT", &VALUE_INTERVAL, FIELD(sample), ROLE_INPUT,
     "record the statistics over time, in intervals of DT"},
    {"per-component", "PATHS", &VALUE_NAME, REPEATED, ROLE_INPUT,
     "show the statistics of these components too (a/b,c*)"},
    {"trace", "PATHS", &VALUE_NAME, REPEATED, ROLE_INPUT,
     "log the transitions and messages of these components"},
    {"params", "FILE", &VALUE_NAME, REPEATED, ROLE_JOB, "read name=value lines"},
    {"replications", "N", &VALUE_POSITIVE, FIELD(replications), ROLE_PLAN,
     "run N seeds, and give means with 95% intervals"},
    {"sweep", "NAME=VALUES", &VALUE_NAME, REPEATED, ROLE_PLAN,
     "run each of a,b,c or from:to:step; repeat for a grid"},
    {"threads", "N|all", &VALUE_THREADS, FIELD(threads), ROLE_JOB, "nodes per rank (default: 1)"},
    {"controller", "A[,B...]", &VALUE_NAME, FIELD(controller), ROLE_LAYOUT,
     "local controllers, dealt to the nodes in turn"},
    {"partition", "HOW", &VALUE_NAME, FIELD(partition), ROLE_LAYOUT,
     "auto (the default), scatter, or a partition file"},
    {"load", "FILE", &VALUE_NAME, FIELD(load), ROLE_LAYOUT,
     "partition by the load that an earlier run saved"},
    {"memory", "SIZE", &VALUE_SIZE, FIELD(memory), ROLE_LAYOUT,
     "cap per rank on what speculation holds (64M, 2G)"},
    {"max-steps", "N", &VALUE_POSITIVE, FIELD(max_steps), ROLE_GUARD,
     "most steps in one instant (default: 10000000)"},
    {"realtime", "SPEED", &VALUE_SPEED, FIELD(realtime), ROLE_ONE_RUN,
     "keep to the wall clock, at SPEED units of time a second"},
    {"deadline", "SECONDS", &VALUE_INTERVAL, FIELD(deadline), ROLE_JOB,
     "lateness that counts as a miss (default: 0.01)"},
    {"input", "FILE", &VALUE_NAME, FIELD(input), ROLE_INPUT,
     "feed lines to the root's ports, from a file, a pipe or -"},
    {"record", "FILE", &VALUE_NAME, FIELD(record), ROLE_ONE_RUN,
     "save the input with its times, for --input to replay"},
    {"checkpoint", "PATH", &VALUE_NAME, FIELD(checkpoint), ROLE_JOB,
     "save at the end of the run, and when it is stopped"},
    {"checkpoint-every", "WALL", &VALUE_WALL, FIELD(checkpoint_every), ROLE_JOB,
     "also save this often (30:00, 4:00:00, 90s)"},
    {"wall-limit", "WALL", &VALUE_WALL, FIELD(wall_limit), ROLE_JOB, "stop after this long (23:50:00, 2-12)"},
    {"resume", "PATH", &VALUE_NAME, FIELD(resume), ROLE_JOB, "go on from a checkpoint"},
    {"continue", NULL, NULL, FIELD(continues), ROLE_JOB,
     "go on from the --checkpoint PATH, if one is there yet"},
    {"log", "FILE", &VALUE_NAME, FIELD(log), ROLE_JOB,
     "write the lines here, each once however often the run resumes"},
    {"report", "FILE", &VALUE_NAME, FIELD(report), ROLE_JOB, "write the run as JSON"},
    {"csv", "FILE", &VALUE_NAME, FIELD(csv), ROLE_JOB, "write the statistics as tidy CSV"},
    {"csv-runs", "FILE", &VALUE_NAME, FIELD(csv_runs), ROLE_JOB, "the same, with the figures of each run"},
    {"html", "FILE", &VALUE_NAME, FIELD(html), ROLE_JOB,
     "write the results as one page, with charts and advice"},
    {"graph", "FILE", &VALUE_NAME, FIELD(graph), ROLE_ONE_RUN, "write the model's structure for Graphviz"},
    {"save-load", "FILE", &VALUE_NAME, FIELD(save_load), ROLE_ONE_RUN,
     "write each component's measured load and traffic"},
    {"save-partition", "FILE", &VALUE_NAME, FIELD(save_partition), ROLE_ONE_RUN,
     "write the partition that was used"},
    {"timing", NULL, NULL, FIELD(timing), ROLE_ONE_RUN, "show how the time splits among the kernel's parts"},
    {"check", NULL, NULL, FIELD(check), ROLE_GUARD,
     "run, undo and rerun every event, and name what does not repeat"},
    {"stall-seconds", "N", &VALUE_TIME, FIELD(stall_seconds), ROLE_LAYOUT,
     "say who holds GVT after this long (default: 10)"},
    {"federation", "NAME", &VALUE_NAME, FIELD(joining.federation), ROLE_INPUT,
     "hla: the federation to create or join"},
    {"rti", "SETTINGS", &VALUE_NAME, FIELD(joining.rti), ROLE_INPUT,
     "hla: how to reach the RTI (rti://host:port)"},
    {"federates", "A[,B...]", &VALUE_NAME, FIELD(joining.federates), ROLE_INPUT,
     "hla: start once these have joined"},
    {"publish", "PORT=CLASS", &VALUE_NAME, FIELD(joining.publish), ROLE_INPUT,
     "hla: classes of outputs (default: their names)"},
    {"subscribe", "PORT=CLASS", &VALUE_NAME, FIELD(joining.subscribe), ROLE_INPUT,
     "hla: classes of inputs, likewise"},
    {"save-fom", "FILE", &VALUE_NAME, FIELD(joining.save_fom), ROLE_INPUT,
     "hla: write this federate's FOM module"},
    {"name", "NAME", &VALUE_NAME, FIELD(joining.name), ROLE_INPUT, "what the other simulators call this one"},
    {"join", "URL", &VALUE_NAME, FIELD(joining.join), ROLE_INPUT, "rest: the gateway"},
    {"peers", "PORT=NAME[,...]", &VALUE_NAME, FIELD(joining.peers), ROLE_INPUT,
     "rest: where a root's port leads (default: its name)"},
    {"payload", "hex|json", &VALUE_NAME, FIELD(joining.payload), ROLE_INPUT,
     "rest: how bytes become a message (default: hex)"},
    {"delay", "T", &VALUE_INTERVAL, FIELD(joining.delay), ROLE_INPUT,
     "rest: delay every output, which gives a lookahead"},
    {"ca-file", "FILE", &VALUE_NAME, FIELD(joining.ca_file), ROLE_INPUT,
     "rest: trust these certificates for HTTPS"},
    {"new", "NAME", &VALUE_NAME, FIELD(starter), ROLE_JOB, "write NAME.c, a small model to start from"},
    {"list", NULL, NULL, FIELD(list), ROLE_JOB, "list the bundled models"},
    {"help", NULL, NULL, FIELD(help), ROLE_JOB, "show this; with a MODEL, its parameters too"},
    {"version", NULL, NULL, FIELD(version), ROLE_JOB, "show the version, and what was built in"},
};

enum { OPTION_COUNT = sizeof OPTIONS / sizeof *OPTIONS, OPTION_TEXT_SIZE = 64 };

const struct option_row *option_at(size_t index)
{
    return index < OPTION_COUNT ? &OPTIONS[index] : NULL;
}

static const struct option_row *find_option(const char *word, struct error *error)
{
    if (strcmp(word, "-h") == 0)
        word = "--help";
    int dashes = (int)strspn(word, "-");
    int length = (int)strcspn(word, "=");
    char name[OPTION_TEXT_SIZE];
    (void)snprintf(name, sizeof name, "%.*s", length - dashes, word + dashes);
    struct suggestion nearest = {.typed = name};
    for (const struct option_row *row = OPTIONS; row < OPTIONS + OPTION_COUNT; row++) {
        if (dashes == 2 && strcmp(name, row->name) == 0)
            return row;
        suggestion_offer(&nearest, row->name);
    }
    if (nearest.name)
        error_set(error, DOHS_USAGE, "unknown option '%.*s'; did you mean --%s?", length, word, nearest.name);
    else
        error_set(error, DOHS_USAGE, "unknown option '%.*s'; --help lists the options", length, word);
    return NULL;
}

/* Takes the option at words[0]. Returns the number of words that it used, or 0 for a mistake. */
static int take_option(struct options *options, char **words, struct error *error)
{
    const struct option_row *row = find_option(words[0], error);
    if (!row)
        return 0;
    const char *unkept;
    void *field = row->field == REPEATED ? (void *)&unkept : (char *)options + row->field;
    const char *equals = strchr(words[0], '=');
    struct given_option *given = &options->given[options->given_count++];
    *given = (struct given_option){.name = row->name, .role = row->role};
    if (!row->kind) {
        *(bool *)field = true;
        return equals ? error_set(error, DOHS_USAGE, "--%s takes no value", row->name) : 1;
    }
    const char *value = equals ? equals + 1 : words[1];
    /* Otherwise "--report --timing" would write a file called --timing. */
    if (!value || (!equals && strncmp(value, "--", 2) == 0))
        return error_set(error, DOHS_USAGE, "--%s needs a value: --%s %s", row->name, row->name,
                         row->argument);
    given->value = value;
    if (!row->kind->read(value, field))
        return error_set(error, DOHS_USAGE, "--%s needs %s, not '%s'", row->name, row->kind->expected, value);
    return equals ? 1 : 2;
}

static bool take_operand(struct options *options, const char *word, struct error *error)
{
    if (!options->model)
        options->model = word;
    else if (*word != '=' && strchr(word, '='))
        options->assignments[options->assignment_count++] = word;
    else
        return error_set(error, DOHS_USAGE, "expected name=value after the model '%s', not '%s'",
                         options->model, word);
    return true;
}

static void choose_bridge(struct options *options)
{
    const char *names = options->controller;
    size_t length = names ? strcspn(names, ",") : 0;
    for (size_t i = 0; length && bridge_at(i); i++)
        if (strlen(bridge_at(i)->name) == length && strncmp(names, bridge_at(i)->name, length) == 0) {
            options->bridge = bridge_at(i);
            options->controller = names[length] ? names + length + 1 : NULL;
        }
}

const struct given_option *options_next(const struct options *options, const char *name,
                                        const struct given_option *previous)
{
    for (size_t i = previous ? (size_t)(previous - options->given) + 1 : 0; i < options->given_count; i++)
        if (strcmp(options->given[i].name, name) == 0)
            return &options->given[i];
    return NULL;
}

const char *options_partition_file(const struct options *options)
{
    const char *how = options->partition;
    return how && strcmp(how, "auto") != 0 && strcmp(how, "scatter") != 0 ? how : NULL;
}

bool options_ask_for_run(const struct options *options)
{
    return !options->help && !options->version && !options->list && !options->starter;
}

bool options_ask_for_study(const struct options *options)
{
    return options->replications || options_have(options, "sweep");
}

bool options_parse(struct options *options, int argc, char **argv, struct error *error)
{
    *options = (struct options){.until = DOHS_NEVER, .seed = 1, .threads = 1, .stall_seconds = 10};
    options->assignments = calloc((size_t)argc + 1, sizeof *options->assignments);
    options->given = calloc((size_t)argc + 1, sizeof *options->given);
    options->program = argc ? argv[0] : "dohs-run";
    if (!options->assignments || !options->given)
        return error_no_memory(error);
    bool only_operands = false;
    for (int i = 1, used; i < argc; i += used) {
        if (only_operands || argv[i][0] != '-') {
            used = take_operand(options, argv[i], error);
        } else if (strcmp(argv[i], "--") == 0) {
            only_operands = true;
            used = 1;
        } else {
            used = take_option(options, argv + i, error);
        }
        if (!used)
            return false;
    }
    choose_bridge(options);
    return true;
}

void options_free(struct options *options)
{
    free(options->assignments);
    free(options->given);
}
