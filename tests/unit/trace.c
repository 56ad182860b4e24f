#include "trial.h"
#include "unit.h"

static void emit(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_send(ctx, 0, "abc", 3);
    dohs_log(ctx, "between");
    dohs_send_after(ctx, 1, 0.5, "x", 1);
}

static double come_back_later(dohs_ctx *ctx, void *state)
{
    return (*(int *)state)++ ? DOHS_NEVER : dohs_later(ctx, 2);
}

/* The sinks have no functions at all. */
static void chain(dohs_component *root)
{
    dohs_atomic type = {.outputs = "near far",
                        .state_size = sizeof(int),
                        .init = wait_one,
                        .output = emit,
                        .internal = come_back_later};
    dohs_set_root_ports(root, "in", "out");
    dohs_component *source = dohs_add_atomic(root, &type, NULL, "source");
    dohs_component *sinks = dohs_add_array(root, &(dohs_atomic){.inputs = "job"}, NULL, 2, "sink");
    dohs_couple(source, "near", sinks, "job");
    dohs_couple(root, "in", sinks, "job");
    dohs_couple(source, "far", root, "out");
}

static const char expected[] = "0 source trace: init;0 source trace: waits 1;"
                               "0 sink[1] trace: init;0 sink[1] trace: waits for input;"
                               "1 source trace: sends 3 bytes to job of sink[0], due at 1;"
                               "1 source trace: sends 3 bytes to job of sink[1], due at 1;"
                               "1 source between;"
                               "1 source trace: sends 1 byte to out of the host, due at 1.5;"
                               "1 source trace: internal;1 source trace: waits for tier 2;"
                               "1 sink[1] trace: external after 1;"
                               "1 sink[1] trace: receives 3 bytes on job from source;"
                               "1 sink[1] trace: receives 0 bytes on job from the host;"
                               "1 sink[1] trace: keeps its schedule;"
                               "1 source trace: sends 3 bytes to job of sink[0], due at 1 (tier 2, step 0);"
                               "1 source trace: sends 3 bytes to job of sink[1], due at 1 (tier 2, step 0);"
                               "1 source between;"
                               "1 source trace: sends 1 byte to out of the host, due at 1.5;"
                               "1 source trace: internal (tier 2, step 0);1 source trace: waits for input;"
                               "1 sink[1] trace: external after 0 (tier 2, step 0);"
                               "1 sink[1] trace: receives 3 bytes on job from source;"
                               "1 sink[1] trace: keeps its schedule;";

static void shows_what_the_matching_components_do(void)
{
    for (unsigned layout = 0; layout < 4; layout++) {
        struct transcript lines = {0};
        dohs_sim *sim = trial_load(chain, 0, &lines);
        dohs_sim_set_trace(sim, "source,sink[1]");
        dohs_sim_set_threads(sim, layout % 2 ? 3 : 1);
        dohs_sim_set_partition(sim, "scatter");
        dohs_sim_set_check(sim, layout >= 2);
        CU_ASSERT_EQUAL(dohs_sim_inject(sim, 1, "in", NULL, 0), DOHS_OK);
        CU_ASSERT_EQUAL(dohs_sim_run(sim, DOHS_NEVER), DOHS_OK);
        CU_ASSERT(transcript_is(&lines, expected));
        dohs_sim_destroy(sim);
    }
}

UNIT_SUITE(trace, UNIT_TEST(shows_what_the_matching_components_do))
