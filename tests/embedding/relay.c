/* Times are whole or half units, so events, input and the ends of slices often coincide. */
#include "host.h"

enum { IN, HALT, POISON };
enum { PEERS, RESULT };

static double pause_briefly(dohs_ctx *ctx, void *state)
{
    (void)state;
    return 0.5 * (double)dohs_below(ctx, 5);
}

static void speak(dohs_ctx *ctx, const void *state)
{
    const struct cell *cell = state;
    int64_t number = cell->total % 97 + (int64_t)dohs_index(ctx);
    dohs_send_to(ctx, PEERS, (size_t)number % CELLS, (double)(number % 3), &number, sizeof number);
    if (number % 2)
        dohs_send(ctx, RESULT, &cell->total, sizeof cell->total);
}

static void record(dohs_ctx *ctx, struct cell *cell, int64_t number)
{
    size_t offset = (size_t)cell->count++ * sizeof number;
    cell->received = dohs_resize(ctx, cell->received, offset + sizeof number);
    *(int64_t *)dohs_write(ctx, cell->received, offset, sizeof number) = number;
    cell->total += number;
    dohs_log(ctx, "got %jd", (intmax_t)number);
    dohs_observe(ctx, "number", (double)number);
}

static double hear(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    for (size_t i = 0; i < count; i++) {
        if (bag[i].port == POISON)
            dohs_fail(ctx, "poisoned");
        if (bag[i].port == HALT)
            dohs_stop(ctx);
        else
            record(ctx, state, *DOHS_PAYLOAD(ctx, &bag[i], int64_t));
    }
    if (dohs_below(ctx, 4) == 0)
        dohs_send_after(ctx, RESULT, 1.5, &(int64_t){-1}, sizeof(int64_t));
    return DOHS_KEEP;
}

static void sum_up(dohs_ctx *ctx, const void *state)
{
    dohs_log(ctx, "total %jd", (intmax_t)((const struct cell *)state)->total);
}

static const dohs_atomic cell_type = {
    .inputs = "in halt poison",
    .outputs = "peers result",
    .state_size = sizeof(struct cell),
    .init = pause_briefly,
    .output = speak,
    .internal = pause_briefly,
    .external = hear,
    .finish = sum_up,
};

static void build(dohs_component *root)
{
    dohs_set_root_ports(root, "in halt poison", "result");
    dohs_component *cells = dohs_add_array(root, &cell_type, NULL, CELLS, "cell");
    dohs_couple(cells, "peers", cells, "in");
    dohs_couple(cells, "result", root, "result");
    dohs_couple(root, "in", cells, "in");
    dohs_couple(root, "halt", cells, "halt");
    dohs_couple(root, "poison", cells, "poison");
}

const dohs_model relay_model = {DOHS_ABI_VERSION, sizeof(dohs_atomic), "relay", build};
