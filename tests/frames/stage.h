/* Runs a model through <dohs/sim.h>, and keeps what it says. */
#ifndef DOHS_TESTS_FRAMES_STAGE_H
#define DOHS_TESTS_FRAMES_STAGE_H

#include "../unit/unit.h"

#include <dohs/frames.h>
#include <dohs/sim.h>
#include <stdio.h>
#include <string.h>

#define SAY(self, ...) dohs_log(dohs_object_ctx(self), __VA_ARGS__)
#define COUNT(array) (sizeof(array) / sizeof *(array))

struct stage {
    dohs_sim *sim;
    FILE *stream;
    char *text; /* "TIME TEXT\n" for each line and each output, after stage_run; the paths are left out */
    size_t size;
};

/* The parameters are like "a=1 b=2". With controllers, the model is scattered over two threads. */
void stage_open(struct stage *stage, const char *parameters, const char *controllers);
dohs_status stage_build(struct stage *stage, void (*build)(dohs_component *root));
/* Adds every statistic, to the last bit, if asked to. */
dohs_status stage_run(struct stage *stage, double until, bool with_statistics);
void stage_close(struct stage *stage);

void expect_text(const char *text, const char *expected);
/* The cast is added to one group, at 1 frame a second. It must say this both apart and aggregated. */
void expect_play(void (*cast)(dohs_frames *group), double until, const char *expected);
/* The same, for a cast that is refused or fails with this in the message. */
void expect_mistake(void (*cast)(dohs_frames *group), dohs_status status, const char *reason);

/* An object without config, whose state is one uint64_t. */
dohs_frames *add_actor(dohs_frames *group, const char *name, uint32_t every,
                       void (*increment)(dohs_object *self, void *state));

#endif
