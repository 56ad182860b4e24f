/* A crossroad with lights, or a roundabout. Times are in seconds, and the sides are numbered clockwise from
 * north. A car travels as JSON text, so that a program in any language can read it. */
#ifndef CROSSROAD_JUNCTION_H
#define CROSSROAD_JUNCTION_H

#include <dohs/model.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIDES = 4, MOVE = 2, PHASE = 20, CAR_TEXT_SIZE = 64 };
enum { IN_ROAD, IN_RING, IN_GREEN };
enum { OUT_NORTH_SOUTH, OUT_EAST_WEST, OUT_RING };

struct car {
    long from, to, started;
};

static void send_car(dohs_ctx *ctx, int port, double delay, struct car car)
{
    char text[CAR_TEXT_SIZE];
    int size = snprintf(text, sizeof text, "{\"from\":%ld,\"to\":%ld,\"started\":%ld}", car.from, car.to,
                        car.started);
    dohs_send_after(ctx, port, delay, text, (size_t)size);
}

static long read_field(dohs_ctx *ctx, const dohs_message *message, const char *name)
{
    char text[CAR_TEXT_SIZE];
    (void)snprintf(text, sizeof text, "%.*s", (int)message->size, (const char *)message->data);
    const char *field = strstr(text, name);
    if (!field)
        dohs_fail(ctx, "the car %s has no %s", text, name);
    return strtol(field + strlen(name), NULL, 10);
}

static struct car read_car(dohs_ctx *ctx, const dohs_message *message)
{
    return (struct car){read_field(ctx, message, "\"from\":"), read_field(ctx, message, "\"to\":"),
                        read_field(ctx, message, "\"started\":")};
}

/* The state of the lights is the axis that gets green next: 0 for north-south. */
static double start_lights(dohs_ctx *ctx, void *state)
{
    (void)ctx, (void)state;
    return 0;
}

static void show_green(dohs_ctx *ctx, const void *state)
{
    dohs_send(ctx, 0, state, sizeof(long));
}

static double next_phase(dohs_ctx *ctx, void *state)
{
    (void)ctx;
    *(long *)state ^= 1;
    return PHASE;
}

/* An arm moves one car at a time: across the junction, or round a quarter of the ring, where cars come first.
 */
struct layout {
    long side;
    bool is_roundabout;
};

struct arm {
    dohs_fifo road, ring;
    struct car car;
    bool is_moving, is_red;
};

static double move_next(dohs_ctx *ctx, void *state)
{
    struct arm *arm = state;
    arm->is_moving = dohs_fifo_pop(ctx, &arm->ring, &arm->car, sizeof arm->car) ||
                     (!arm->is_red && dohs_fifo_pop(ctx, &arm->road, &arm->car, sizeof arm->car));
    dohs_level(ctx, "queue", arm->road.count);
    return arm->is_moving ? MOVE : DOHS_NEVER;
}

static double approach(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    const struct layout *layout = dohs_config(ctx);
    struct arm *arm = state;
    for (const dohs_message *message = bag; message < bag + count; message++) {
        if (message->port == IN_GREEN) {
            arm->is_red = *DOHS_PAYLOAD(ctx, message, long) != layout->side % 2;
            continue;
        }
        struct car car = read_car(ctx, message);
        if (message->port == IN_RING || car.from == layout->side)
            dohs_fifo_push(ctx, message->port == IN_RING ? &arm->ring : &arm->road, &car, sizeof car);
    }
    dohs_level(ctx, "queue", arm->road.count);
    return arm->is_moving ? DOHS_KEEP : move_next(ctx, state);
}

static void pass_on(dohs_ctx *ctx, const void *state)
{
    const struct layout *layout = dohs_config(ctx);
    struct car car = ((const struct arm *)state)->car;
    if (layout->is_roundabout && car.to != (layout->side + 1) % SIDES) {
        send_car(ctx, OUT_RING, 0, car);
        return;
    }
    send_car(ctx, car.to % 2 ? OUT_EAST_WEST : OUT_NORTH_SOUTH, 0, car);
    dohs_observe(ctx, "journey", dohs_now(ctx) - (double)car.started);
}

static dohs_component *add_junction(dohs_component *root)
{
    static const dohs_atomic lights_type = {.outputs = "green",
                                            .state_size = sizeof(long),
                                            .init = start_lights,
                                            .output = show_green,
                                            .internal = next_phase};
    static const dohs_atomic arm_type = {.inputs = "road ring green",
                                         .outputs = "north-south east-west ring",
                                         .state_size = sizeof(struct arm),
                                         .config_size = sizeof(struct layout),
                                         .external = approach,
                                         .output = pass_on,
                                         .internal = move_next};
    const char *kind = dohs_param_text(root, "junction", "lights", "lights or roundabout");
    struct layout layout = {.is_roundabout = strcmp(kind, "roundabout") == 0};
    if (!layout.is_roundabout && strcmp(kind, "lights") != 0)
        dohs_refuse(root, "junction is lights or roundabout, not '%s'", kind);

    dohs_component *junction = dohs_add_coupled(root, "road", "north-south east-west", "junction"),
                   *arms[SIDES];
    dohs_component *lights =
        layout.is_roundabout ? NULL : dohs_add_atomic(junction, &lights_type, NULL, "lights");
    for (; layout.side < SIDES; layout.side++)
        arms[layout.side] = dohs_add_atomic(junction, &arm_type, &layout, "arm%ld", layout.side);
    for (int side = 0; side < SIDES; side++) {
        dohs_couple(junction, "road", arms[side], "road");
        dohs_couple(arms[side], "north-south", junction, "north-south");
        dohs_couple(arms[side], "east-west", junction, "east-west");
        if (lights)
            dohs_couple(lights, "green", arms[side], "green");
        else
            dohs_couple(arms[side], "ring", arms[(side + 1) % SIDES], "ring");
    }
    return junction;
}

#endif
