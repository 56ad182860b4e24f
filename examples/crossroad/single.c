/* The junction and its traffic as one model. The traffic draws as north_south.py and east_west.js do. */
#include "junction.h"

enum { TRAVEL = 5, LONGEST_GAP = 8 };

struct road {
    long axis, seed;
};

struct traffic {
    long random, started, arrived, seconds;
};

/* Park and Miller's generator, which is exact in a double too. */
static long draw(struct traffic *traffic, long bound)
{
    traffic->random = traffic->random * 48271 % 2147483647;
    return traffic->random % bound;
}

static void set_out(dohs_ctx *ctx, struct traffic *traffic, long from)
{
    traffic->started++;
    send_car(ctx, 0, TRAVEL, (struct car){from, (from + 1 + draw(traffic, 3)) % SIDES, (long)dohs_now(ctx)});
}

static double start_traffic(dohs_ctx *ctx, void *state)
{
    const struct road *road = dohs_config(ctx);
    ((struct traffic *)state)->random = (2 * road->seed + road->axis) % 2147483646 + 1;
    return (double)(1 + draw(state, LONGEST_GAP));
}

static double new_car(dohs_ctx *ctx, void *state)
{
    set_out(ctx, state, ((const struct road *)dohs_config(ctx))->axis + 2 * draw(state, 2));
    return (double)(1 + draw(state, LONGEST_GAP));
}

static double arrive(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    struct traffic *traffic = state;
    for (size_t i = 0; i < count; i++) {
        struct car car = read_car(ctx, &bag[i]);
        traffic->arrived++;
        traffic->seconds += (long)dohs_now(ctx) - car.started;
        if (draw(traffic, 4) == 0) /* it turns back */
            set_out(ctx, traffic, car.to);
    }
    return DOHS_KEEP;
}

static void report(dohs_ctx *ctx, const void *state)
{
    const struct traffic *traffic = state;
    dohs_log(ctx, "%ld cars set out; %ld arrived, after %ld s in all", traffic->started, traffic->arrived,
             traffic->seconds);
}

static void build(dohs_component *root)
{
    static const dohs_atomic type = {.inputs = "car",
                                     .outputs = "car",
                                     .state_size = sizeof(struct traffic),
                                     .config_size = sizeof(struct road),
                                     .init = start_traffic,
                                     .internal = new_car,
                                     .external = arrive,
                                     .finish = report};
    long seed = dohs_param_int(root, "traffic", 1, "seed of the traffic");
    dohs_component *junction = add_junction(root);
    /* A gateway orders ties by the sender's name, so east-west gets the higher priority. */
    for (long axis = 1; axis >= 0; axis--) {
        const char *name = axis ? "east-west" : "north-south";
        dohs_component *traffic = dohs_add_atomic(root, &type, &(struct road){axis, seed}, "%s", name);
        dohs_couple(traffic, "car", junction, "road");
        dohs_couple(junction, name, traffic, "car");
    }
}

DOHS_MODEL("single", build);
