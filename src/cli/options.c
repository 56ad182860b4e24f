#include "cli/options.h"

#include "base/spelling.h"
#include "cli/values.h"

#include <stdlib.h>
#include <string.h>

struct option_row {
    const char *name, *argument;
    const struct value_kind *kind; /* NULL for a switch, whose field is a bool */
    size_t field;
    const char *help;
};

#define FIELD(name) offsetof(struct options, name)

static const struct option_row OPTIONS[] = {
    {"until", "T", &VALUE_TIME, FIELD(until), "end time (default: none)"},
    {"seed", "N", &VALUE_WHOLE, FIELD(seed), "seed of the random streams (default: 1)"},
    {"warmup", "T", &VALUE_TIME, FIELD(warmup), "leave what comes before this time out of the statistics"},
    {"sample", "DT", &VALUE_INTERVAL, FIELD(sample), "record the statistics over time, in intervals of DT"},
    {"per-component", "PATHS", &VALUE_NAME, FIELD(per_component),
     "show the statistics of these components too (a/b,c*)"},
    {"trace", "PATHS", &VALUE_NAME, FIELD(trace), "log the transitions and messages of these components"},
    {"params", "FILE", &VALUE_NAME, FIELD(params), "read name=value lines"},
    {"replications", "N", &VALUE_POSITIVE, FIELD(replications),
     "run N seeds, and give means with 95% intervals"},
    {"sweep", "NAME=VALUES", &VALUE_NAME, FIELD(sweep),
     "run each of a,b,c or from:to:step; repeat for a grid"},
    {"threads", "N|all", &VALUE_THREADS, FIELD(threads), "nodes per rank (default: 1)"},
    {"controller", "A[,B...]", &VALUE_NAME, FIELD(controller),
     "local controllers, dealt to the nodes in turn"},
    {"partition", "HOW", &VALUE_NAME, FIELD(partition), "auto (the default), scatter, or a partition file"},
    {"load", "FILE", &VALUE_NAME, FIELD(load), "partition by the load that an earlier run saved"},
    {"memory", "SIZE", &VALUE_SIZE, FIELD(memory), "cap per rank on what speculation holds (64M, 2G)"},
    {"max-steps", "N", &VALUE_POSITIVE, FIELD(max_steps), "most steps in one instant (default: 10000000)"},
    {"realtime", "SPEED", &VALUE_SPEED, FIELD(realtime),
     "keep to the wall clock, at SPEED units of time a second"},
    {"deadline", "SECONDS", &VALUE_INTERVAL, FIELD(deadline),
     "lateness that counts as a miss (default: 0.01)"},
    {"input", "FILE", &VALUE_NAME, FIELD(input), "feed lines to the root's ports, from a file, a pipe or -"},
    {"record", "FILE", &VALUE_NAME, FIELD(record), "save the input with its times, for --input to replay"},
    {"checkpoint", "PATH", &VALUE_NAME, FIELD(checkpoint),
     "save at the end of the run, and when it is stopped"},
    {"checkpoint-every", "WALL", &VALUE_WALL, FIELD(checkpoint_every),
     "also save this often (30:00, 4:00:00, 90s)"},
    {"wall-limit", "WALL", &VALUE_WALL, FIELD(wall_limit), "stop after this long (23:50:00, 2-12)"},
    {"resume", "PATH", &VALUE_NAME, FIELD(resume), "go on from a checkpoint"},
    {"continue", NULL, NULL, FIELD(continues), "go on from the --checkpoint PATH, if one is there yet"},
    {"log", "FILE", &VALUE_NAME, FIELD(log), "write the lines here, each once however often the run resumes"},
    {"report", "FILE", &VALUE_NAME, FIELD(report), "write the run as JSON"},
    {"csv", "FILE", &VALUE_NAME, FIELD(csv), "write the statistics as tidy CSV"},
    {"csv-runs", "FILE", &VALUE_NAME, FIELD(csv_runs), "the same, with the figures of each run"},
    {"html", "FILE", &VALUE_NAME, FIELD(html), "write the results as one page, with charts and advice"},
    {"graph", "FILE", &VALUE_NAME, FIELD(graph), "write the model's structure for Graphviz"},
    {"save-load", "FILE", &VALUE_NAME, FIELD(save_load), "write each component's measured load and traffic"},
    {"save-partition", "FILE", &VALUE_NAME, FIELD(save_partition), "write the partition that was used"},
    {"timing", NULL, NULL, FIELD(timing), "show how the time splits among the kernel's parts"},
    {"check", NULL, NULL, FIELD(check), "run, undo and rerun every event, and name what does not repeat"},
    {"stall-seconds", "N", &VALUE_TIME, FIELD(stall_seconds),
     "say who holds GVT after this long (default: 10)"},
    {"federation", "NAME", &VALUE_NAME, FIELD(joining.federation), "hla: the federation to create or join"},
    {"rti", "SETTINGS", &VALUE_NAME, FIELD(joining.rti), "hla: how to reach the RTI (rti://host:port)"},
    {"federates", "A[,B...]", &VALUE_NAME, FIELD(joining.federates), "hla: start once these have joined"},
    {"publish", "PORT=CLASS", &VALUE_NAME, FIELD(joining.publish),
     "hla: classes of outputs (default: their names)"},
    {"subscribe", "PORT=CLASS", &VALUE_NAME, FIELD(joining.subscribe), "hla: classes of inputs, likewise"},
    {"save-fom", "FILE", &VALUE_NAME, FIELD(joining.save_fom), "hla: write this federate's FOM module"},
    {"name", "NAME", &VALUE_NAME, FIELD(joining.name), "what the other simulators call this one"},
    {"join", "URL", &VALUE_NAME, FIELD(joining.join), "rest: the gateway"},
    {"peers", "PORT=NAME[,...]", &VALUE_NAME, FIELD(joining.peers),
     "rest: where a root's port leads (default: its name)"},
    {"payload", "hex|json", &VALUE_NAME, FIELD(joining.payload),
     "rest: how bytes become a message (default: hex)"},
    {"delay", "T", &VALUE_INTERVAL, FIELD(joining.delay),
     "rest: delay every output, which gives a lookahead"},
    {"ca-file", "FILE", &VALUE_NAME, FIELD(joining.ca_file), "rest: trust these certificates for HTTPS"},
    {"new", "NAME", &VALUE_NAME, FIELD(starter), "write NAME.c, a small model to start from"},
    {"list", NULL, NULL, FIELD(list), "list the bundled models"},
    {"help", NULL, NULL, FIELD(help), "show this; with a MODEL, its parameters too"},
    {"version", NULL, NULL, FIELD(version), "show the version, and what was built in"},
};

