/* Calls that a model or a host can get wrong, and what each is told. */
#include "shelf.h"
#include "unit.h"

#include <string.h>
#include <wchar.h>

static double misbehave(dohs_ctx *ctx, void *state)
{
    switch (variant_of(ctx)) {
    case 0:
        return (double)dohs_below(ctx, 0);
    case 1:
        return dohs_exponential(ctx, -1);
    case 2:
        return dohs_normal(ctx, 0, NAN);
    case 3:
        dohs_named_stream(ctx, NULL);
        break;
    case 4:
        dohs_swap_stream(ctx, &(dohs_stream){0});
        break;
    case 5:
        dohs_send(ctx, 0, NULL, 8);
        break;
    case 6:
        dohs_fifo_push(ctx, &(dohs_fifo){0}, state, ((size_t)1 << 30) + 1);
        break;
    case 7:
        dohs_log(ctx, "%lc", (wint_t)0xD800);
        break; /* no locale can spell half of a surrogate pair */
    case 8:
        dohs_fail(ctx, "%lc", (wint_t)0xD800);
    default:
        break;
    }
    return DOHS_NEVER;
}

static void send_too_late(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_send(ctx, 0, NULL, 0);
}

LONE_MODEL(misbehaving, .outputs = "out", .state_size = 8, .init = wait_one, .internal = misbehave,
           .finish = send_too_late)

static void in_an_event(void)
{
    static const char *const reasons[] = {"dohs_below: no number is below 0",
                                          "dohs_exponential: the mean is negative or NaN (-1)",
                                          "dohs_normal: the deviation is negative or NaN",
                                          "dohs_named_stream: the name is NULL",
                                          "the stream did not come from dohs_named_stream",
                                          "a message of 8 bytes was sent from NULL",
                                          "dohs_fifo_push: a queue holds at most",
                                          "dohs_log: the format is bad",
                                          "it called dohs_fail",
                                          "finish may not send"};
    for (size_t i = 0; i < sizeof reasons / sizeof *reasons; i++)
        CU_ASSERT(trial_fails(misbehaving, (int)i, reasons[i]));
}

static void misbuild(dohs_component *root)
{
    dohs_component *group = dohs_add_coupled(root, "in", "out", "group");
    dohs_set_root_ports(root, "in", "out");
    switch (dohs_param_int(root, "variant", 0, NULL)) {
    case 0:
        dohs_add_atomic(group, &(dohs_atomic){.state_size = SIZE_MAX}, NULL, "vast");
        break;
    case 1:
        dohs_set_root_ports(group, "in", "out");
        break;
    case 2:
        dohs_set_root_ports(root, "in", "out");
        break;
    case 3:
        dohs_couple(root, "in", group, NULL);
        break;
    default:
        dohs_param_int(root, "a=b", 0, NULL);
    }
}

static void in_the_build(void)
{
    static const char *const reasons[] = {"its state or config is larger than", "is for the root alone",
                                          "dohs_set_root_ports was called twice",
                                          "dohs_couple was given NULL", "must not be empty or hold '='"};
    dohs_model model = model_of(misbuild);
    for (size_t i = 0; i < sizeof reasons / sizeof *reasons; i++) {
        dohs_sim *sim = dohs_sim_create();
        UNIT_REQUIRE(sim && dohs_sim_set_param(sim, "variant", (char[]){(char)('0' + i), '\0'}) == DOHS_OK);
        CU_ASSERT(has_failed(sim, dohs_sim_load_model(sim, &model), DOHS_FAILED, reasons[i]));
        dohs_sim_destroy(sim);
    }
}

LONE_MODEL(idle, .name = "idle")

static void in_a_host(void)
{
    dohs_sim *sim = dohs_sim_create();
    UNIT_REQUIRE(sim);
    CU_ASSERT(has_failed(sim, dohs_sim_set_param(sim, "", "1"), DOHS_USAGE, "needs a name and a value"));
    CU_ASSERT(has_failed(sim, dohs_sim_set_param(sim, "a", NULL), DOHS_USAGE, "needs a name and a value"));
    CU_ASSERT(has_failed(sim, dohs_sim_set_controllers(sim, "xyzzy"), DOHS_USAGE, "The controllers are:"));
    dohs_model model = model_of(idle);
    model.atomic_size += 8;
    CU_ASSERT(has_failed(sim, dohs_sim_load_model(sim, &model), DOHS_USAGE, "built for a newer dohs"));
    dohs_sim_destroy(sim);
}

static void after_the_end(void)
{
    dohs_sim *sim = trial_load(idle, 0, NULL);
    CU_ASSERT(dohs_sim_run(sim, 1) == DOHS_OK);
    CU_ASSERT(dohs_sim_load(sim, "absent.so") == DOHS_USAGE);
    CU_ASSERT(dohs_sim_set_partition(sim, "scatter") == DOHS_USAGE);
    CU_ASSERT(dohs_sim_set_deadline(sim, 1) == DOHS_USAGE);
    CU_ASSERT(dohs_sim_check_save_path(sim, "never-made") == DOHS_USAGE);
    CU_ASSERT(dohs_sim_report(sim) != NULL);
    dohs_sim_destroy(sim);
}

UNIT_SUITE(misuse, UNIT_TEST(in_an_event), UNIT_TEST(in_the_build), UNIT_TEST(in_a_host),
           UNIT_TEST(after_the_end))
