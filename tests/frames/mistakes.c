/* Every mistake of an author's ends in a message that names it. */
#include "stage.h"

static size_t mistake;

static const char *const structure_reasons[] = {
    "two objects or groups are named 'g.a'",
    "a name is empty, or has '.'",
    "'g.a' is an object, and cannot hold others",
    "the type of 'g.b' is NULL",
    "a title was added to the group 'g'",
    "a wish of 'g.a' has no category",
    "two titles in 'news' are named 'g.a'",
    "'g.a' wishes for titles in 'nwes', but there is none",
    "'g.a' wishes for the title g.z in 'news', but there is none",
    "'g.a' wishes for its own title",
    "negative or NaN",
    "a terrain's spacing must be positive",
    "an inlet or outlet takes the whole set",
    "a full name is longer than 255 bytes",
    "pairs of a title and a wish match",
};

static void cast_crowd(dohs_frames *group)
{
    for (int i = 0; i < 4100; i++) {
        dohs_frames *object = dohs_frames_add_object(group, &(dohs_object_type){0}, NULL, 1, "o%d", i);
        dohs_frames_add_title(object, &(dohs_title){.category = "news"});
        dohs_frames_add_wish(object, &(dohs_wish){.category = "news"});
    }
}

static void cast_bad_structure(dohs_frames *group)
{
    dohs_frames *a = add_actor(group, "a", 1, NULL);
    dohs_frames_add_title(a, &(dohs_title){.category = "news"});
    dohs_frames_add_wish(a, &(dohs_wish){.category = "none", .is_optional = true});
    switch (mistake) {
    case 0:
        dohs_frames_add_group(group, false, "a");
        break;
    case 1:
        dohs_frames_add_title(add_actor(group, "b.c", 1, NULL), &(dohs_title){.category = "news"});
        break;
    case 2:
        add_actor(a, "b", 1, NULL);
        break;
    case 3:
        dohs_frames_add_object(group, NULL, NULL, 1, "b");
        break;
    case 4:
        dohs_frames_add_title(group, &(dohs_title){.category = "news"});
        break;
    case 5:
        dohs_frames_add_wish(a, &(dohs_wish){.name = "x"});
        break;
    case 6:
        dohs_frames_add_title(a, &(dohs_title){.category = "news"});
        break;
    case 7:
        dohs_frames_add_wish(a, &(dohs_wish){.category = "nwes"});
        break;
    case 8:
        dohs_frames_add_wish(a, &(dohs_wish){.category = "news", .name = "g.z"});
        break;
    case 9:
        dohs_frames_add_wish(a, &(dohs_wish){.category = "news", .name = "g.a"});
        break;
    case 10:
        dohs_frames_add_title(a, &(dohs_title){.category = "motion", .bound = NAN});
        break;
    case 11:
        dohs_frames_add_line_of_sight(group, "los", 1, &(dohs_terrain){1, 1, 0, (const float[]){0}}, "a", "b",
                                      "c");
        break;
    case 12:
        dohs_frames_add_inlet(group, "in", NULL, "port", "news");
        break;
    case 13:
        dohs_frames_add_group(group, false, "%0254d", 0);
        break;
    default:
        cast_crowd(group);
    }
}

static void bad_structure_is_refused(void)
{
    for (mistake = 0; mistake < COUNT(structure_reasons); mistake++)
        expect_mistake(cast_bad_structure, DOHS_USAGE, structure_reasons[mistake]);
}

static const char *const call_reasons[] = {
    "object g.b: dohs_publish: title 2 does not exist: the object has 2",
    "dohs_issue_count: wish -1 does not exist",
    "its title in 'mail' is differentiated",
    "title 0 is not differentiated",
    "subscriber 0 does not exist",
    "an issue of 4 bytes was published from NULL",
    "neither is_switchable nor is_dormant",
    "no title named 'g.z' matches wish 1",
    "an issue of 'g.a' has 3 bytes, where 8 were expected",
    "has 3 bytes, and so is no motion",
    "dohs_defer: issue 1 does not exist",
    "deferred by 1 frame at least",
    "the motion holds NaN",
    "the text longer than 4095 bytes",
    "dohs_publish may be called only in increment",
};

