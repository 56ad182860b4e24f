/* Dead reckoning, terrain, the two services, and the joints to other DEVS models. */
#include "stage.h"

/* ---- Dead reckoning ---- */

static dohs_title falling_title;

/* From rest, at 2 m/s². */
static void fall(dohs_object *self, void *state)
{
    (void)state;
    double time = dohs_now(dohs_object_ctx(self));
    dohs_publish_motion(self, 0, &(dohs_motion){time, {0, 0, time * time}, {0, 0, 2 * time}, {0, 0, 2}});
}

static void say_news(dohs_object *self, void *state)
{
    (void)state;
    dohs_issue issue;
    if (dohs_issue_at(self, 0, 0, &issue) && issue.arrival == dohs_frame(self))
        SAY(self, "%zu bytes, z(10) = %g", issue.size, dohs_predict(self, &issue, 10).position[2]);
}

static void cast_fall(dohs_frames *group)
{
    falling_title.category = "motion";
    dohs_frames_add_title(add_actor(group, "stone", 1, fall), &falling_title);
    dohs_frames_add_wish(add_actor(group, "eye", 1, say_news), &(dohs_wish){.category = "motion"});
}

static void a_motion_is_sent_only_when_the_prediction_is_off_or_old(void)
{
    falling_title = (dohs_title){.reckoning = DOHS_RECKON_VELOCITY, .bound = 4};
    expect_play(cast_fall, 8, "1 56 bytes, z(10) = 0\n4 56 bytes, z(10) = 51\n7 56 bytes, z(10) = 84\n");
    falling_title.reckoning = DOHS_RECKON_ACCELERATION;
    expect_play(cast_fall, 8, "1 80 bytes, z(10) = 100\n");
    falling_title.max_age = 4.5;
    expect_play(cast_fall, 8, "1 80 bytes, z(10) = 100\n6 80 bytes, z(10) = 100\n");
    falling_title.reckoning = DOHS_NO_RECKONING;
    expect_play(cast_fall, 3, "1 80 bytes, z(10) = 100\n2 80 bytes, z(10) = 100\n");
}

/* ---- Terrain ---- */

static void the_ground_is_bilinear_and_level_beyond_the_edges(void)
{
    dohs_terrain terrain = {2, 2, 10, (const float[]){0, 4, 8, 20}};
    CU_ASSERT(dohs_terrain_height(&terrain, 5, 5) == 8);
    CU_ASSERT(dohs_terrain_height(&terrain, 10, 10) == 20);
    CU_ASSERT(dohs_terrain_height(&terrain, -100, 5) == 4);
    CU_ASSERT(dohs_terrain_height(&terrain, 1e300, -1e300) == 4);
}

static void a_ridge_inside_a_cell_blocks_the_view(void)
{
    dohs_terrain saddle = {2, 2, 1, (const float[]){0, 8, 8, 0}}; /* 4 high half way along the diagonal */
    CU_ASSERT(dohs_terrain_sees(&saddle, (double[]){0, 0, 4.01}, (double[]){1, 1, 4.01}));
    CU_ASSERT(!dohs_terrain_sees(&saddle, (double[]){0, 0, 3.99}, (double[]){1, 1, 3.99}));
    CU_ASSERT(!dohs_terrain_sees(&saddle, (double[]){0, 0, NAN}, (double[]){1, 1, 9}));
    CU_ASSERT(dohs_terrain_sees(&saddle, (double[]){-1e18, 0, 9}, (double[]){1e18, 1, 9}));
}

static double draw(uint64_t *seed, double low, double high)
{
    *seed = *seed * UINT64_C(6364136223846793005) + 1;
    return low + (high - low) * (double)(*seed >> 11) * 0x1p-53;
}

static void sight_agrees_with_dense_sampling(void)
{
    enum { COLUMNS = 6, ROWS = 4, SAMPLES = 2000 };
    uint64_t seed = 1;
    float heights[COLUMNS * ROWS];
    for (size_t i = 0; i < COUNT(heights); i++)
        heights[i] = (float)draw(&seed, 0, 10);
    dohs_terrain terrain = {COLUMNS, ROWS, 2, heights};
    int seen = 0, hidden = 0;
    for (int trial = 0; trial < 400; trial++) {
        double ends[2][3], least = INFINITY;
        for (int i = 0; i < 6; i++)
            ends[i / 3][i % 3] = i % 3 == 2 ? draw(&seed, 5, 11) : draw(&seed, -3, 13);
        for (int i = 0; i <= SAMPLES; i++) {
            double at[3];
            for (int axis = 0; axis < 3; axis++)
                at[axis] = ends[0][axis] + (ends[1][axis] - ends[0][axis]) * i / SAMPLES;
            least = fmin(least, at[2] - dohs_terrain_height(&terrain, at[0], at[1]));
        }
        bool sees = dohs_terrain_sees(&terrain, ends[0], ends[1]);
        CU_ASSERT(sees ? least >= 0 : least < 0.05);
        seen += sees;
        hidden += !sees;
    }
    CU_ASSERT(seen > 50 && hidden > 50);
}