enum { OPTION_COUNT = sizeof OPTIONS / sizeof *OPTIONS, OPTION_TEXT_SIZE = 64 };

void options_describe(FILE *out)
{
    for (const struct option_row *row = OPTIONS; row < OPTIONS + OPTION_COUNT; row++) {
        char form[OPTION_TEXT_SIZE];
        (void)snprintf(form, sizeof form, "--%s %s", row->name, row->argument ? row->argument : "");
        (void)fprintf(out, "  %-23s %s\n", form, row->help);
    }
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
    void *field = (char *)options + row->field;
    const char *equals = strchr(words[0], '=');
    struct given_option *given = &options->given[options->given_count++];
    given->name = row->name;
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

static bool has_word(const char *words, const char *word)
{
    for (const char *at = words; at && (at = strstr(at, word)); at++)
        if ((at == words || at[-1] == ' ') && strcspn(at, " ") == strlen(word))
            return true;
    return false;
}

static bool bridge_takes(const struct bridge *bridge, const struct option_row *row)
{
    return bridge && (has_word(bridge->needs, row->name) || has_word(bridge->takes, row->name));
}

static bool check_bridge_option(const struct options *options, const struct option_row *row,
                                struct error *error)
{
    const struct bridge *bridge = options->bridge;
    bool is_given = false;
    for (const struct given_option *given = options->given; given->name; given++)
        is_given |= strcmp(given->name, row->name) == 0;
    if (!is_given && bridge && has_word(bridge->needs, row->name))
        return error_set(error, DOHS_USAGE, "--controller %s needs --%s %s", bridge->name, row->name,
                         row->argument);
    for (size_t i = 0; is_given && !bridge_takes(bridge, row) && bridge_at(i); i++)
        if (bridge_takes(bridge_at(i), row))
            return error_set(error, DOHS_USAGE, "--%s needs --controller %s", row->name, bridge_at(i)->name);
    return true;
}

static bool check_bridge(const struct options *options, struct error *error)
{
    const struct bridge *bridge = options->bridge;
    if (bridge && !bridge->run)
        return error_set(error, DOHS_USAGE, "this dohs has no --controller %s: %s", bridge->name,
                         bridge->absence);
    if (bridge && (options->checkpoint || options->resume))
        return error_set(error, DOHS_USAGE,
                         "--controller %s cannot save or resume, since a checkpoint holds no other simulator",
                         bridge->name);
    if (bridge && (options_ask_for_study(options) || options->input))
        return error_set(error, DOHS_USAGE, "--controller %s goes with neither a study nor --input",
                         bridge->name);
    for (const struct option_row *row = OPTIONS; row < OPTIONS + OPTION_COUNT; row++)
        if (!check_bridge_option(options, row, error))
            return false;
    return true;
}

static bool check_combination(const struct options *options, struct error *error)
{
    if (!options->checkpoint && (options->continues || options->checkpoint_every))
        return error_set(error, DOHS_USAGE, "--%s needs --checkpoint PATH",
                         options->continues ? "continue" : "checkpoint-every");
    if (options->deadline > 0 && options->realtime == 0)
        return error_set(error, DOHS_USAGE, "--deadline needs --realtime SPEED");
    if (options->record && !options->input && !options->resume && !options->continues)
        return error_set(error, DOHS_USAGE, "--record needs --input FILE");
    if (options->warmup > 0 && options->warmup >= options->until && !options->checkpoint)
        return error_set(error, DOHS_USAGE, "--warmup %g leaves nothing to measure before --until %g",
                         options->warmup, options->until);
    if (options->starter && options->model)
        return error_set(error, DOHS_USAGE, "--new takes one name, and runs no model: leave out '%s'",
                         options->model);
    return options->model || !options_ask_for_run(options) ||
           error_set(error, DOHS_USAGE, "no model given; try 'dohs-run chcs', or --help");
}

bool options_ask_for_run(const struct options *options)
{
    return !options->help && !options->version && !options->list && !options->starter;
}

bool options_ask_for_study(const struct options *options)
{
    return options->replications || options->sweep;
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
    return check_combination(options, error) &&
           (!options_ask_for_run(options) || check_bridge(options, error));
}

void options_free(struct options *options)
{
    free(options->assignments);
    free(options->given);
}

static bool assign(dohs_sim *sim, const char *assignment, struct error *error)
{
    size_t length = strcspn(assignment, "=");
    char *name = strndup(assignment, length);
    if (!name)
        return error_no_memory(error);
    dohs_status status = dohs_sim_set_param(sim, name, assignment + length + 1);
    free(name);
    return status == DOHS_OK || error_set(error, status, "%s", dohs_sim_error(sim));
}

static dohs_status configure(const struct options *options, dohs_sim *sim)
{
    const struct {
        const char *text;
        dohs_status (*set)(dohs_sim *, const char *);
    } texts[] = {
        {options->controller, dohs_sim_set_controllers},
        {options->partition, dohs_sim_set_partition},
        {options->load, dohs_sim_set_load_input},
        {options->save_load, dohs_sim_set_load_output},
        {options->save_partition, dohs_sim_set_partition_output},
    };
    dohs_status status = dohs_sim_set_seed(sim, options->seed);
    if (status == DOHS_OK)
        status = dohs_sim_set_threads(sim, options->threads);
    if (status == DOHS_OK)
        status = dohs_sim_set_timing(sim, options->timing);
    if (status == DOHS_OK)
        status = dohs_sim_set_check(sim, options->check);
    if (status == DOHS_OK)
        status = dohs_sim_set_warmup(sim, options->warmup);
    if (status == DOHS_OK)
        status = dohs_sim_set_sample(sim, options->sample);
    if (status == DOHS_OK)
        status = dohs_sim_set_realtime(sim, options->realtime);
    if (status == DOHS_OK && options->deadline > 0)
        status = dohs_sim_set_deadline(sim, options->deadline);
    if (status == DOHS_OK && options->memory)
        status = dohs_sim_set_memory(sim, options->memory);
    if (status == DOHS_OK && options->max_steps)
        status = dohs_sim_set_max_steps(sim, options->max_steps);
    for (size_t i = 0; status == DOHS_OK && i < sizeof texts / sizeof *texts; i++)
        if (texts[i].text)
            status = texts[i].set(sim, texts[i].text);
    return status;
}

/* An option that lists patterns may be repeated, and its lists add up. */
static bool apply_patterns(const struct options *options, const char *name,
                           dohs_status (*set)(dohs_sim *, const char *), dohs_sim *sim, struct error *error)
{
    char *all = NULL;
    for (size_t i = 0; i < options->given_count; i++) {
        if (strcmp(options->given[i].name, name) != 0)
            continue;
        char *before = all;
        int length = asprintf(&all, "%s%s%s", all ? all : "", all ? "," : "", options->given[i].value);
        free(before);
        if (length < 0)
            return error_no_memory(error);
    }
    dohs_status status = all ? set(sim, all) : DOHS_OK;
    free(all);
    return status == DOHS_OK || error_set(error, status, "%s", dohs_sim_error(sim));
}

bool options_apply(const struct options *options, dohs_sim *sim, struct error *error)
{
    for (size_t i = 0; i < options->assignment_count; i++)
        if (!assign(sim, options->assignments[i], error))
            return false;
    if (!apply_patterns(options, "per-component", dohs_sim_set_per_component, sim, error) ||
        !apply_patterns(options, "trace", dohs_sim_set_trace, sim, error))
        return false;
    dohs_status status = configure(options, sim);
    return status == DOHS_OK || error_set(error, status, "%s", dohs_sim_error(sim));
}
