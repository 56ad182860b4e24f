/* Foreign engines that get input just as their own events are due, and promise silence between. */
#include "shelf.h"
#include "unit.h"

#include <dohs/foreign.h>

enum { RINGERS = 3, LAST_TIME = 4 };

struct ringer {
    double now, next, period;
};

static void *create(const void *config, size_t index, uint64_t seed)
{
    (void)config, (void)seed;
    struct ringer *ringer = malloc(sizeof *ringer);
    if (ringer)
        *ringer = (struct ringer){.next = (double)index + 1, .period = (double)index + 1};
    return ringer;
}

static double next_time(const void *engine)
{
    const struct ringer *ringer = engine;
    return ringer->next <= LAST_TIME ? ringer->next : DOHS_NEVER;
}

static double silence(const void *engine)
{
    return next_time(engine) - ((const struct ringer *)engine)->now;
}

static double least_delay(const void *config, int port)
{
    (void)config;
    return port == 0 ? 0 : DOHS_NEVER;
}

static void output(dohs_ctx *ctx, const void *engine)
{
    (void)engine;
    dohs_send_to(ctx, 0, (dohs_index(ctx) + 1) % RINGERS, 0, NULL, 0);
}

static void apply(dohs_ctx *ctx, void *engine, double time, bool is_due, const dohs_message *bag,
                  size_t count)
{
    (void)bag;
    struct ringer *ringer = engine;
    ringer->now = time;
    ringer->next += is_due ? ringer->period : 0;
    dohs_log(ctx, "%s", !is_due ? "hears" : count ? "both" : "rings");
}

static void ring(dohs_component *root)
{
    dohs_foreign type = {.inputs = "in",
                         .outputs = "out unused",
                         .create = create,
                         .destroy = free,
                         .next_time = next_time,
                         .output = output,
                         .apply = apply,
                         .least_delay = least_delay,
                         .silence = silence};
    dohs_component *all = dohs_add_foreign_array(root, &type, NULL, RINGERS, "r");
    dohs_couple(all, "out", all, "in");
    dohs_couple(all, "unused", all, "in");
}

static void an_event_and_its_input_are_one_call_under_every_controller(void)
{
    for (size_t controller = 0; dohs_controller_name(controller); controller++) {
        struct transcript found = {0};
        dohs_sim *sim = trial_load(ring, 0, &found);
        dohs_sim_set_controllers(sim, dohs_controller_name(controller));
        dohs_sim_set_threads(sim, controller ? RINGERS : 1);
        CU_ASSERT(has_failed(sim, dohs_sim_run(sim, DOHS_NEVER), DOHS_OK, ""));
        CU_ASSERT(transcript_is(&found, "1 r[0] rings;1 r[1] hears;"
                                        "2 r[0] rings;2 r[1] both;2 r[2] hears;"
                                        "3 r[0] both;3 r[1] hears;3 r[2] rings;"
                                        "4 r[0] rings;4 r[1] both;4 r[2] hears;"));
        dohs_sim_destroy(sim);
    }
}

UNIT_SUITE(ties, UNIT_TEST(an_event_and_its_input_are_one_call_under_every_controller))
