/* Options and the keys of the file are one table. Both become one JSON object, which is then checked. */
#include "interop/gateway/config.h"

#include "base/spelling.h"
#include "base/text.h"
#include "interop/gateway/address.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum kind { TEXT, PATH, NUMBER, LIST, MAP, SWITCH };

static const struct setting {
    const char *option, *key, *argument; /* no key: only on the command line */
    enum kind kind;
    const char *help;
} SETTINGS[] = {
    {"listen", "listen", "HOST:PORT", TEXT, "where to listen; port 0 lets the system choose"},
    {"listen-fd", NULL, "N", NUMBER, "listen on this inherited, bound socket instead"},
    {"config", NULL, "FILE", TEXT, "read settings from this JSON file; options override it"},
    {"name", "name", "NAME", TEXT, "what the neighbours call this gateway (default: gateway)"},
    {"neighbour", "neighbours", "NAME=URL", MAP, "a gateway to link to; may be repeated"},
    {"callback", "callbacks", "URL", LIST, "a server that any end point may be at; may be repeated"},
    {"timeout", "timeout", "SECONDS", NUMBER, "the silence after which one is lost (default: 60)"},
    {"queue", "queue", "N", NUMBER, "most untaken messages between two simulators (default: 4096)"},
    {"token-file", "token-file", "FILE", PATH, "require this token; needed beyond loopback"},
    {"tls-certificate", "tls-certificate", "FILE", PATH, "serve HTTPS with this PEM certificate"},
    {"tls-key", "tls-key", "FILE", PATH, "and this private key"},
    {"ca-file", "ca-file", "FILE", PATH, "trust these certificates when calling others"},
    {"help", NULL, "", SWITCH, "show this"},
    {"version", NULL, "", SWITCH, "show the version"},
};

static const struct setting *const SETTINGS_END = SETTINGS + sizeof SETTINGS / sizeof *SETTINGS;

void config_describe(FILE *out)
{
    (void)fputs("Usage: dohs-gateway --listen HOST:PORT [options]\n"
                "Lets simulators in any language run in step, over HTTP. See dohs-gateway(1).\n\n",
                out);
    for (const struct setting *row = SETTINGS; row < SETTINGS_END; row++)
        (void)fprintf(out, "  --%s %-*s %s\n", row->option, 20 - (int)strlen(row->option), row->argument,
                      row->help);
}

DOHS_PRINTF(2) static bool refuse(struct config *config, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error_set_list(&config->error, DOHS_USAGE, format, arguments);
    va_end(arguments);
    return false;
}

static const char *nearest(const char *typed, bool is_key)
{
    struct suggestion suggestion = {.typed = typed};
    for (const struct setting *row = SETTINGS; row < SETTINGS_END; row++)
        if (row->key || !is_key)
            suggestion_offer(&suggestion, is_key ? row->key : row->option);
    return suggestion.name;
}

static bool refuse_option(struct config *config, const char *word, size_t length)
{
    char typed[NAME_SIZE];
    (void)snprintf(typed, sizeof typed, "%.*s", (int)length, word);
    const char *meant = nearest(typed + strspn(typed, "-"), false);
    return meant ? refuse(config, "unknown option '%s'; did you mean --%s?", typed, meant)
                 : refuse(config, "unknown option '%s'; --help lists the options", typed);
}

static bool take_value(struct config *config, const struct setting *row, const char *value)
{
    const char *key = row->key ? row->key : row->option, *equals = strchr(value, '=');
    double number = 0;
    if (row->kind == NUMBER ? !read_real(value, &number) || !isfinite(number) : row->kind == MAP && !equals)
        return refuse(config, "--%s needs %s, not '%s'", row->option, row->argument, value);
    if (!json_object_get(config->settings, key))
        json_object_set_new(config->settings, key, row->kind == LIST ? json_array() : json_object());
    json_t *earlier = json_object_get(config->settings, key);
    if (row->kind == LIST)
        json_array_append_new(earlier, json_string_nocheck(value));
    else if (row->kind == MAP)
        json_object_setn_new_nocheck(earlier, value, (size_t)(equals - value),
                                     json_string_nocheck(equals + 1));
    else
        json_object_set_new(config->settings, key,
                            row->kind == NUMBER ? json_real(number) : json_string_nocheck(value));
    return true;
}

