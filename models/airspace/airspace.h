/* What the parts of airspace share. Units are metres and seconds; x points east, y north and z up.
 * The aircraft are added first, so an aircraft's number as an object is also its index. */
#ifndef DOHS_MODELS_AIRSPACE_H
#define DOHS_MODELS_AIRSPACE_H

#include "../support.h"

#include <dohs/frames.h>

#define SIDE 40000.0 /* of the square that the aircraft patrol */
#define TURN 6.283185307179586
#define LEAST_ALTITUDE 1000.0 /* above every hill */
#define MOST_ALTITUDE 12000.0
#define LEAST_SPEED 80.0
#define MOST_SPEED 400.0

typedef struct {
    int64_t aircraft, sites, aggregate, reckoning, audit;
    double bound, max_age, noise, work;
} Settings;

typedef enum { HEADING, ALTITUDE, SPEED, RESUME, RADAR_ON, RADAR_OFF } Verb;

typedef struct {
    int64_t verb;
    double value;
} Order;

typedef struct {
    uint64_t aircraft;
    double position[3];
    double predicted[3]; /* by dead reckoning: what the radar took for the truth */
} Plot;

static inline double distance(const double a[3], const double b[3])
{
    double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
    return sqrt(x * x + y * y + z * z);
}

void add_aircraft(dohs_frames *set, const Settings *settings, int64_t index);
void add_site(dohs_frames *set, const Settings *settings, int64_t index, const double place[3]);
void add_console(dohs_frames *set);
void add_umpire(dohs_frames *set, const Settings *settings);

#endif
