/* Jobs that wander over a square grid. Its cells are added in shuffled order, as they might come from a file,
 * so that the hierarchy says nothing of who is next to whom and only the coupling graph does. */
#include "../models/support.h"

#include <stdlib.h>

enum { MAX_SIDE = 10000 };

static double pass_job(dohs_ctx *ctx, void *state)
{
    (void)state;
    size_t neighbour = dohs_below(ctx, dohs_fanout(ctx, 0));
    dohs_send_to(ctx, 0, neighbour, 0.1 + dohs_exponential(ctx, 0.9), NULL, 0);
    return DOHS_NEVER;
}

static double receive(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)bag;
    dohs_observe(ctx, "idle", elapsed);
    for (size_t i = 0; i < count; i++)
        pass_job(ctx, state);
    return DOHS_KEEP;
}

static const dohs_atomic cell_type = {
    .name = "cell",
    .inputs = "in",
    .outputs = "out",
    .init = pass_job,
    .external = receive,
};

static void couple_both_ways(dohs_component *a, dohs_component *b)
{
    dohs_couple(a, "out", b, "in");
    dohs_couple(b, "out", a, "in");
}

/* Visits 0..count - 1 in a scrambled order: a bijection on a power of two, without the values past count. */
static void add_cells(dohs_component *root, dohs_component **cells, size_t side, bool shuffled)
{
    unsigned bits = 2;
    while ((size_t)1 << bits < side * side)
        bits++;
    size_t mask = ((size_t)1 << bits) - 1;
    for (size_t i = 0; i <= mask; i++) {
        size_t cell = i;
        for (int round = 0; shuffled && round < 3; round++) {
            cell = cell * 0x9E3779B1U & mask;
            cell ^= cell >> bits / 2;
        }
        if (cell < side * side)
            cells[cell] = dohs_add_atomic(root, &cell_type, NULL, "x%zuy%zu", cell % side, cell / side);
    }
}

static void build(dohs_component *root)
{
    int64_t width = dohs_param_int_within(root, "side", 64, 2, MAX_SIDE, "cells along each side");
    int64_t shuffled = dohs_param_int_within(root, "shuffled", 1, 0, 1, "0 adds the cells row by row");
    size_t side = (size_t)width;
    dohs_component **cells = calloc(side * side, sizeof(dohs_component *));
    if (!cells) {
        dohs_refuse(root, "there is no memory for side=%zu", side);
        return;
    }
    add_cells(root, cells, side, shuffled);
    for (size_t y = 0, cell = 0; y < side; y++) {
        for (size_t x = 0; x < side; x++, cell++) {
            if (x > 0)
                couple_both_ways(cells[cell], cells[cell - 1]);
            if (y > 0)
                couple_both_ways(cells[cell], cells[cell - side]);
        }
    }
    free(cells);
}

DOHS_MODEL("mesh", build);
