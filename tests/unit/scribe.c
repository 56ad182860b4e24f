#include "kernel/scribe.h"
#include "trial.h"
#include "unit.h"

struct desk {
    struct scribe scribe;
    struct model model;
    struct plan plan;
    struct pool pool;
    struct error error;
    struct transcript lines;
};

static void pair(dohs_component *root)
{
    dohs_add_atomic(root, &(dohs_atomic){0}, NULL, "a");
    dohs_add_atomic(root, &(dohs_atomic){0}, NULL, "longer");
}

static void open_desk(struct desk *desk, dohs_log_callback *on_log)
{
    *desk =
        (struct desk){.plan = {.directory.model = &desk->model, .on_log = on_log, .log_user = &desk->lines},
                      .scribe = {.plan = &desk->plan, .pool = &desk->pool, .error = &desk->error}};
    dohs_model source = model_of(pair);
    model_init(&desk->model);
    UNIT_REQUIRE(model_build(&desk->model, &source, &desk->error));
}

static void close_desk(struct desk *desk)
{
    model_fini(&desk->model);
    pool_fini(&desk->pool);
}

static void hand_in(struct desk *desk, struct message *header, const char *text)
{
    header->size = (uint32_t)strlen(text) + 1;
    header->kind = header->kind ? header->kind : MESSAGE_LINE;
    message_push(&desk->scribe.arrived, message_create(&desk->pool, header, text));
}

static void lets_lines_out_in_order_and_only_up_to_the_bound(void)
{
    struct desk desk;
    open_desk(&desk, transcribe);
    hand_in(&desk, &(struct message){.at = stamp_at(2, 0), .sender = 1}, "waits");
    hand_in(&desk, &(struct message){.at = stamp_at(1, 0), .sender = 1, .serial = 8}, "first call");
    hand_in(&desk, &(struct message){.at = stamp_after(stamp_at(1, 0))}, "transition");
    hand_in(&desk, &(struct message){.at = stamp_at(1, 0), .sender = 1, .serial = 9}, "second call");
    hand_in(&desk, &(struct message){.at = STAMP_INIT, .sender = 1}, "init");
    CU_ASSERT(scribe_publish(&desk.scribe, stamp_at(2, 0)));
    CU_ASSERT(
        transcript_is(&desk.lines, "0 longer init;1 longer first call;1 longer second call;1 a transition;"));
    hand_in(&desk, &(struct message){.at = STAMP_FINISH}, "finish");
    hand_in(&desk, &(struct message){.at = stamp_at(2, 0), .serial = 99}, "overtakes");
    desk.scribe.end_time = 7;
    CU_ASSERT(scribe_publish(&desk.scribe, stamp_after(STAMP_FINISH)));
    CU_ASSERT(transcript_is(&desk.lines, "2 a overtakes;2 longer waits;7 a finish;"));
    close_desk(&desk);
}

static void reports_the_earliest_failure_and_nothing_after_it(void)
{
    struct desk desk;
    open_desk(&desk, transcribe);
    stamp at = stamp_at(0.5, 0);
    hand_in(&desk, &(struct message){.at = at, .serial = 1}, "before");
    hand_in(&desk, &(struct message){.at = at, .serial = 2, .kind = MESSAGE_FAILURE}, "first");
    hand_in(&desk, &(struct message){.at = at, .sender = 1}, "after");
    hand_in(&desk, &(struct message){.at = at, .sender = 1, .serial = 1, .kind = MESSAGE_FAILURE}, "second");
    scribe_publish(&desk.scribe, STAMP_NEVER);
    scribe_publish(&desk.scribe, STAMP_NEVER);
    CU_ASSERT(transcript_is(&desk.lines, "0.5 a before;"));
    CU_ASSERT_EQUAL(desk.error.status, DOHS_FAILED);
    CU_ASSERT_STRING_EQUAL(desk.error.text, "a at time 0.5: first");
    close_desk(&desk);
}

static int refuse(void *user, double time, const char *path, const char *text)
{
    return !transcribe(user, time, path, text);
}

static void offers_no_line_after_a_refusal(void)
{
    struct desk desk;
    open_desk(&desk, refuse);
    hand_in(&desk, &(struct message){.at = stamp_at(1, 0)}, "one");
    hand_in(&desk, &(struct message){.at = stamp_at(2, 0)}, "two");
    CU_ASSERT_FALSE(scribe_publish(&desk.scribe, STAMP_NEVER));
    scribe_publish(&desk.scribe, STAMP_NEVER);
    CU_ASSERT(transcript_is(&desk.lines, "1 a one;") && desk.error.status == DOHS_FAILED);
    close_desk(&desk);
}

UNIT_SUITE(scribe, UNIT_TEST(lets_lines_out_in_order_and_only_up_to_the_bound),
           UNIT_TEST(reports_the_earliest_failure_and_nothing_after_it),
           UNIT_TEST(offers_no_line_after_a_refusal))
