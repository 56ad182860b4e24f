#include "cli/study/command.h"

#include "cli/json_values.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

DOHS_PRINTF(2) static void add_word(struct command *command, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!command->lacks_memory && vasprintf(&command->words[command->count], format, arguments) >= 0)
        command->count++;
    else
        command->lacks_memory = true;
    va_end(arguments);
}

static struct command begin(const struct options *options, unsigned roles)
{
    enum { OTHER_WORDS = 6 }; /* the program, --seed N, --, the model and NULL */
    size_t most = 2 * options->given_count + options->assignment_count + MAX_AXES + OTHER_WORDS;
    struct command command = {.words = calloc(most, sizeof(char *))};
    command.lacks_memory = !command.words;
    add_word(&command, "%s", options->program);
    if (options->bridge) { /* unlike a local controller, it decides the results */
        add_word(&command, "--controller");
        add_word(&command, "%s", options->bridge->name);
    }
    for (size_t i = 0; i < options->given_count; i++) {
        const struct given_option *given = &options->given[i];
        bool is_joined = given->value && strncmp(given->value, "--", 2) == 0;
        if (!(given->role & roles))
            continue;
        add_word(&command, "--%s%s%s", given->name, is_joined ? "=" : "", is_joined ? given->value : "");
        if (given->value && !is_joined)
            add_word(&command, "%s", given->value);
    }
    return command;
}

static void add_operands(struct command *command, const struct options *options,
                         const struct study_axis *axes, size_t axis_count, size_t point)
{
    bool has_dash = *options->model == '-';
    for (size_t i = 0; i < options->assignment_count; i++)
        has_dash |= *options->assignments[i] == '-';
    for (size_t i = 0; i < axis_count; i++)
        has_dash |= *axes[i].name == '-';
    if (has_dash)
        add_word(command, "--");
    add_word(command, "%s", options->model);
    for (size_t i = 0; i < options->assignment_count; i++)
        add_word(command, "%s", options->assignments[i]);
    for (size_t i = 0; i < axis_count; i++)
        add_word(command, "%s=%s", axes[i].name, study_axis_value(&axes[i], point));
}

struct command command_for_run(const struct options *options, unsigned roles, const struct grid *grid,
                               uint64_t run)
{
    struct command command = begin(options, roles);
    add_word(&command, "--seed");
    add_word(&command, "%" PRIu64, grid_seed(grid, run % grid->replications));
    add_operands(&command, options, grid->axes, grid->axis_count, run / grid->replications);
    return command;
}

void command_free(struct command *command)
{
    for (int i = 0; i < command->count; i++)
        free(command->words[i]);
    free(command->words);
}

/* With an '=', the first word would pass for a variable. */
static char *put_quoted(char *out, const char *word, bool is_first)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/:@%=";
    if (*word && *word != '=' && !word[strspn(word, plain)] && !(is_first && strchr(word, '=')))
        return stpcpy(out, word);
    *out++ = '\'';
    for (; *word; word++)
        if (*word == '\'')
            out = stpcpy(out, "'\\''");
        else
            *out++ = *word;
    return stpcpy(out, "'");
}

static char *spell_and_free(struct command command)
{
    size_t size = 1;
    for (int i = 0; i < command.count; i++)
        size += strlen(command.words[i]) * strlen("'\\''") + strlen(" ''");
    char *text = command.lacks_memory ? NULL : calloc(size, 1), *end = text;
    for (int i = 0; text && i < command.count; i++)
        end = put_quoted(stpcpy(end, i ? " " : ""), command.words[i], i == 0);
    command_free(&command);
    return text;
}

char *command_to_repeat(const struct options *options, const struct grid *grid, uint64_t run)
{
    return spell_and_free(command_for_run(options, ROLE_INPUT | ROLE_GUARD, grid, run));
}

json_t *command_value(const struct options *options)
{
    struct command command = begin(options, ROLE_INPUT | ROLE_GUARD | ROLE_PLAN);
    add_operands(&command, options, NULL, 0, 0);
    char *text = spell_and_free(command);
    json_t *value = text ? text_value(text) : NULL;
    free(text);
    return value;
}
