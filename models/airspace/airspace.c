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

static void read_settings(dohs_component *root, Settings *settings)
{
    settings->aircraft = dohs_param_int_within(root, "aircraft", 8, 1, MAX_AIRCRAFT,
                                               "number of aircraft; they fly until --until");
    settings->sites = dohs_param_int_within(root, "sites", 4, 1, MAX_SITES,
                                            "radar sites, each a radar, a tracker and a post");
    settings->aggregate =
        dohs_param_int_within(root, "aggregate", 1, 0, 1, "1 makes each site one atomic model, 0 three");
    settings->reckoning =
        dohs_param_int_within(root, "reckoning", 2, 0, DOHS_RECKON_ACCELERATION,
                              "dead reckoning: 0 none, 1 by velocity, 2 by acceleration too");
    settings->bound =
        dohs_param_real_within(root, "bound", 1, 0, SIDE, "metres by which dead reckoning may be off");
    settings->max_age = dohs_param_real_within(root, "max_age", 5, 0, MAX_DURATION,
                                               "most seconds between two motions; 0: no limit");
    settings->noise = dohs_param_real_within(root, "noise", 10, 0, SIDE,
                                             "deviation of a radar's plots on each axis, in metres");
    settings->audit = dohs_param_int_within(root, "audit", 100, 1, INT32_MAX,
                                            "frames between comparisons of tracks with the truth");
    settings->work =
        dohs_param_real_within(root, "work", 0, 0, MAX_WORK, "microseconds of busy work per radar and frame");
}

static void build(dohs_component *root)
{
    Settings settings;
    read_settings(root, &settings);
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
