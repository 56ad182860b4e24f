#include "trial.h"

#include "unit.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void transcript_add(struct transcript *transcript, const char *format, ...)
{
    size_t room = sizeof transcript->text - transcript->length;
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(transcript->text + transcript->length, room, format, arguments);
    va_end(arguments);
    if (length >= room)
        abort(); /* a callback cannot jump out of a run */
    transcript->length += length;
}

int transcribe(void *transcript, double time, const char *path, const char *text)
{
    transcript_add(transcript, "%g %s %s;", time, path, text);
    return 0;
}

bool transcript_is(struct transcript *transcript, const char *expected)
{
    bool is_same = strcmp(transcript->text, expected) == 0;
    if (!is_same)
        printf("# expected: %s\n#    found: %s\n", expected, transcript->text);
    transcript->text[transcript->length = 0] = '\0';
    return is_same;
}

dohs_model model_of(builder *build)
{
    return (dohs_model){DOHS_ABI_VERSION, sizeof(dohs_atomic), "trial", build};
}

dohs_sim *trial_load(builder *build, int variant, struct transcript *transcript)
{
    dohs_sim *sim = dohs_sim_create();
    UNIT_REQUIRE(sim);
    char value[16];
    (void)snprintf(value, sizeof value, "%d", variant);
    if (variant)
        dohs_sim_set_param(sim, "variant", value);
    dohs_sim_on_log(sim, transcript ? transcribe : NULL, transcript);
    dohs_model model = model_of(build);
    UNIT_REQUIRE(dohs_sim_load_model(sim, &model) == DOHS_OK);
    return sim;
}

static bool prints_on(unsigned threads, builder *build, const char *expected)
{
    struct transcript transcript = {0};
    dohs_sim *sim = trial_load(build, 0, &transcript);
    dohs_sim_set_threads(sim, threads);
    dohs_sim_set_partition(sim, "scatter");
    if (dohs_sim_run(sim, DOHS_NEVER) != DOHS_OK)
        transcript_add(&transcript, "error: %s", dohs_sim_error(sim));
    dohs_sim_destroy(sim);
    return transcript_is(&transcript, expected);
}

bool trial_prints(builder *build, const char *expected)
{
    return prints_on(1, build, expected) && prints_on(3, build, expected);
}

bool trial_fails(builder *build, int variant, const char *reason)
{
    dohs_sim *sim = trial_load(build, variant, NULL);
    bool fails = dohs_sim_run(sim, DOHS_NEVER) == DOHS_FAILED && strstr(dohs_sim_error(sim), reason);
    if (!fails)
        printf("# expected: %s\n#    found: %s\n", reason, dohs_sim_error(sim));
    dohs_sim_destroy(sim);
    return fails;
}

double wait_one(dohs_ctx *ctx, void *state)
{
    (void)ctx, (void)state;
    return 1;
}