/* ---- Services ---- */

/* Objects 0 and 1 stand on either side of a wall at x = 10, and object 2 flies over it. */
static void move_and_look(dohs_object *self, void *state)
{
    (void)state;
    static const dohs_motion motions[] = {
        {.position = {0, 0, 1}}, {.position = {20, 0, 1}}, {.position = {0, 0, 11}, .velocity = {2, 0, 0}}};
    if (dohs_frame(self) == 0)
        dohs_publish_motion(self, 0, &motions[dohs_object_number(self)]);
    dohs_issue issue;
    if (dohs_object_number(self) == 2 || !dohs_issue_at(self, 0, 0, &issue))
        return;
    SAY(self, "%s sees %d", dohs_object_name(self),
        issue.size ? (int)*DOHS_ISSUE(self, &issue, uint32_t) : -1);
    dohs_discard(self, 0, 0, 1);
}

static void cast_wall(dohs_frames *group)
{
    static const char *const names[] = {"west", "east", "bird"};
    for (size_t i = 0; i < COUNT(names); i++) {
        dohs_frames *object = add_actor(group, names[i], 1, move_and_look);
        dohs_frames_add_title(object, &(dohs_title){.category = "body"});
        if (i < 2)
            dohs_frames_add_wish(object, &(dohs_wish){.category = "sight"});
    }
    dohs_frames_add_line_of_sight(group, "los", 1, &(dohs_terrain){3, 1, 10, (const float[]){0, 10, 0}},
                                  "body", "body", "sight");
}

static void line_of_sight_tells_each_observer_what_changed(void)
{
    expect_play(cast_wall, 10, "2 g.west sees 2\n2 g.east sees -1\n6 g.east sees 2\n7 g.west sees -1\n");
}

static void say_two_things(dohs_object *self, void *state)
{
    (void)state;
    dohs_publish(self, 0, "two\nlines and no end", strlen("two\nlines"));
    dohs_publish(self, 0, NULL, 0);
}

static void say_size(dohs_object *self, int wish, const dohs_issue *issue)
{
    SAY(self, "wish %d: %zu", wish, issue->size);
}

static void cast_loggers(dohs_frames *group)
{
    dohs_frames_add_title(add_actor(group, "a", 9, say_two_things),
                          &(dohs_title){.category = "log", .name = "diary"});
    dohs_frames_add_logger(group, "plain", 1, "log", NULL);
    dohs_frames_add_wish(dohs_frames_add_logger(group, "own", 2, "log", say_size),
                         &(dohs_wish){.category = "log"});
}

static void a_logger_prints_or_analyses_every_issue(void)
{
    expect_play(cast_loggers, 5, "1 diary: two?lines\n1 diary: \n2 wish 0: 9\n2 wish 0: 0\n2 wish 1: 0\n");
}

static void build_pipe(dohs_component *root)
{
    dohs_set_root_ports(root, "in", "out");
    dohs_frames *set = dohs_frames_begin(root, 1);
    dohs_frames_add_inlet(set, "inlet", root, "in", "words");
    dohs_frames_add_outlet(set, "outlet", "words", root, "out");
    dohs_frames_end(set);
}

static void messages_pass_through_an_inlet_and_an_outlet(void)
{
    struct stage stage;
    stage_open(&stage, "", NULL);
    UNIT_REQUIRE(stage_build(&stage, build_pipe) == DOHS_OK);
    CU_ASSERT(dohs_sim_inject(stage.sim, 0.25, "in", "a", 1) == DOHS_OK);
    CU_ASSERT(dohs_sim_inject(stage.sim, 0.75, "in", NULL, 0) == DOHS_OK);
    CU_ASSERT(dohs_sim_inject(stage.sim, 1, "in", "bc", 2) == DOHS_OK);
    stage_run(&stage, 9, false);
    expect_text(stage.text, "2.5 out<a>\n2.5 out<>\n3.5 out<bc>\n");
    stage_close(&stage);
}

UNIT_SUITE(services, UNIT_TEST(a_motion_is_sent_only_when_the_prediction_is_off_or_old),
           UNIT_TEST(the_ground_is_bilinear_and_level_beyond_the_edges),
           UNIT_TEST(a_ridge_inside_a_cell_blocks_the_view), UNIT_TEST(sight_agrees_with_dense_sampling),
           UNIT_TEST(line_of_sight_tells_each_observer_what_changed),
           UNIT_TEST(a_logger_prints_or_analyses_every_issue),
           UNIT_TEST(messages_pass_through_an_inlet_and_an_outlet))