static bool take_options(struct config *config, char **words)
{
    for (const char *word; (word = *words++);) {
        const struct setting *row = SETTINGS;
        size_t length = strcspn(word, "=");
        while (row < SETTINGS_END && !(strncmp(word, "--", 2) == 0 && length == 2 + strlen(row->option) &&
                                       strncmp(word + 2, row->option, length - 2) == 0))
            row++;
        if (row == SETTINGS_END)
            return refuse_option(config, word, length);
        const char *value = word[length] ? word + length + 1 : row->kind == SWITCH ? "" : *words++;
        if (!value)
            return refuse(config, "--%s needs a value: --%s %s", row->option, row->option, row->argument);
        if (!take_value(config, row, value))
            return false;
    }
    return true;
}

static bool take_key(struct config *config, const char *path, const char *key, json_t *value)
{
    static const char *const kinds[] = {"a string", "a string", "a number", "an array of URLs",
                                        "an object from names to URLs"};
    static const json_type types[] = {JSON_STRING, JSON_STRING, JSON_REAL, JSON_ARRAY, JSON_OBJECT};
    const struct setting *row = SETTINGS;
    while (row < SETTINGS_END && !(row->key && strcmp(row->key, key) == 0))
        row++;
    if (row == SETTINGS_END && nearest(key, true))
        return refuse(config, "%s: unknown setting '%s'; did you mean '%s'?", path, key, nearest(key, true));
    if (row == SETTINGS_END)
        return refuse(config, "%s: unknown setting '%s'; dohs-gateway(1) lists them", path, key);
    if (json_typeof(value) != types[row->kind])
        return refuse(config, "%s: '%s' must be %s", path, key, kinds[row->kind]);
    if (row->kind == PATH && *json_string_value(value) != '/' && strrchr(path, '/')) {
        struct text beside = {0};
        text_print(&beside, "%.*s/%s", (int)(strrchr(path, '/') - path), path, json_string_value(value));
        json_string_set_nocheck(value, beside.bytes);
        text_free(&beside);
    }
    if (!json_object_get(config->settings, key))
        json_object_set(config->settings, key, value);
    return true;
}

static const char *read_file(struct config *config, const char *kind, const char *path)
{
    struct text_reader reader = {
        .kind = kind, .path = path, .pool = &config->files, .error = &config->error, .most_mebibytes = 1};
    return text_open(&reader) ? reader.next : NULL;
}

/* Jansson stops just after the token that it cannot take. */
static const char *hint_for(const char *text, const json_error_t *error)
{
    bool is_habit = error->position > 0 && strchr("/#}]", text[error->position - 1]);
    return is_habit && json_error_code(error) == json_error_invalid_syntax
               ? "; JSON has no comments, and no comma before } or ]"
               : "";
}

static bool take_file(struct config *config, const char *path)
{
    const char *text = read_file(config, "configuration", path);
    if (!text)
        return false;
    json_error_t error;
    json_t *file = json_loads(text, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &error);
    if (!file)
        return refuse(config, "%s:%d: %s%s", path, error.line, error.text, hint_for(text, &error));
    bool is_sound = json_is_object(file) || refuse(config, "%s must hold a JSON object", path);
    for (void *at = json_object_iter(file); is_sound && at; at = json_object_iter_next(file, at))
        is_sound = take_key(config, path, json_object_iter_key(at), json_object_iter_value(at));
    json_decref(file);
    return is_sound;
}

static const char *text_of(const struct config *config, const char *key)
{
    return json_string_value(json_object_get(config->settings, key));
}

