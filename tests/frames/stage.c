#include "stage.h"

#include <inttypes.h>

static int keep_line(void *user, double time, const char *path, const char *text)
{
    (void)path;
    return fprintf(user, "%.15g %s\n", time, text) < 0;
}

static int keep_output(void *user, double time, const char *port, const void *data, size_t size)
{
    return fprintf(user, "%.15g %s<%.*s>\n", time, port, (int)size, (const char *)data) < 0;
}

void stage_open(struct stage *stage, const char *parameters, const char *controllers)
{
    *stage = (struct stage){.sim = dohs_sim_create()};
    stage->stream = open_memstream(&stage->text, &stage->size);
    UNIT_REQUIRE(stage->sim && stage->stream);
    dohs_sim_on_log(stage->sim, keep_line, stage->stream);
    dohs_sim_on_output(stage->sim, keep_output, stage->stream);
    char name[32], value[32];
    for (int used; sscanf(parameters, " %31[^=]=%31s%n", name, value, &used) == 2; parameters += used)
        CU_ASSERT(dohs_sim_set_param(stage->sim, name, value) == DOHS_OK);
    if (!controllers)
        return;
    CU_ASSERT(dohs_sim_set_threads(stage->sim, 2) == DOHS_OK);
    CU_ASSERT(dohs_sim_set_partition(stage->sim, "scatter") == DOHS_OK);
    CU_ASSERT(dohs_sim_set_controllers(stage->sim, controllers) == DOHS_OK);
}

dohs_status stage_build(struct stage *stage, void (*build)(dohs_component *root))
{
    return dohs_sim_load_model(stage->sim,
                               &(dohs_model){DOHS_ABI_VERSION, sizeof(dohs_atomic), "play", build});
}

dohs_status stage_run(struct stage *stage, double until, bool with_statistics)
{
    dohs_status status = dohs_sim_run(stage->sim, until);
    const dohs_statistic *row;
    for (size_t i = 0; with_statistics && (row = dohs_sim_statistic(stage->sim, i)); i++)
        (void)fprintf(stage->stream, "%s %" PRIu64 " %a %a %a %a\n", row->name, row->count, row->mean,
                      row->deviation, row->min, row->max);
    if (status != DOHS_OK)
        (void)fprintf(stage->stream, "failed: %s\n", dohs_sim_error(stage->sim));
    UNIT_REQUIRE(fflush(stage->stream) == 0);
    return status;
}

void stage_close(struct stage *stage)
{
    dohs_sim_destroy(stage->sim);
    CU_ASSERT(fclose(stage->stream) == 0);
    free(stage->text);
}

void expect_text(const char *text, const char *expected)
{
    size_t line = 0, same = 0;
    for (; text[same] && text[same] == expected[same]; same++)
        line = text[same] == '\n' ? same + 1 : line;
    CU_ASSERT(text[same] == expected[same]);
    if (text[same] != expected[same])
        (void)fprintf(stderr, "got:\n%.400s\nexpected:\n%.400s\n", text + line, expected + line);
}

/* A build function takes no argument. */
static void (*present_cast)(dohs_frames *group);

static void build_play(dohs_component *root)
{
    dohs_frames *set = dohs_frames_begin(root, 1);
    present_cast(dohs_frames_add_group(set, dohs_param_int(root, "aggregate", 0, ""), "g"));
    dohs_frames_end(set);
}

static dohs_status play(struct stage *stage, void (*cast)(dohs_frames *group), bool aggregate, double until)
{
    present_cast = cast;
    stage_open(stage, aggregate ? "aggregate=1" : "aggregate=0", NULL);
    CU_ASSERT(dohs_sim_set_check(stage->sim, true) == DOHS_OK);
    dohs_status status = stage_build(stage, build_play);
    return status == DOHS_OK ? stage_run(stage, until, false) : status;
}

void expect_play(void (*cast)(dohs_frames *group), double until, const char *expected)
{
    for (int aggregate = 0; aggregate < 2; aggregate++) {
        struct stage stage;
        bool is_well = play(&stage, cast, aggregate, until) == DOHS_OK;
        expect_text(is_well ? stage.text : dohs_sim_error(stage.sim), expected);
        stage_close(&stage);
    }
}

void expect_mistake(void (*cast)(dohs_frames *group), dohs_status status, const char *reason)
{
    for (int aggregate = 0; aggregate < 2; aggregate++) {
        struct stage stage;
        CU_ASSERT(play(&stage, cast, aggregate, 3) == status);
        if (!strstr(dohs_sim_error(stage.sim), reason))
            expect_text(dohs_sim_error(stage.sim), reason);
        stage_close(&stage);
    }
}

dohs_frames *add_actor(dohs_frames *group, const char *name, uint32_t every,
                       void (*increment)(dohs_object *self, void *state))
{
    dohs_object_type type = {.state_size = sizeof(uint64_t), .increment = increment};
    return dohs_frames_add_object(group, &type, NULL, every, "%s", name);
}
