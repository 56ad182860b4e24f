#include <dohs/model.h>

/* A feeder offers a numbered part every 2 units of time. Its state counts them. */
static double feed(dohs_ctx *ctx, void *state)
{
    (void)ctx;
    int *number = state;
    ++*number;
    return 2;
}

static void offer(dohs_ctx *ctx, const void *state)
{
    dohs_send(ctx, 0, state, sizeof(int));
}

/* A station works on one part for as long as its config says, and scraps any that come meanwhile. */
typedef struct {
    int part; /* 0 for none */
} Station;

static double take(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    Station *station = state;
    const double *duration = dohs_config(ctx);
    bool was_idle = station->part == 0;
    for (size_t i = 0; i < count; i++) {
        int part = *DOHS_PAYLOAD(ctx, &bag[i], int);
        dohs_log(ctx, "%s part %d", station->part ? "scraps" : "takes", part);
        if (!station->part)
            station->part = part;
    }
    return was_idle ? *duration : DOHS_KEEP;
}

static void pass_on(dohs_ctx *ctx, const void *state)
{
    const Station *station = state;
    dohs_send(ctx, 0, &station->part, sizeof station->part);
}

static double clear(dohs_ctx *ctx, void *state)
{
    (void)ctx;
    *(Station *)state = (Station){0};
    return DOHS_NEVER;
}

static const dohs_atomic feeder_type = {
    .outputs = "out", .state_size = sizeof(int), .init = feed, .output = offer, .internal = feed};

static const dohs_atomic station_type = {
    .inputs = "in",
    .outputs = "out",
    .state_size = sizeof(Station),
    .config_size = sizeof(double),
    .external = take,
    .output = pass_on,
    .internal = clear,
};

static dohs_component *add_cell(dohs_component *parent)
{
    dohs_component *cell = dohs_add_coupled(parent, "in", "out", "cell");
    dohs_component *drill = dohs_add_atomic(cell, &station_type, &(double){2}, "drill");
    dohs_component *paint = dohs_add_atomic(cell, &station_type, &(double){3}, "paint");
    dohs_couple(cell, "in", drill, "in");
    dohs_couple(drill, "out", paint, "in");
    dohs_couple(paint, "out", cell, "out");
    return cell;
}

static void build(dohs_component *root)
{
    dohs_component *feeder = dohs_add_atomic(root, &feeder_type, NULL, "feeder");
    dohs_couple(feeder, "out", add_cell(root), "in");
}

DOHS_MODEL("cell", build);
