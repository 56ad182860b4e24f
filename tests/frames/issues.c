/* Titles, wishes and pigeon holes, against transcripts worked out from their rules. A frame is 1 second. */
#include "stage.h"

static void publish_frame(dohs_object *self, void *state)
{
    (void)state;
    dohs_publish_text(self, 0, "%s%d", dohs_object_name(self) + strlen("g."), (int)dohs_frame(self));
}

/* Says what is in the first hole, if anything. */
static void show(dohs_object *self, void *state)
{
    (void)state;
    char line[200];
    int used = 0;
    dohs_issue issue;
    for (size_t i = 0; dohs_issue_at(self, 0, i, &issue); i++)
        used += snprintf(line + used, sizeof line - (size_t)used, " %s", (const char *)issue.data);
    if (used)
        SAY(self, "%s", line + 1);
}

static void consume(dohs_object *self, void *state)
{
    show(self, state);
    dohs_discard(self, 0, 0, SIZE_MAX);
}

/* What the next cast is to be. */
static struct scene {
    void (*publish)(dohs_object *self, void *state), (*read)(dohs_object *self, void *state);
    uint32_t publisher_every, reader_every;
    dohs_title title;
    dohs_wish wish;
} scene;

/* The reader stands between the publishers, so that in an aggregate one runs before it and one after. */
static void cast_scene(dohs_frames *group)
{
    scene.title.category = scene.wish.category = "news";
    for (int i = 0; i < 2; i++) {
        dohs_frames_add_title(add_actor(group, i ? "b" : "a", scene.publisher_every,
                                        scene.publish ? scene.publish : publish_frame),
                              &scene.title);
        if (!i)
            dohs_frames_add_wish(add_actor(group, "r", scene.reader_every, scene.read ? scene.read : consume),
                                 &scene.wish);
    }
}

static void expect_scene(struct scene given, double until, const char *expected)
{
    scene = given;
    expect_play(cast_scene, until, expected);
}

static void an_issue_is_read_in_the_next_frame(void)
{
    expect_scene((struct scene){0}, 3, "1 a0 b0\n2 a1 b1\n");
    expect_scene((struct scene){.wish.name = "g.b"}, 3, "1 b0\n2 b1\n");
}

static void without_history_the_newest_of_each_title_stays(void)
{
    expect_scene((struct scene){.reader_every = 3}, 7, "3 a2 b2\n6 a5 b5\n");
    expect_scene((struct scene){.read = show, .publisher_every = 2}, 4, "1 a0 b0\n2 a0 b0\n3 a2 b2\n");
}

static void discard_the_second(dohs_object *self, void *state)
{
    dohs_discard(self, 0, 1, 1);
    show(self, state);
}

static void history_keeps_all_in_order(void)
{
    expect_scene((struct scene){.reader_every = 3, .wish.has_history = true}, 4, "3 a0 b0 a1 b1 a2 b2\n");
    expect_scene((struct scene){.read = discard_the_second, .wish.has_history = true}, 4,
                 "1 a0\n2 a0 b1\n3 a0 a2 b2\n");
}

static void a_subscription_has_its_own_trigger_frame(void)
{
    expect_scene((struct scene){.wish = {.every = 3, .has_history = true}}, 8, "1 a0 b0\n4 a3 b3\n7 a6 b6\n");
    expect_scene((struct scene){.publisher_every = 5, .wish = {.name = "g.a", .every = 3}}, 17,
                 "1 a0\n7 a5\n13 a10\n16 a15\n");
}

static void publish_the_first_late(dohs_object *self, void *state)
{
    (void)state;
    if (dohs_frame(self) == 0)
        dohs_publish_after(self, 0, 3, "slow", sizeof "slow");
    if (dohs_frame(self) == 1)
        dohs_publish(self, 0, "quick", sizeof "quick");
}

static void the_publisher_can_delay_an_issue(void)
{
    struct scene late = {.publish = publish_the_first_late, .wish = {.name = "g.a", .has_history = true}};
    expect_scene(late, 6, "2 quick\n4 slow\n");
    late.read = show;
    late.wish.has_history = false;
    expect_scene(late, 5, "2 quick\n3 quick\n4 quick\n");
}

