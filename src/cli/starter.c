#include "cli/starter.h"

#include "cli/home.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { MAX_NAME_LENGTH = 64 };

/* The name goes into a comment, a string and a command, where none of these needs quoting. */
static const char NAME_CHARACTERS[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";

/* Each @ stands for the name. */
static const char MODEL[] =
    "/* A source sends jobs to a server. dohs-model(3) describes the calls. Try:\n"
    " *\n"
    " *     dohs-run @.c --until 1000\n"
    " *     dohs-run @.c --until 20 --trace server\n"
    " *     dohs-run @.c --until 1000 --replications 10 --sweep gap=2,3\n"
    " */\n"
    "#include <dohs/model.h>\n"
    "\n"
    "typedef struct {\n"
    "    double born;\n"
    "} Job;\n"
    "\n"
    "/* init and the transitions return the time until the next output and internal transition. */\n"
    "static double source_wait(dohs_ctx *ctx, void *state)\n"
    "{\n"
    "    (void)state;\n"
    "    const double *gap = dohs_config(ctx);\n"
    "    return dohs_exponential(ctx, *gap);\n"
    "}\n"
    "\n"
    "static void source_output(dohs_ctx *ctx, const void *state)\n"
    "{\n"
    "    (void)state;\n"
    "    Job job = {.born = dohs_now(ctx)};\n"
    "    dohs_send(ctx, 0, &job, sizeof job); /* 0 is the first of .outputs */\n"
    "}\n"
    "\n"
    "static const dohs_atomic source_type = {\n"
    "    .outputs = \"job\",\n"
    "    .config_size = sizeof(double),\n"
    "    .init = source_wait,\n"
    "    .output = source_output,\n"
    "    .internal = source_wait,\n"
    "};\n"
    "\n"
    "/* All that changes belongs in the state, which starts as zeroes and holds no pointers. */\n"
    "typedef struct {\n"
    "    dohs_fifo jobs; /* the one in service is first */\n"
    "} Server;\n"
    "\n"
    "static double server_start(dohs_ctx *ctx, const Server *server)\n"
    "{\n"
    "    return server->jobs.count ? dohs_between(ctx, 0.5, 1.5) : DOHS_NEVER;\n"
    "}\n"
    "\n"
    "static double server_external(dohs_ctx *ctx, void *state, double elapsed,\n"
    "                              const dohs_message *bag, size_t count)\n"
    "{\n"
    "    (void)elapsed;\n"
    "    Server *server = state;\n"
    "    bool is_busy = server->jobs.count > 0;\n"
    "    for (size_t i = 0; i < count; i++)\n"
    "        dohs_fifo_push(ctx, &server->jobs, DOHS_PAYLOAD(ctx, &bag[i], Job), sizeof(Job));\n"
    "    return is_busy ? DOHS_KEEP : server_start(ctx, server);\n"
    "}\n"
    "\n"
    "static double server_internal(dohs_ctx *ctx, void *state)\n"
    "{\n"
    "    Server *server = state;\n"
    "    Job job;\n"
    "    dohs_fifo_pop(ctx, &server->jobs, &job, sizeof job);\n"
    "    dohs_histogram(ctx, \"stay\", dohs_now(ctx) - job.born);\n"
    "    return server_start(ctx, server);\n"
    "}\n"
    "\n"
    "static const dohs_atomic server_type = {\n"
    "    .inputs = \"job\",\n"
    "    .state_size = sizeof(Server),\n"
    "    .external = server_external,\n"
    "    .internal = server_internal,\n"
    "};\n"
    "\n"
    "static void build(dohs_component *root)\n"
    "{\n"
    "    double gap = dohs_param_real_within(root, \"gap\", 2, 0.001, 1000, \"mean time between jobs\");\n"
    "    dohs_component *source = dohs_add_atomic(root, &source_type, &gap, \"source\");\n"
    "    dohs_component *server = dohs_add_atomic(root, &server_type, NULL, \"server\");\n"
    "    dohs_couple(source, \"job\", server, \"job\");\n"
    "}\n"
    "\n"
    "DOHS_MODEL(\"@\", build);\n";

struct starter {
    char path[PATH_MAX], name[MAX_NAME_LENGTH + 1];
};

static bool read_name(struct starter *starter, const char *given, struct error *error)
{
    for (const char *at = given; *at; at++)
        if ((unsigned char)*at < ' ' || *at == '\x7f')
            return error_set(error, DOHS_USAGE, "--new: the name holds a control character");
    const char *slash = strrchr(given, '/'), *name = slash ? slash + 1 : given;
    const char *suffix = has_suffix(name, ".c") ? "" : ".c";
    size_t length = strlen(name) + strlen(suffix) - strlen(".c");
    if (length == 0 || length > MAX_NAME_LENGTH || *name == '-' || strspn(name, NAME_CHARACTERS) != length)
        return error_set(
            error, DOHS_USAGE,
            "--new needs a name of 1 to %d ASCII letters, digits, '_' or '-', with no '-' first, "
            "not '%.200s'",
            MAX_NAME_LENGTH, name);
    (void)snprintf(starter->name, sizeof starter->name, "%.*s", (int)length, name);
    return snprintf(starter->path, sizeof starter->path, "%s%s", given, suffix) < PATH_MAX ||
           error_set(error, DOHS_USAGE, "--new: the folder's name is too long");
}

static bool fill_and_close(FILE *file, const char *name)
{
    for (const char *at = MODEL; *at; at++)
        (void)(*at == '@' ? fputs(name, file) : fputc(*at, file));
    bool is_sound = !ferror(file);
    return fclose(file) == 0 && is_sound;
}

bool starter_write(const char *given, FILE *out, struct error *error)
{
    struct starter starter;
    if (!read_name(&starter, given, error))
        return false;
    FILE *file = fopen(starter.path, "wxe"); /* x refuses even a link that leads nowhere */
    if (!file && errno == EEXIST)
        return error_set(error, DOHS_USAGE, "'%s' already exists; choose another name", starter.path);
    if (!file)
        return error_set(error, DOHS_USAGE, "cannot create '%s': %s", starter.path, strerror(errno));
    if (!fill_and_close(file, starter.name)) {
        error_set(error, DOHS_FAILED, "cannot write '%s': %s", starter.path, strerror(errno));
        unlink(starter.path);
        return false;
    }
    (void)fprintf(out, "Wrote %s. Run it%s with: dohs-run %s.c --until 1000\n", starter.path,
                  strchr(given, '/') ? " in its folder" : "", starter.name);
    return true;
}
