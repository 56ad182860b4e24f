/* The two experiments of Wang, Turner and Taylor, "COTS Simulation Package (CSP) Interoperability - A
 * Solution to Synchronous Entity Passing". */
#include "emulator.h"

#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

static bool copy_layout(struct factory *factory, const struct part *parts, int part_count,
                        const struct route *routes, int route_count)
{
    if (part_count > MOST_PARTS || route_count > MOST_ROUTES)
        abort();
    memcpy(factory->parts, parts, (size_t)part_count * sizeof *parts);
    memcpy(factory->routes, routes, (size_t)route_count * sizeof *routes);
    factory->part_count = part_count;
    factory->route_count = route_count;
    return true;
}

/* Section 6.1. Every other wheel goes back to be machined again, and two wheels and a frame make a bicycle.
 */
static bool bicycle(struct factory *factory)
{
    enum { EN1A, Q1A, W1A, Q1B, W1B, EN2, Q2, W2, Q3A, W3A, Q3B, Q3C, W3B, EX1 };
    const struct part parts[] = {
        [EN1A] = {"En1a", "wheels", ENTRY, .time = 20},
        [Q1A] = {"Q1a", "wheels", .kind = QUEUE},
        [W1A] = {"W1a", "wheels", STATION, .time = 20},
        [Q1B] = {"Q1b", "wheels", .kind = QUEUE},
        [W1B] = {"W1b", "wheels", STATION, .time = 20},
        [EN2] = {"En2", "frames", ENTRY, .time = 20},
        [Q2] = {"Q2", "frames", .kind = QUEUE},
        [W2] = {"W2", "frames", STATION, .time = 20},
        [Q3A] = {"Q3a", "assembly", .kind = QUEUE},
        [W3A] = {"W3a", "assembly", STATION, .time = 100, .first_share = 0.25},
        [Q3B] = {"Q3b", "assembly", .kind = QUEUE},
        [Q3C] = {"Q3c", "assembly", .kind = QUEUE},
        [W3B] = {"W3b", "assembly", STATION, .time = 100},
        [EX1] = {"Ex1", "assembly", .kind = EXIT},
    };
    const struct route routes[] = {
        {EN1A, .to = Q1A},
        {Q1A, .to = W1A},
        {Q1B, .to = W1B},
        {EN2, .to = Q2},
        {Q2, .to = W2},
        {Q3A, .to = W3A},
        {W3A, Q3B, .way = 1},
        {Q3B, W3B, .needs = 2},
        {Q3C, W3B, .needs = 1},
        {W3B, .to = EX1},
        {W3A, Q1B, "En1b", "wheel", .priority = 0},
        {W1B, Q3A, "En3a", "wheel", .priority = 0},
        {W2, Q3C, "En3c", "frame", .priority = 0},
        {W1A, Q3A, "En3b", "wheel", .priority = 1},
    };
    return copy_layout(factory, parts, COUNT(parts), routes, COUNT(routes));
}

/* Section 6.2, with times of our own. En4b comes after En4a at W4a, but before En4c at W4b. */
static bool priorities(struct factory *factory)
{
    enum { EN1, Q1, W1, EN2, Q2, W2, EN3, Q3, W3, W4A, W4B, EX4A, EX4B };
    const struct part parts[] = {
        [EN1] = {"En1", "M1", ENTRY, .time = 10},
        [Q1] = {"Q1", "M1", QUEUE, .is_unbounded = true},
        [W1] = {"W1", "M1", STATION, .time = 60},
        [EN2] = {"En2", "M2", ENTRY, .time = 10},
        [Q2] = {"Q2", "M2", QUEUE, .is_unbounded = true},
        [W2] = {"W2", "M2", STATION, .time = 30},
        [EN3] = {"En3", "M3", ENTRY, .time = 20},
        [Q3] = {"Q3", "M3", QUEUE, .is_unbounded = true},
        [W3] = {"W3", "M3", STATION, .time = 20},
        [W4A] = {"W4a", "M4", STATION, .time = 30},
        [W4B] = {"W4b", "M4", STATION, .time = 40},
        [EX4A] = {"Ex4a", "M4", .kind = EXIT},
        [EX4B] = {"Ex4b", "M4", .kind = EXIT},
    };
    const struct route routes[] = {
        {EN1, .to = Q1},
        {Q1, .to = W1},
        {EN2, .to = Q2},
        {Q2, .to = W2},
        {EN3, .to = Q3},
        {Q3, .to = W3},
        {W4A, .to = EX4A},
        {W4B, .to = EX4B},
        {W1, W4A, "En4a", "job", .priority = 0},
        {W2, W4B, "En4b", "job", .priority = 0},
        {W2, W4A, "En4b", "job", .priority = 1},
        {W3, W4B, "En4c", "job", .priority = 1},
    };
    return copy_layout(factory, parts, COUNT(parts), routes, COUNT(routes));
}

bool choose_factory(struct factory *factory, const char *name)
{
    factory->is_stochastic = strcmp(name, "stochastic") == 0;
    if (factory->is_stochastic || strcmp(name, "bicycle") == 0)
        return bicycle(factory);
    return strcmp(name, "priorities") == 0 && priorities(factory);
}
