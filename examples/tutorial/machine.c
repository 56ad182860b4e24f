#include <dohs/model.h>

typedef struct {
    bool is_broken;
} Machine;

static double start(dohs_ctx *ctx, void *state)
{
    (void)state;
    return dohs_exponential(ctx, 10);
}

static double change(dohs_ctx *ctx, void *state)
{
    Machine *machine = state;
    machine->is_broken = !machine->is_broken;
    dohs_log(ctx, machine->is_broken ? "breaks down" : "runs again");
    return machine->is_broken ? 2 : dohs_exponential(ctx, 10);
}

static void build(dohs_component *root)
{
    dohs_atomic machine = {.state_size = sizeof(Machine), .init = start, .internal = change};
    dohs_add_atomic(root, &machine, NULL, "lathe");
}

DOHS_MODEL("machine", build);
