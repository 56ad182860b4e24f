/* Random sets of objects that do all they can at random, and log a digest of all they see. */
#include "stage.h"

#include <inttypes.h>

enum { GROUPS = 3, MEMBERS = 3, WISHES = 3, LARGE = 5000 };
enum { PLAIN, PERSONAL };

static uint64_t mix(uint64_t digest, uint64_t word)
{
    digest = (digest ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return digest ^ digest >> 29;
}

static void read_hole(dohs_object *self, int wish, uint64_t *digest)
{
    dohs_ctx *ctx = dohs_object_ctx(self);
    dohs_issue issue;
    size_t count = 0;
    for (; dohs_issue_at(self, wish, count, &issue); count++) {
        if (issue.frame >= issue.arrival || issue.arrival > dohs_frame(self))
            dohs_fail(ctx, "an issue came early");
        *digest = mix(mix(mix(mix(*digest, issue.frame), issue.arrival), issue.object), issue.size);
        if (issue.size)
            *digest = mix(*digest, ((const unsigned char *)issue.data)[issue.size - 1]);
    }
    uint64_t choice = dohs_below(ctx, 16), position = dohs_below(ctx, count + 1);
    if (choice < 8)
        dohs_discard(self, wish, choice % 2 * position, 1 + dohs_below(ctx, 2 * count + 1));
    else if (choice < 12 && position < count)
        dohs_defer(self, wish, position, (uint32_t)choice - 7);
    else if (choice == 12 && wish == 0)
        dohs_unsubscribe(self, wish);
    else if (choice > 12 && wish == 0)
        dohs_subscribe(self, wish, dohs_issue_at(self, wish, position, &issue) ? issue.title : NULL,
                       (uint32_t)choice - 12);
}

static void chatter(dohs_object *self, void *state)
{
    dohs_ctx *ctx = dohs_object_ctx(self);
    uint64_t *digest = state;
    if (dohs_now(ctx) != dohs_frame_time(self, dohs_frame(self)))
        dohs_fail(ctx, "the frame is off its time");
    for (int wish = 0; wish < WISHES; wish++)
        read_hole(self, wish, digest);
    unsigned char bytes[LARGE];
    for (uint64_t issues = dohs_below(ctx, 3); issues > 0; issues--) {
        size_t size = dohs_below(ctx, 20) ? dohs_below(ctx, 20) : LARGE;
        dohs_publish_after(self, PLAIN, (uint32_t)(dohs_below(ctx, 6) / 2),
                           memset(bytes, (int)(*digest & 255), size), size);
    }
    dohs_subscriber to;
    for (size_t i = 0; dohs_subscriber_at(self, PERSONAL, i, &to); i++) {
        *digest = mix(*digest, to.is_subscribed);
        if (!dohs_below(ctx, 4))
            dohs_publish_to(self, PERSONAL, i, (uint32_t)i % 2, digest, sizeof *digest);
    }
    SAY(self, "%s %" PRIx64, dohs_object_name(self), *digest);
}

static uint32_t pick(uint64_t *shape, uint32_t bound)
{
    *shape = mix(*shape, 1);
    return (uint32_t)(*shape % bound);
}

static void build_chatter(dohs_component *root)
{
    uint64_t shape = (uint64_t)dohs_param_int(root, "shape", 0, "");
    int64_t aggregate = dohs_param_int(root, "aggregate", 0, "a bit for each group, and one for them all");
    dohs_frames *set = dohs_frames_begin(root, 0),
                *all = dohs_frames_add_group(set, aggregate >> GROUPS, "all");
    for (int i = 0; i < GROUPS; i++) {
        dohs_frames *group = dohs_frames_add_group(all, aggregate >> i & 1, "g%d", i);
        for (int j = 0; j < MEMBERS; j++) {
            dohs_frames *object = add_actor(group, (char[]){(char)('a' + j), 0}, pick(&shape, 4), chatter);
            dohs_frames_add_title(object,
                                  &(dohs_title){.category = "plain", .only_changes = pick(&shape, 2)});
            dohs_frames_add_title(object, &(dohs_title){.category = "personal", .is_differentiated = true});
            for (int k = 0; k < WISHES; k++) {
                dohs_wish wish = {.category = pick(&shape, 3) ? "plain" : "personal",
                                  .is_switchable = k == 0};
                wish.in_group = !pick(&shape, 3);
                wish.has_history = pick(&shape, 2);
                wish.is_dormant = k == 0 && pick(&shape, 2);
                wish.every = pick(&shape, 4);
                wish.delay = pick(&shape, 4) / 2;
                dohs_frames_add_wish(object, &wish);
            }
        }
    }
    dohs_frames_end(set);
}

static void run_chatter(struct stage *stage, unsigned shape, unsigned aggregate, const char *controllers)
{
    char parameters[64];
    (void)snprintf(parameters, sizeof parameters, "shape=%u aggregate=%u", shape, aggregate);
    stage_open(stage, parameters, controllers);
    CU_ASSERT(dohs_sim_set_seed(stage->sim, shape) == DOHS_OK);
    CU_ASSERT(dohs_sim_set_check(stage->sim, !controllers && aggregate == 5) == DOHS_OK);
    UNIT_REQUIRE(stage_build(stage, build_chatter) == DOHS_OK);
    CU_ASSERT(stage_run(stage, 0.4, false) == DOHS_OK);
}

static void aggregation_changes_no_result(void)
{
    static const unsigned aggregates[] = {2, 5, 7, 1 << GROUPS};
    for (unsigned shape = 1; shape <= 20; shape++) {
        struct stage apart, joined;
        run_chatter(&apart, shape, 0, NULL);
        CU_ASSERT(dohs_sim_report(apart.sim)->messages > 100);
        for (size_t i = 0; i < COUNT(aggregates); i++) {
            run_chatter(&joined, shape, aggregates[i], NULL);
            expect_text(joined.text, apart.text);
            const dohs_report *report = dohs_sim_report(joined.sim);
            CU_ASSERT(aggregates[i] < 1 << GROUPS || (report->atomics == 1 && report->messages == 0));
            stage_close(&joined);
        }
        stage_close(&apart);
    }
}

static void every_parallel_controller_gives_the_same(void)
{
    for (unsigned shape = 1; shape <= 3; shape++) {
        struct stage alone, spread;
        run_chatter(&alone, shape, 0, NULL);
        for (size_t i = 0; dohs_controller_name(i); i++) {
            if (strcmp(dohs_controller_name(i), "sequential") == 0)
                continue;
            run_chatter(&spread, shape, shape - 1, dohs_controller_name(i));
            expect_text(spread.text, alone.text);
            stage_close(&spread);
        }
        stage_close(&alone);
    }
}

/* ---- Time and chance ---- */

static void check_time(dohs_object *self, void *state)
{
    const double *rate = dohs_object_config(self);
    if (dohs_now(dohs_object_ctx(self)) != (double)dohs_frame(self) / *rate)
        dohs_fail(dohs_object_ctx(self), "frame %" PRIu64 " is off its time", dohs_frame(self));
    ++*(uint64_t *)state;
    dohs_publish(self, 0, NULL, 0);
}

static void say_count(dohs_object *self, const void *state)
{
    if (dohs_object_number(self) == 0)
        SAY(self, "%" PRIu64, *(const uint64_t *)state);
}

static void build_clocks(dohs_component *root)
{
    double rate = dohs_param_real(root, "rate", 100, "");
    dohs_object_type type = {sizeof(uint64_t), sizeof rate, .increment = check_time, .finish = say_count};
    dohs_frames *set = dohs_frames_begin(root, rate);
    for (uint32_t i = 1; i <= 60; i++) {
        dohs_frames *clock = dohs_frames_add_object(set, &type, &rate, i, "clock%u", i);
        dohs_frames_add_title(clock, &(dohs_title){.category = "tick"});
    }
    dohs_frames_end(set);
}

static void frame_times_do_not_drift(void)
{
    static const char *const rates[] = {"rate=100", "rate=30", "rate=7"};
    static const char *const counts[] = {"50 5000\n", "50 1500\n", "50 350\n"};
    for (size_t i = 0; i < COUNT(rates); i++) {
        struct stage stage;
        stage_open(&stage, rates[i], NULL);
        UNIT_REQUIRE(stage_build(&stage, build_clocks) == DOHS_OK);
        stage_run(&stage, 50, false);
        expect_text(stage.text, counts[i]);
        stage_close(&stage);
    }
}

static void say_draw(dohs_object *self, void *state)
{
    (void)state;
    SAY(self, "%a", dohs_uniform(dohs_object_ctx(self)));
}

static double say_own_draw(dohs_ctx *ctx, void *state)
{
    (void)state;
    dohs_log(ctx, "%a", dohs_uniform(ctx));
    return DOHS_NEVER;
}

static void build_dice(dohs_component *root)
{
    bool is_plain = dohs_param_int(root, "plain", 0, "");
    for (int i = 0; i < 2; i++) {
        dohs_component *cup = dohs_add_coupled(root, "", "", "cup%d", i);
        dohs_frames *set = dohs_frames_begin(cup, 1);
        if (is_plain)
            dohs_add_atomic(cup, &(dohs_atomic){.init = say_own_draw}, NULL, "g.die");
        else
            add_actor(dohs_frames_add_group(set, true, "g"), "die", 1, say_draw);
        dohs_frames_end(set);
    }
}

static void an_object_draws_as_an_atomic_model_of_its_name(void)
{
    struct stage stages[2];
    for (int i = 0; i < 2; i++) {
        stage_open(&stages[i], i ? "plain=1" : "plain=0", NULL);
        CU_ASSERT(dohs_sim_set_seed(stages[i].sim, 77) == DOHS_OK);
        UNIT_REQUIRE(stage_build(&stages[i], build_dice) == DOHS_OK);
        CU_ASSERT(stage_run(&stages[i], 1, false) == DOHS_OK && stages[i].size > 0);
    }
    expect_text(stages[0].text, stages[1].text);
    stage_close(&stages[0]);
    stage_close(&stages[1]);
}

UNIT_SUITE(chatter, UNIT_TEST(aggregation_changes_no_result),
           UNIT_TEST(every_parallel_controller_gives_the_same), UNIT_TEST(frame_times_do_not_drift),
           UNIT_TEST(an_object_draws_as_an_atomic_model_of_its_name))
