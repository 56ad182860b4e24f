/* Speakers talk at random and without delay. An irreversible secretary appends all that it hears to a real
 * file, and answers, which rolls back the speakers that have run ahead. It can also break a promise. */
#include <dohs/model.h>
#include <inttypes.h>
#include <stdio.h>

enum { SPEAKERS = 5 };

typedef struct {
    char file[256];
    double lies_from;
} Duties;

static double pause_to_think(dohs_ctx *ctx, void *state)
{
    *(uint64_t *)state += dohs_below(ctx, 1000);
    return dohs_exponential(ctx, 1);
}

static void speak(dohs_ctx *ctx, const void *state)
{
    dohs_send(ctx, 0, state, sizeof(uint64_t));
}

static double heed(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    for (size_t i = 0; i < count; i++)
        *(uint64_t *)state = 31 * *(uint64_t *)state + *DOHS_PAYLOAD(ctx, &bag[i], uint64_t);
    return DOHS_KEEP;
}

static double take_down(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    heed(ctx, state, elapsed, bag, count);
    FILE *file = fopen(((const Duties *)dohs_config(ctx))->file, "a");
    if (!file)
        dohs_fail(ctx, "cannot open the file");
    int written = fprintf(file, "%016" PRIx64 "\n", *(uint64_t *)state);
    if (fclose(file) != 0 || written < 0)
        dohs_fail(ctx, "cannot write the file");
    dohs_log(ctx, "%016" PRIx64, *(uint64_t *)state);
    speak(ctx, state);
    return DOHS_NEVER;
}

static double lookahead(const dohs_ctx *ctx, const void *state)
{
    (void)state;
    return dohs_now(ctx) >= ((const Duties *)dohs_config(ctx))->lies_from ? 100 : 0;
}

static void build(dohs_component *root)
{
    Duties duties = {0};
    duties.lies_from = dohs_param_real(root, "lies_from", 1e300, "time from which the lookahead is false");
    (void)snprintf(duties.file, sizeof duties.file, "%s",
                   dohs_param_text(root, "file", "/dev/null", "where the minutes go"));
    dohs_atomic speaker = {.inputs = "in",
                           .outputs = "out",
                           .state_size = sizeof(uint64_t),
                           .init = pause_to_think,
                           .output = speak,
                           .internal = pause_to_think,
                           .external = heed};
    dohs_atomic secretary = {.inputs = "in",
                             .outputs = "out",
                             .state_size = sizeof(uint64_t),
                             .config_size = sizeof duties,
                             .external = take_down,
                             .lookahead = lookahead,
                             .traits = DOHS_IRREVERSIBLE};
    dohs_component *speakers = dohs_add_array(root, &speaker, NULL, SPEAKERS, "speaker");
    dohs_component *writer = dohs_add_atomic(root, &secretary, &duties, "secretary");
    dohs_couple(speakers, "out", writer, "in");
    dohs_couple(writer, "out", speakers, "in");
}

DOHS_MODEL("minutes", build);
