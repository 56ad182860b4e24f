/* An aircraft flies legs towards random points, unless the operator has taken over. */
#include "airspace.h"

enum { MOTION, TRUTH }; /* titles */
enum { ORDERS };        /* wishes */

/* The most that it accelerates, in m/s², and the most that it climbs, in m/s. */
#define MOST_ACROSS 30.0
#define MOST_ALONG 5.0
#define MOST_UP 10.0
#define MOST_CLIMB 40.0

typedef struct {
    dohs_motion motion;              /* at the coming frame */
    double heading, altitude, speed; /* wanted; the heading is in radians, clockwise from north */
    double leg_end;                  /* DOHS_NEVER under orders */
} Aircraft;

static double within(double value, double limit)
{
    return fmax(-limit, fmin(value, limit));
}

static void plan_leg(dohs_ctx *ctx, Aircraft *aircraft)
{
    double east = SIDE * dohs_uniform(ctx) - aircraft->motion.position[0];
    double north = SIDE * dohs_uniform(ctx) - aircraft->motion.position[1];
    aircraft->heading = atan2(east, north);
    aircraft->altitude = LEAST_ALTITUDE + 1000 * dohs_uniform(ctx);
    aircraft->speed = 150 + 150 * dohs_uniform(ctx);
    aircraft->leg_end = dohs_now(ctx) + 5 + dohs_exponential(ctx, 20);
}

static void take_off(dohs_object *self, void *state)
{
    dohs_ctx *ctx = dohs_object_ctx(self);
    Aircraft *aircraft = state;
    dohs_motion *motion = &aircraft->motion;
    motion->position[0] = SIDE * dohs_uniform(ctx);
    motion->position[1] = SIDE * dohs_uniform(ctx);
    plan_leg(ctx, aircraft);
    motion->position[2] = aircraft->altitude;
    motion->velocity[0] = aircraft->speed * sin(aircraft->heading);
    motion->velocity[1] = aircraft->speed * cos(aircraft->heading);
}

static void obey(dohs_object *self, Aircraft *aircraft)
{
    dohs_issue issue;
    for (; dohs_issue_at(self, ORDERS, 0, &issue); dohs_discard(self, ORDERS, 0, 1)) {
        const Order *order = DOHS_ISSUE(self, &issue, Order);
        aircraft->leg_end = order->verb == RESUME ? 0 : DOHS_NEVER;
        if (order->verb == HEADING)
            aircraft->heading = order->value * TURN / 360;
        else if (order->verb == ALTITUDE)
            aircraft->altitude = order->value;
        else if (order->verb == SPEED)
            aircraft->speed = order->value;
    }
}

static void steer(Aircraft *aircraft)
{
    dohs_motion *motion = &aircraft->motion;
    double east = motion->velocity[0], north = motion->velocity[1], speed = sqrt(east * east + north * north);
    double across = within(speed * remainder(aircraft->heading - atan2(east, north), TURN), MOST_ACROSS);
    double along = within(aircraft->speed - speed, MOST_ALONG);
    double climb = within((aircraft->altitude - motion->position[2]) / 5, MOST_CLIMB);
    motion->acceleration[0] = (along * east + across * north) / speed;
    motion->acceleration[1] = (along * north - across * east) / speed;
    motion->acceleration[2] = within(climb - motion->velocity[2], MOST_UP);
}

/* It moves on to the next frame, in which its issue will be read. So the bound holds at the time of reading.
 */
static void fly(dohs_object *self, void *state)
{
    const Settings *settings = dohs_object_config(self);
    Aircraft *aircraft = state;
    dohs_motion *motion = &aircraft->motion;
    obey(self, aircraft);
    if (motion->time >= aircraft->leg_end)
        plan_leg(dohs_object_ctx(self), aircraft);
    steer(aircraft);
    uint64_t next = dohs_frame(self) + 1;
    double step = dohs_frame_time(self, 1);
    motion->time = dohs_frame_time(self, next);
    for (int axis = 0; axis < 3; axis++) {
        motion->position[axis] += (motion->velocity[axis] + motion->acceleration[axis] * step / 2) * step;
        motion->velocity[axis] += motion->acceleration[axis] * step;
    }
    if (dohs_publish_motion(self, MOTION, motion))
        dohs_count(dohs_object_ctx(self), "motions", 1);
    if (next % (uint64_t)settings->audit == 0)
        dohs_publish(self, TRUTH, motion->position, sizeof motion->position);
}

static const dohs_object_type aircraft_type = {
    .state_size = sizeof(Aircraft),
    .config_size = sizeof(Settings),
    .init = take_off,
    .increment = fly,
};

void add_aircraft(dohs_frames *set, const Settings *settings, int64_t index)
{
    dohs_frames *aircraft =
        dohs_frames_add_object(set, &aircraft_type, settings, 1, "aircraft%" PRId64, index);
    dohs_frames_add_title(aircraft, &(dohs_title){.category = "motion",
                                                  .reckoning = (dohs_reckoning)settings->reckoning,
                                                  .bound = settings->bound,
                                                  .max_age = settings->max_age});
    dohs_frames_add_title(aircraft, &(dohs_title){.category = "truth"});
    dohs_frames_add_wish(aircraft, &(dohs_wish){.category = "order", .has_history = true});
}