static void publish_three_bytes(dohs_object *self, void *state)
{
    (void)state;
    dohs_publish(self, 0, "abc", 3);
}

static void make_bad_call(dohs_object *self, void *state)
{
    (void)state;
    dohs_issue issue;
    if (!dohs_issue_at(self, 0, 0, &issue))
        return;
    switch (mistake) {
    case 0:
        dohs_publish(self, 2, NULL, 0);
        break;
    case 1:
        dohs_issue_count(self, -1);
        break;
    case 2:
        dohs_publish(self, 1, NULL, 0);
        break;
    case 3:
        dohs_publish_to(self, 0, 0, 0, NULL, 0);
        break;
    case 4:
        dohs_publish_to(self, 1, 0, 0, NULL, 0);
        break;
    case 5:
        dohs_publish(self, 0, NULL, 4);
        break;
    case 6:
        dohs_unsubscribe(self, 0);
        break;
    case 7:
        dohs_subscribe(self, 1, "g.z", 1);
        break;
    case 8:
        DOHS_ISSUE(self, &issue, double);
        break;
    case 9:
        dohs_predict(self, &issue, 0);
        break;
    case 10:
        dohs_defer(self, 0, 1, 1);
        break;
    case 11:
        dohs_defer(self, 0, 0, 0);
        break;
    case 12:
        dohs_publish_motion(self, 0, &(dohs_motion){.time = NAN});
        break;
    case 13:
        dohs_publish_text(self, 0, "%04096d", 0);
        break;
    default:
        break;
    }
}

static void publish_too_late(dohs_object *self, const void *state)
{
    (void)state;
    dohs_publish(self, 0, NULL, 0);
}

static void cast_bad_call(dohs_frames *group)
{
    dohs_frames_add_title(add_actor(group, "a", 1, publish_three_bytes), &(dohs_title){.category = "news"});
    dohs_object_type type = {.increment = make_bad_call, .finish = publish_too_late};
    dohs_frames *b = dohs_frames_add_object(group, &type, NULL, 1, "b");
    dohs_frames_add_title(b, &(dohs_title){.category = "plain"});
    dohs_frames_add_title(b, &(dohs_title){.category = "mail", .is_differentiated = true});
    dohs_frames_add_wish(b, &(dohs_wish){.category = "news"});
    dohs_frames_add_wish(b, &(dohs_wish){.category = "news", .is_dormant = true});
}

static void a_bad_call_fails_the_run(void)
{
    for (mistake = 0; mistake < COUNT(call_reasons); mistake++)
        expect_mistake(cast_bad_call, DOHS_FAILED, call_reasons[mistake]);
}

static void send_by_hand(dohs_object *self, void *state)
{
    (void)state;
    dohs_send_after(dohs_object_ctx(self), 0, 1, "abc", 3);
}

static void build_sender(dohs_component *root)
{
    dohs_frames *set = dohs_frames_begin(root, 1);
    dohs_frames_add_title(add_actor(set, "a", 1, send_by_hand), &(dohs_title){.category = "news"});
    dohs_frames_add_wish(add_actor(set, "b", 1, NULL), &(dohs_wish){.category = "news"});
    dohs_frames_end(set);
}

static void a_message_is_not_taken_for_an_issue(void)
{
    struct stage stage;
    stage_open(&stage, "", NULL);
    CU_ASSERT_EQUAL(stage_build(&stage, build_sender), DOHS_OK);
    CU_ASSERT_EQUAL(stage_run(&stage, 3, false), DOHS_FAILED);
    CU_ASSERT_PTR_NOT_NULL(strstr(dohs_sim_error(stage.sim), "objects may only publish"));
    stage_close(&stage);
}

UNIT_SUITE(mistakes, UNIT_TEST(bad_structure_is_refused), UNIT_TEST(a_message_is_not_taken_for_an_issue),
           UNIT_TEST(a_bad_call_fails_the_run))
