/* Runs a small model through <dohs/sim.h>, and keeps what it printed. */
#ifndef DOHS_TESTS_TRIAL_H
#define DOHS_TESTS_TRIAL_H

#include <dohs/sim.h>

struct transcript {
    char text[1 << 14];
    size_t length;
};

DOHS_PRINTF(2) void transcript_add(struct transcript *transcript, const char *format, ...);
/* A log callback that adds "TIME PATH TEXT;" to a transcript. */
int transcribe(void *transcript, double time, const char *path, const char *text);
/* Compares, showing both texts if they differ, and empties the transcript. */
bool transcript_is(struct transcript *transcript, const char *expected);

typedef void builder(dohs_component *root);
dohs_model model_of(builder *build);

/* Loaded, with the parameter "variant" set if it is not 0. Lines go to transcript, unless that is NULL. */
dohs_sim *trial_load(builder *build, int variant, struct transcript *transcript);
/* Whether the model prints this, both on one node and scattered over three. */
bool trial_prints(builder *build, const char *expected);
/* Whether the run fails, with this text in its reason. */
bool trial_fails(builder *build, int variant, const char *reason);

/* Defines a build function for one atomic model, "a", of these fields. */
#define LONE_MODEL(build, ...)                                                                               \
    static void build(dohs_component *root)                                                                  \
    {                                                                                                        \
        int variant = (int)dohs_param_int(root, "variant", 0, NULL);                                         \
        dohs_add_atomic(root, &(dohs_atomic){.config_size = sizeof variant, __VA_ARGS__}, &variant, "a");    \
    }

static inline int variant_of(const dohs_ctx *ctx)
{
    return *(const int *)dohs_config(ctx);
}

/* An init or internal function. */
double wait_one(dohs_ctx *ctx, void *state);

#endif
