/* Aircraft over hills, watched by radar sites, after the air defence simulations for which Duvenhage built
 * his simulator. With aggregate=0 reckoning=0 it is a plain discrete-time model, and by default it is the
 * hybrid that he proposes. Lines of text at the root's port "command" are an operator's orders. */
#include "airspace.h"

enum { GRID = 65, SIGHT_EVERY = 25, LOG_EVERY = 10, MAX_AIRCRAFT = 1000, MAX_SITES = 1000 };
#define MAST 20.0

static void raise_hills(float heights[GRID * GRID])
{
    for (int row = 0; row < GRID; row++) {
        for (int column = 0; column < GRID; column++) {
            double x = TURN * column / (GRID - 1), y = TURN * row / (GRID - 1);
            heights[row * GRID + column] =
                (float)round(450 + 300 * sin(2 * x + 1) * cos(3 * y) + 150 * sin(5 * x - 4 * y));
        }
    }
}

static bool read_settings(dohs_component *root, Settings *settings)
{
    settings->aircraft = dohs_param_int(root, "aircraft", 8, "number of aircraft; they fly until --until");
    settings->sites = dohs_param_int(root, "sites", 4, "radar sites, each a radar, a tracker and a post");
    settings->aggregate = dohs_param_int(root, "aggregate", 1, "1 makes each site one atomic model, 0 three");
    settings->reckoning =
        dohs_param_int(root, "reckoning", 2, "dead reckoning: 0 none, 1 by velocity, 2 by acceleration too");
    settings->bound = dohs_param_real(root, "bound", 1, "metres by which dead reckoning may be off");
    settings->max_age = dohs_param_real(root, "max_age", 5, "most seconds between two motions; 0: no limit");
    settings->noise =
        dohs_param_real(root, "noise", 10, "deviation of a radar's plots on each axis, in metres");
    settings->audit =
        dohs_param_int(root, "audit", 100, "frames between comparisons of tracks with the truth");
    settings->work = dohs_param_real(root, "work", 0, "microseconds of busy work per radar and frame");
    return int_within(root, "aircraft", settings->aircraft, 1, MAX_AIRCRAFT) &&
           int_within(root, "sites", settings->sites, 1, MAX_SITES) &&
           int_within(root, "aggregate", settings->aggregate, 0, 1) &&
           int_within(root, "reckoning", settings->reckoning, 0, DOHS_RECKON_ACCELERATION) &&
           real_within(root, "bound", settings->bound, 0, SIDE) &&
           real_within(root, "max_age", settings->max_age, 0, MAX_DURATION) &&
           real_within(root, "noise", settings->noise, 0, SIDE) &&
           int_within(root, "audit", settings->audit, 1, INT32_MAX) &&
           real_within(root, "work", settings->work, 0, MAX_WORK);
}

static void build(dohs_component *root)
{
    Settings settings;
    if (!read_settings(root, &settings))
        return;
    float heights[GRID * GRID];
    raise_hills(heights);
    dohs_terrain terrain = {GRID, GRID, SIDE / (GRID - 1), heights};

    dohs_set_root_ports(root, "command", "");
    dohs_frames *set = dohs_frames_begin(root, 100);
    for (int64_t i = 0; i < settings.aircraft; i++)
        add_aircraft(set, &settings, i);
    for (int64_t i = 0; i < settings.sites; i++) {
        double angle = TURN * (double)i / (double)settings.sites;
        double place[3] = {SIDE * (2 + cos(angle)) / 4, SIDE * (2 + sin(angle)) / 4, 0};
        place[2] = dohs_terrain_height(&terrain, place[0], place[1]) + MAST;
        add_site(set, &settings, i, place);
    }
    dohs_frames_add_line_of_sight(set, "terrain", SIGHT_EVERY, &terrain, "antenna", "motion", "sight");
    dohs_frames_add_inlet(set, "operator", root, "command", "command");
    add_console(set);
    add_umpire(set, &settings);
    dohs_frames_add_logger(set, "logger", LOG_EVERY, "log", NULL);
    dohs_frames_end(set);
}

DOHS_MODEL("airspace", build);
