/* A message is on its way to a rank that will never have the memory for it. */
#include "../unit/trial.h"
#include "../unit/unit.h"
#include "system.h"

#include <dohs/mpi.h>

static double send_or_starve(dohs_ctx *ctx, void *state)
{
    static const char large[1 << 16];
    (void)state;
    if (dohs_index(ctx) == 0)
        dohs_send_to(ctx, 0, 1, 1, large, sizeof large);
    else
        system_refuse((struct refusal){.resource = MEMORY, .lasts = true});
    return DOHS_NEVER;
}

static void build(dohs_component *root)
{
    dohs_atomic type = {.inputs = "in", .outputs = "out", .init = send_or_starve};
    dohs_component *pair = dohs_add_array(root, &type, NULL, 2, "pair");
    dohs_couple(pair, "out", pair, "in");
}

static void the_job_ends(void)
{
    MPI_Init(NULL, NULL);
    dohs_model model = model_of(build);
    dohs_sim *sim = dohs_sim_create();
    UNIT_REQUIRE(sim && !dohs_sim_use_mpi(sim, MPI_COMM_WORLD) && !dohs_sim_load_model(sim, &model));
    dohs_sim_run(sim, DOHS_NEVER);
    CU_FAIL("the run returned");
}

UNIT_SUITE(starved, UNIT_TEST(the_job_ends))
