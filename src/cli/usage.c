#include "cli/usage.h"

#include "base/spelling.h"

#include <stdio.h>
#include <string.h>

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
    bool is_given = options_have(options, row->name);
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
    for (size_t i = 0; option_at(i); i++)
        if (!check_bridge_option(options, option_at(i), error))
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
    bool may_go_further = options->checkpoint && !options_ask_for_study(options);
    if (options->warmup > 0 && options->warmup >= options->until && !may_go_further)
        return error_set(error, DOHS_USAGE, "--warmup %g leaves nothing to measure before --until %g",
                         options->warmup, options->until);
    if (options->starter && options->model)
        return error_set(error, DOHS_USAGE, "--new takes one name, and runs no model: leave out '%s'",
                         options->model);
    return options->model || !options_ask_for_run(options) ||
           error_set(error, DOHS_USAGE, "no model given; try 'dohs-run chcs', or --help");
}

bool check_usage(const struct options *options, struct error *error)
{
    return check_combination(options, error) &&
           (!options_ask_for_run(options) || check_bridge(options, error));
}

static bool check_controller_name(const char *name, int length, struct error *error)
{
    char typed[ERROR_TEXT_SIZE / 4];
    (void)snprintf(typed, sizeof typed, "%.*s", length, name);
    struct suggestion nearest = {.typed = typed};
    for (size_t i = 0; dohs_controller_name(i); i++) {
        if (strcmp(dohs_controller_name(i), typed) == 0)
            return true;
        suggestion_offer(&nearest, dohs_controller_name(i));
    }
    for (size_t i = 0; bridge_at(i); i++) {
        if (strcmp(bridge_at(i)->name, typed) == 0)
            return error_set(error, DOHS_USAGE, "the bridge '%s' can only be the first name in --controller",
                             typed);
        suggestion_offer(&nearest, bridge_at(i)->name);
    }
    if (nearest.name)
        return error_set(error, DOHS_USAGE, "unknown controller '%s'; did you mean '%s'?", typed,
                         nearest.name);
    return error_set(error, DOHS_USAGE, "unknown controller '%s'", typed);
}

bool check_controller_names(const struct options *options, struct error *error)
{
    for (const char *names = options->controller; names;) {
        size_t length = strcspn(names, ",");
        if (!check_controller_name(names, (int)length, error))
            return false;
        names = names[length] ? names + length + 1 : NULL;
    }
    return true;
}
