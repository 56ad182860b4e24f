/* Numbers and times, and the parameters that may stand for them. */
#include "flowfile/reader.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

struct setting {
    const struct value *declaration;
    double value;
    bool is_used;
};

static bool check_name(struct reader *reader, const struct value *declaration)
{
    const char *name = declaration->key;
    size_t length = strlen(name);
    if (!strspn(name, LETTERS) || strspn(name, LETTERS "0123456789_") < length || length > DOHS_FLOW_MAX_NAME)
        return fail_at(
            reader, declaration->key_place,
            "a parameter's name has up to %d letters from a to z, digits and '_', and starts with a "
            "letter; '%.80s' does not",
            DOHS_FLOW_MAX_NAME, name);
    if (strcmp(name, "network") == 0 || strcmp(name, "network_digest") == 0)
        return fail_at(reader, declaration->key_place, "the parameter '%s' is the model's own", name);
    return true;
}

static void declare(struct reader *reader, const struct value *declaration)
{
    static const char *const keys[] = {"default", "help", NULL};
    const struct value *preset = declaration;
    if (json_is_object(declaration->json) && check_keys(reader, declaration, keys, "a parameter"))
        preset = required_field(reader, declaration, "default", "a parameter");
    const struct value *help_field = field(declaration, "help");
    const char *help = text_of(reader, help_field), *name = declaration->key;
    for (const char *at = help; at && *at; at++)
        if ((unsigned char)*at < ' ' || *at == '\177')
            fail_at(reader, help_field->place, "\"help\" must be one line, with no control character");
    if (!expect_type(reader, preset, JSON_REAL) || !check_name(reader, declaration))
        return;
    struct setting *setting = &reader->settings[reader->setting_count++];
    *setting =
        (struct setting){.declaration = declaration,
                         .value = dohs_param_real(reader->root, name, json_real_value(preset->json), help)};
    table_enter(&reader->setting_names, &reader->pool, NULL, name, strlen(name))->value = setting;
}

void declare_parameters(struct reader *reader, const struct value *parameters)
{
    if (!expect_type(reader, parameters, JSON_OBJECT) || !parameters->count)
        return;
    if (parameters->count > MOST_PARAMETERS) {
        fail_at(reader, parameters->place, "a file may have at most %d parameters", MOST_PARAMETERS);
        return;
    }
    reader->settings = pool_take(&reader->pool, parameters->count * sizeof *reader->settings);
    for (size_t i = 0; i < parameters->count; i++)
        if (strcmp(parameters->items[i].key, "comment") != 0)
            declare(reader, &parameters->items[i]);
}

/* Otherwise a sweep over it would quietly change nothing. */
void check_parameters_are_used(struct reader *reader)
{
    for (size_t i = 0; i < reader->setting_count; i++) {
        const struct value *declaration = reader->settings[i].declaration;
        if (!reader->settings[i].is_used)
            fail_at(reader, declaration->key_place, "nothing uses the parameter '%s'", declaration->key);
    }
}

static bool fail_no_parameter(struct reader *reader, const struct value *value, const char *name)
{
    struct suggestion nearest = {.typed = name};
    if (*name && strchr("0123456789.+-", *name))
        return fail_at(reader, value->place,
                       "\"%s\" is the string '%.80s'; write a number without quotation marks", value->key,
                       name);
    for (size_t i = 0; i < reader->setting_count; i++)
        offer_name(&nearest, reader->settings[i].declaration->key);
    return fail_unknown(reader, value->place, "unknown parameter", name, nearest.name,
                        "write a number here, or declare the name in \"parameters\"");
}

static bool evaluate(struct reader *reader, const struct value *value, double *number)
{
    if (!value || !is_sound(reader))
        return false;
    const char *name = json_string_value(value->json);
    if (!name) {
        *number = json_real_value(value->json);
        return expect_type(reader, value, JSON_REAL);
    }
    struct setting *setting = table_find(&reader->setting_names, NULL, name, strlen(name));
    if (!setting)
        return fail_no_parameter(reader, value, name);
    setting->is_used = true;
    *number = setting->value;
    return true;
}

static void fail_range(struct reader *reader, const struct value *value, double number, const char *range)
{
    char spelled[REAL_TEXT_SIZE];
    const char *name = json_string_value(value->json);
    fail_at(reader, value->place, "\"%s\" must be %s, not %s%s%s", value->key, range, name ? name : "",
            name ? "=" : "", spell_real(number, spelled));
}

double real_of(struct reader *reader, const struct value *value, double most)
{
    double number = 0;
    if (!evaluate(reader, value, &number))
        return 0;
    if (number >= 0 && number <= most)
        return number + 0.0; /* not -0 */
    char range[2 * REAL_TEXT_SIZE];
    (void)snprintf(range, sizeof range, "from 0 to %g", most);
    fail_range(reader, value, number, range);
    return 0;
}

uint64_t whole_of(struct reader *reader, const struct value *value, uint64_t least, uint64_t most)
{
    double number = 0;
    if (!evaluate(reader, value, &number))
        return 0;
    if (number >= (double)least && number <= (double)most && number == floor(number))
        return (uint64_t)number;
    char range[3 * REAL_TEXT_SIZE];
    (void)snprintf(range, sizeof range, "a whole number from %" PRIu64 " to %" PRIu64, least, most);
    fail_range(reader, value, number, range);
    return 0;
}

dohs_flow_time time_of(struct reader *reader, const struct value *value)
{
    static const struct {
        const char *name, *keys[5];
    } shapes[] = {
        [DOHS_FLOW_FIXED] = {"a fixed time", {"distribution", "value"}},
        [DOHS_FLOW_EXPONENTIAL] = {"an exponential time", {"distribution", "mean"}},
        [DOHS_FLOW_UNIFORM] = {"a uniform time", {"distribution", "min", "max"}},
        [DOHS_FLOW_NORMAL] = {"a normal time", {"distribution", "mean", "deviation"}},
        [DOHS_FLOW_TRIANGULAR] = {"a triangular time", {"distribution", "min", "mode", "max"}},
        [DOHS_FLOW_LOGNORMAL] = {"a lognormal time", {"distribution", "mean", "deviation"}},
        [DOHS_FLOW_GAMMA] = {"a gamma time", {"distribution", "shape", "scale"}},
        [DOHS_FLOW_WEIBULL] = {"a Weibull time", {"distribution", "shape", "scale"}},
    };
    static const char *const names[] = {"fixed",     "exponential", "uniform", "normal", "triangular",
                                        "lognormal", "gamma",       "weibull", NULL};
    if (!value || !json_is_object(value->json))
        return (dohs_flow_time){.a = real_of(reader, value, LATEST_TIME)};
    size_t kind = choice_of(reader, required_field(reader, value, "distribution", "a time"), names);
    const char *const *keys = shapes[kind].keys;
    double numbers[3] = {0};
    check_keys(reader, value, keys, shapes[kind].name);
    for (size_t i = 1; keys[i]; i++)
        numbers[i - 1] =
            real_of(reader, required_field(reader, value, keys[i], shapes[kind].name), LATEST_TIME);
    return (dohs_flow_time){(dohs_flow_distribution)kind, numbers[0], numbers[1], numbers[2]};
}
