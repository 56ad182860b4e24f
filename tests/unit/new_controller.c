/* A controller of one's own, in one file: a moving time window.
 * It runs what is safe, but never more than one unit of time past GVT. */
#include "control/controller.h"
#include "kernel/sim.h"
#include "trial.h"
#include "unit.h"

struct moving_window {
    struct controller controller;
    uint64_t bursts;
};

static size_t advance(struct controller *controller, stamp limit, size_t most)
{
    stamp edge = stamp_before(stamp_time(controller->grant.gvt) + 1);
    limit = stamp_min(limit, stamp_min(edge, controller->grant.safe));
    size_t events = controller_run_certain(controller, limit, most);
    ((struct moving_window *)controller)->bursts += events > 0;
    return events;
}

static const struct controller_type moving_window_controller = {
    .name = "moving-window", .size = sizeof(struct moving_window), .advance = advance};

static double pass_on(dohs_ctx *ctx, void *state)
{
    (void)state;
    dohs_send_to(ctx, 0, dohs_below(ctx, dohs_fanout(ctx, 0)), dohs_exponential(ctx, 1), NULL, 0);
    return DOHS_NEVER;
}

static double receive(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed, (void)bag, (void)count;
    dohs_log(ctx, "caught");
    return pass_on(ctx, state);
}

static void players(dohs_component *root)
{
    dohs_atomic type = {.inputs = "in", .outputs = "out", .init = pass_on, .external = receive};
    dohs_component *all = dohs_add_array(root, &type, NULL, 6, "player");
    dohs_couple(all, "out", all, "in");
}

static void it_mixes_with_time_warp_and_prints_the_same(void)
{
    static struct transcript expected, actual;
    dohs_sim *plain = trial_load(players, 0, &expected), *sim = trial_load(players, 0, &actual);
    CU_ASSERT_EQUAL(dohs_sim_run(plain, 20), DOHS_OK);
    dohs_sim_set_threads(sim, 2);
    dohs_sim_set_partition(sim, "scatter");
    dohs_sim_set_controllers(sim, "time-warp,time-warp");
    sim->plan.controllers[1] = &moving_window_controller;
    UNIT_REQUIRE(dohs_sim_run(sim, 20) == DOHS_OK);
    CU_ASSERT(expected.length > 1000 && transcript_is(&actual, expected.text));
    CU_ASSERT_STRING_EQUAL(dohs_sim_node(sim, 1)->controller, "moving-window");
    CU_ASSERT(((struct moving_window *)sim->team.nodes[1]->controller)->bursts >= 10);
    dohs_sim_destroy(plain);
    dohs_sim_destroy(sim);
}

UNIT_SUITE(new_controller, UNIT_TEST(it_mixes_with_time_warp_and_prints_the_same))