static void defer_once(dohs_object *self, void *state)
{
    dohs_issue issue;
    for (size_t i = dohs_issue_count(self, 0); i-- > 0 && dohs_issue_at(self, 0, i, &issue);)
        if (!issue.is_deferred)
            dohs_defer(self, 0, i, 1 + 2 * issue.source);
    consume(self, state);
}

static void the_subscriber_can_delay_an_issue(void)
{
    expect_scene((struct scene){.wish.delay = 2}, 5, "3 a0 b0\n4 a1 b1\n");
    expect_scene((struct scene){.read = defer_once, .wish.has_history = true}, 5, "2 a0\n3 a1\n4 b0 a2\n");
}

static void change_mind(dohs_object *self, void *state)
{
    consume(self, state);
    if (dohs_frame(self) == 1)
        dohs_subscribe(self, 0, NULL, 1);
    if (dohs_frame(self) == 4)
        dohs_unsubscribe(self, 0);
    if (dohs_frame(self) == 6)
        dohs_subscribe(self, 0, "g.b", 2);
}

static void publish_once(dohs_object *self, void *state)
{
    if (dohs_frame(self) == 0)
        publish_frame(self, state);
}

static void subscriptions_come_and_go(void)
{
    expect_scene((struct scene){.read = change_mind, .wish.is_dormant = true}, 12,
                 "3 a2 b2\n4 a3 b3\n9 b8\n11 b10\n");
    expect_scene((struct scene){.publish = publish_once, .read = change_mind, .wish.is_dormant = true}, 12,
                 "3 a0 b0\n9 b0\n");
}

static void publish_thirds(dohs_object *self, void *state)
{
    (void)state;
    dohs_publish_text(self, 0, "%d", (int)dohs_frame(self) / 3);
}

static void a_title_can_skip_repeats(void)
{
    expect_scene((struct scene){.publish = publish_thirds, .title.only_changes = true}, 8,
                 "1 0 0\n4 1 1\n7 2 2\n");
}

static void greet_each(dohs_object *self, void *state)
{
    (void)state;
    dohs_subscriber to;
    for (size_t i = 0; dohs_frame(self) == 0 && dohs_subscriber_at(self, 0, i, &to); i++)
        dohs_publish_to(self, 0, i, to.object, to.name, strlen(to.name) + 1);
}

static void cast_service(dohs_frames *group)
{
    dohs_frames_add_wish(add_actor(group, "x", 1, consume), &(dohs_wish){.category = "mail"});
    dohs_frames_add_title(add_actor(group, "service", 1, greet_each),
                          &(dohs_title){.category = "mail", .is_differentiated = true});
    dohs_frames_add_wish(add_actor(group, "y", 1, consume), &(dohs_wish){.category = "mail"});
}

static void a_differentiated_title_answers_each_personally(void)
{
    expect_play(cast_service, 5, "1 g.x\n3 g.y\n");
}

static void cast_teams(dohs_frames *group)
{
    for (int i = 0; i < 2; i++) {
        dohs_frames *team = dohs_frames_add_group(group, i, "t%d", i);
        dohs_frames_add_title(add_actor(team, "a", 1, publish_frame), &(dohs_title){.category = "news"});
        dohs_frames *reader = add_actor(team, "r", 1, consume);
        dohs_frames_add_title(reader, &(dohs_title){.category = "news"});
        dohs_frames_add_wish(reader, &(dohs_wish){.category = "news", .in_group = true});
    }
}

static void a_wish_can_stay_in_its_group(void)
{
    expect_play(cast_teams, 2, "1 t0.a0\n1 t1.a0\n");
}

UNIT_SUITE(issues, UNIT_TEST(an_issue_is_read_in_the_next_frame),
           UNIT_TEST(without_history_the_newest_of_each_title_stays), UNIT_TEST(history_keeps_all_in_order),
           UNIT_TEST(a_subscription_has_its_own_trigger_frame), UNIT_TEST(the_publisher_can_delay_an_issue),
           UNIT_TEST(the_subscriber_can_delay_an_issue), UNIT_TEST(subscriptions_come_and_go),
           UNIT_TEST(a_title_can_skip_repeats), UNIT_TEST(a_differentiated_title_answers_each_personally),
           UNIT_TEST(a_wish_can_stay_in_its_group))
