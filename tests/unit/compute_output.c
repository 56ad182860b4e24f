/* A host that couples the root's output back to its input must see what that coupling would give. */
#include "trial.h"
#include "unit.h"

#include <string.h>

enum { UNTIL = 12 };

static void speak(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_send_after(ctx, 0, (double)(dohs_index(ctx) % 2), NULL, 0);
}

static double pause_a_while(dohs_ctx *ctx, void *state)
{
    (void)state;
    return 1 + (double)dohs_below(ctx, 3);
}

static double listen(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)bag;
    dohs_log(ctx, "%zu after %g", count, elapsed);
    return dohs_bernoulli(ctx, 0.5) ? DOHS_KEEP : pause_a_while(ctx, state);
}

static void talkers(dohs_component *root)
{
    dohs_atomic type = {.inputs = "in",
                        .outputs = "out",
                        .init = pause_a_while,
                        .output = speak,
                        .internal = pause_a_while,
                        .external = listen};
    dohs_component *all = dohs_add_array(root, &type, NULL, 4, "talker");
    bool is_open = dohs_param_int(root, "variant", 0, NULL);
    dohs_set_root_ports(root, "heard", "said");
    dohs_couple(root, "heard", all, "in");
    dohs_couple(all, "out", is_open ? root : all, is_open ? "said" : "in");
}

static int count_output(void *count, double time, const char *port, const void *data, size_t size)
{
    (void)time, (void)port, (void)data, (void)size;
    ++*(int *)count;
    return 0;
}

static void run_through_the_host(const char *controller, struct transcript *transcript)
{
    int said = 0;
    dohs_sim *sim = trial_load(talkers, 1, transcript);
    dohs_sim_on_output(sim, count_output, &said);
    CU_ASSERT_EQUAL(dohs_sim_set_threads(sim, strcmp(controller, "sequential") == 0 ? 1 : 3), DOHS_OK);
    CU_ASSERT_EQUAL(dohs_sim_set_partition(sim, "scatter"), DOHS_OK);
    CU_ASSERT_EQUAL(dohs_sim_set_controllers(sim, controller), DOHS_OK);
    for (int time = 0; time < UNTIL; time++) {
        CU_ASSERT_EQUAL(dohs_sim_compute_output(sim, time), DOHS_OK);
        CU_ASSERT_EQUAL(dohs_sim_advance(sim, time), DOHS_USAGE);
        for (; said; said--)
            CU_ASSERT_EQUAL(dohs_sim_inject(sim, time, "heard", NULL, 0), DOHS_OK);
    }
    CU_ASSERT_EQUAL(dohs_sim_run(sim, UNTIL), DOHS_OK);
    CU_ASSERT_EQUAL(said, 0);
    dohs_sim_destroy(sim);
}

static void output_comes_before_the_input_of_its_time(void)
{
    static struct transcript whole, looped;
    dohs_sim *sim = trial_load(talkers, 0, &whole);
    CU_ASSERT_EQUAL(dohs_sim_run(sim, UNTIL), DOHS_OK);
    CU_ASSERT(whole.length > 0);
    dohs_sim_destroy(sim);
    for (size_t i = 0; dohs_controller_name(i); i++) {
        run_through_the_host(dohs_controller_name(i), &looped);
        CU_ASSERT(transcript_is(&looped, whole.text));
    }
}

UNIT_SUITE(compute_output, UNIT_TEST(output_comes_before_the_input_of_its_time))