static bool take_number(struct config *config, const char *key, double least, double most, double *number)
{
    const json_t *value = json_object_get(config->settings, key);
    if (!value)
        return true;
    *number = json_number_value(value);
    bool is_whole = least == floor(least);
    return (*number >= least && *number <= most && (!is_whole || *number == floor(*number))) ||
           refuse(config, "%s must be a %snumber from %.9g to %.9g, not %.9g", key, is_whole ? "whole " : "",
                  least, most, *number);
}

static bool check_name(struct config *config, const char *name)
{
    json_t *string = json_string(name);
    bool is_valid = is_name(string);
    json_decref(string);
    return is_valid || refuse(config, "a gateway's name is %s, not '%s'", NAME_RULE, name);
}

static bool check_addresses(struct config *config)
{
    struct origin origin;
    json_t *neighbours = config->neighbours;
    if (json_object_size(neighbours) >= MAX_GATEWAYS)
        return refuse(config, "a network has at most %d gateways", MAX_GATEWAYS);
    for (void *at = json_object_iter(neighbours); at; at = json_object_iter_next(neighbours, at)) {
        const char *name = json_object_iter_key(at), *url = json_string_value(json_object_iter_value(at));
        if (!check_name(config, name))
            return false;
        if (strcmp(name, config->name) == 0)
            return refuse(config, "'%s' cannot be its own neighbour", name);
        if (!url || !origin_of(url, &origin))
            return refuse(config,
                          "the neighbour '%s' needs an http or https URL with no user, query or fragment",
                          name);
    }
    for (size_t i = 0; i < json_array_size(config->callbacks); i++) {
        json_t *url = json_array_get(config->callbacks, i);
        if (!json_is_string(url) || !origin_of(json_string_value(url), &origin) || origin.has_path)
            return refuse(config, "callback %zu must be of the form http[s]://HOST[:PORT]", i + 1);
        json_string_set_nocheck(url, origin.text);
    }
    return true;
}

static bool read_pem(struct config *config, const char *key, const char **contents)
{
    const char *path = text_of(config, key);
    *contents = path ? read_file(config, key, path) : NULL;
    return !path || *contents;
}

static bool read_secrets(struct config *config)
{
    if (!token_read(text_of(config, "token-file"), config->token, &config->error))
        return false;
    config->ca_file = text_of(config, "ca-file");
    if (config->ca_file && access(config->ca_file, R_OK) != 0)
        return refuse(config, "cannot read the ca-file '%s': %s", config->ca_file, strerror(errno));
    return read_pem(config, "tls-certificate", &config->certificate) &&
           read_pem(config, "tls-key", &config->private_key) &&
           (!config->certificate == !config->private_key ||
            refuse(config, "tls-certificate and tls-key go together"));
}

bool config_read(struct config *config, int argc, char **argv)
{
    *config = (struct config){.settings = json_object(), .timeout = 60};
    if (argc > 0 && !take_options(config, argv + 1))
        return false;
    config->help = text_of(config, "help");
    config->version = text_of(config, "version");
    if (config->help || config->version)
        return true;
    double queue = DEFAULT_QUEUE, descriptor = -1;
    if ((text_of(config, "config") && !take_file(config, text_of(config, "config"))) ||
        !take_number(config, "timeout", 0.1, 1e6, &config->timeout) ||
        !take_number(config, "queue", 1, 1e6, &queue) ||
        !take_number(config, "listen-fd", 0, 1e6, &descriptor))
        return false;
    config->queue = (uint64_t)queue;
    config->listen_fd = (int)descriptor;
    config->listen = text_of(config, "listen");
    config->name = text_of(config, "name") ? text_of(config, "name") : "gateway";
    config->neighbours = json_object_get(config->settings, "neighbours");
    config->callbacks = json_object_get(config->settings, "callbacks");
    if (!config->listen && config->listen_fd < 0)
        return refuse(config, "say where to listen, as in --listen 127.0.0.1:8080");
    return check_name(config, config->name) && check_addresses(config) && read_secrets(config);
}

void config_free(struct config *config)
{
    json_decref(config->settings);
    pool_fini(&config->files);
}
