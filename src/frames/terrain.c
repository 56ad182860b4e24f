/* A height map, and whether a straight line clears it. */
#include <dohs/frames.h>

/* The cell that holds a coordinate, and how far across it that lies. */
static uint32_t locate(double coordinate, double spacing, uint32_t lines, double *fraction)
{
    double at = fmin(fmax(coordinate / spacing, 0), lines - 1);
    uint32_t cell = (uint32_t)at;
    *fraction = at - cell;
    return cell;
}

static double along_row(const dohs_terrain *terrain, uint32_t row, uint32_t column, double fraction)
{
    const float *at = terrain->heights + (size_t)row * terrain->columns + column;
    return fraction > 0 ? at[0] + ((double)at[1] - at[0]) * fraction : at[0];
}

double dohs_terrain_height(const dohs_terrain *terrain, double x, double y)
{
    double across, up;
    uint32_t column = locate(x, terrain->spacing, terrain->columns, &across);
    uint32_t row = locate(y, terrain->spacing, terrain->rows, &up);
    double near = along_row(terrain, row, column, across);
    return up > 0 ? near + (along_row(terrain, row + 1, column, across) - near) * up : near;
}

/* The grid lines of one axis that a line of sight crosses, in order. */
struct crossings {
    double from, span; /* in cells */
    double line, last;
};

static struct crossings crossings_of(double from, double to, double spacing, uint32_t lines)
{
    struct crossings axis = {from / spacing, (to - from) / spacing, 0, lines - 1};
    axis.line = axis.span > 0 ? fmax(floor(axis.from) + 1, 0) : fmin(ceil(axis.from) - 1, axis.last);
    return axis;
}

/* As a share of the way. */
static double next_crossing(const struct crossings *axis)
{
    bool is_on_map = axis->span != 0 && axis->line >= 0 && axis->line <= axis->last;
    return is_on_map ? fmin((axis->line - axis->from) / axis->span, 1) : 1;
}

static double clearance(const dohs_terrain *terrain, const double from[3], const double to[3], double share)
{
    double at[3];
    for (int axis = 0; axis < 3; axis++)
        at[axis] = from[axis] * (1 - share) + to[axis] * share;
    return at[2] - dohs_terrain_height(terrain, at[0], at[1]);
}

/* Of the parabola through these values at 0, 1/2 and 1, on that interval. */
static double least(double start, double middle, double end)
{
    double curve = 2 * (start + end) - 4 * middle, slope = end - start - curve;
    if (curve > 0 && slope < 0 && -slope < 2 * curve)
        return start - slope * slope / (4 * curve);
    return fmin(start, end);
}

/* Within a cell the clearance is a parabola, so no ridge can hide between samples. */
bool dohs_terrain_sees(const dohs_terrain *terrain, const double from[3], const double to[3])
{
    struct crossings axes[2] = {crossings_of(from[0], to[0], terrain->spacing, terrain->columns),
                                crossings_of(from[1], to[1], terrain->spacing, terrain->rows)};
    double share = 0, start = clearance(terrain, from, to, 0);
    while (share < 1) {
        struct crossings *axis = &axes[next_crossing(&axes[1]) < next_crossing(&axes[0])];
        double next = next_crossing(axis), end = clearance(terrain, from, to, next);
        if (!(least(start, clearance(terrain, from, to, (share + next) / 2), end) >= 0))
            return false;
        axis->line += axis->span > 0 ? 1 : -1;
        share = next;
        start = end;
    }
    return true;
}
