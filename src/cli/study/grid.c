#include "cli/study/grid.h"

#include "base/hash.h"
#include "base/spelling.h"

#include <string.h>

enum { MOST_PLACES = 22 }; /* the last power of ten that a double holds exactly */

struct sweep {
    struct grid *grid;
    struct study_axis *axis;
    const char *text;
    size_t capacity;
    struct error *error;
};

static bool refuse(const struct sweep *sweep, const char *reason)
{
    return error_set(sweep->error, DOHS_USAGE, "--sweep '%.200s': %s", sweep->text, reason);
}

static bool refuse_size(const struct sweep *sweep)
{
    return error_set(sweep->error, DOHS_USAGE, "--sweep '%.200s' takes the grid past the limit of %d points",
                     sweep->text, MAX_GRID_POINTS);
}

static bool add_value(struct sweep *sweep, const char *value)
{
    struct grid *grid = sweep->grid;
    struct study_axis *axis = sweep->axis;
    if ((axis->count + 1) * grid->point_count > MAX_GRID_POINTS)
        return refuse_size(sweep);
    struct table_entry *entry = table_enter(&grid->positions, &grid->pool, axis, value, strlen(value));
    if (entry->value)
        return error_set(sweep->error, DOHS_USAGE,
                         "--sweep '%.200s' has the value '%.200s' twice; commas separate values, and "
                         "decimals take a point",
                         sweep->text, value);
    entry->value = memcpy(pool_take(&grid->pool, sizeof axis->count), &axis->count, sizeof axis->count);
    if (axis->count == sweep->capacity)
        axis->values = pool_grow(&grid->pool, axis->values, sizeof *axis->values, &sweep->capacity, 1);
    axis->values[axis->count++] = entry->key;
    return true;
}

/* Cuts out the text before the next separator, without the spaces around it. *rest is NULL after the last. */
static char *take_item(char **rest, const char *separators)
{
    char *item = *rest + strspn(*rest, " \t"), *in = item, *out = item, *end = item;
    for (; *in && !strchr(separators, *in); in++) {
        bool is_escaped = in[0] == '\\' && in[1] && strchr(",:\\ ", in[1]);
        in += is_escaped;
        *out++ = *in;
        if (is_escaped || (*in != ' ' && *in != '\t'))
            end = out;
    }
    *rest = *in ? in + 1 : NULL;
    *end = '\0';
    return item;
}

static bool add_list(struct sweep *sweep, char *rest)
{
    while (rest) {
        const char *value = take_item(&rest, ",");
        if (!*value)
            return refuse(sweep, "a value is missing");
        if (!add_value(sweep, value))
            return false;
    }
    return true;
}

static bool is_whole_when_scaled(double value, double scale)
{
    return fabs(value * scale) < 0x1p52 && round(value * scale) / scale == value;
}

/* Counts in whole units of the last decimal place, so that 0.1:0.3:0.1 ends with 0.3 exactly. */
static bool add_range(struct sweep *sweep, double from, double to, double step)
{
    if (step == 0 || (to != from && (to > from) != (step > 0)))
        return refuse(sweep, "the step does not lead from the first value to the last; write from:to:step");
    if ((to - from) / step > MAX_GRID_POINTS)
        return refuse_size(sweep);
    double scale = 1;
    for (int places = 0; !is_whole_when_scaled(from, scale) || !is_whole_when_scaled(step, scale); places++) {
        if (places == MOST_PLACES)
            return refuse(sweep, "the numbers have too many digits for a range; list the values");
        scale *= 10;
    }
    for (int64_t units = llround(from * scale);; units += llround(step * scale)) {
        double value = (double)units / scale;
        char text[REAL_TEXT_SIZE];
        if (step > 0 ? value > to : value < to)
            return true;
        if (!add_value(sweep, spell_real(value, text)))
            return false;
    }
}

/* Numbers with a colon among them can only be meant as a range. */
static bool add_values(struct sweep *sweep, const char *text)
{
    double numbers[3], number;
    size_t count = 0;
    bool is_range = strchr(text, ':');
    for (char *rest = pool_copy_text(&sweep->grid->pool, text); rest && is_range; count++) {
        is_range = read_real(take_item(&rest, ",:"), &number);
        numbers[count % 3] = number;
    }
    if (!is_range)
        return add_list(sweep, pool_copy_text(&sweep->grid->pool, text));
    if (count != 3 || strchr(text, ','))
        return refuse(sweep, "a range is from:to:step, with no commas; write \\: for a colon in a value");
    return add_range(sweep, numbers[0], numbers[1], numbers[2]);
}

static bool is_assigned(const struct options *options, const char *name)
{
    size_t length = strlen(name);
    for (size_t i = 0; i < options->assignment_count; i++)
        if (strncmp(options->assignments[i], name, length) == 0 && options->assignments[i][length] == '=')
            return true;
    return false;
}

static bool add_axis(struct grid *grid, const struct options *options, const char *text, struct error *error)
{
    struct sweep sweep = {.grid = grid, .axis = &grid->axes[grid->axis_count], .text = text, .error = error};
    char *values = pool_copy_text(&grid->pool, text);
    const char *name = take_item(&values, "=");
    if (!*name || !values)
        return refuse(&sweep, "write name=a,b,c or name=from:to:step");
    if (grid_axis(grid, name))
        return refuse(&sweep, "that parameter is swept already");
    if (is_assigned(options, name))
        return refuse(&sweep, "that parameter is also given one value");
    if (grid->axis_count == MAX_AXES)
        return error_set(error, DOHS_USAGE, "there are more sweeps than the limit of %d", MAX_AXES);
    *sweep.axis = (struct study_axis){.name = name, .stride = 1};
    if (!add_values(&sweep, values))
        return false;
    for (struct study_axis *earlier = grid->axes; earlier < sweep.axis; earlier++)
        earlier->stride *= sweep.axis->count;
    grid->point_count *= sweep.axis->count;
    grid->axis_count++;
    return true;
}

static bool add_axes(struct grid *grid, const struct options *options, struct error *error)
{
    for (const struct given_option *given = NULL; (given = options_next(options, "sweep", given));)
        if (!add_axis(grid, options, given->value, error))
            return false;
    if (grid->replications > MAX_RUNS / grid->point_count)
        return error_set(error, DOHS_USAGE, "the study has more runs than the limit of %d", MAX_RUNS);
    grid->run_count = grid->point_count * grid->replications;
    return true;
}

bool grid_plan(struct grid *grid, const struct options *options, struct error *error)
{
    jmp_buf exhausted;
    *grid = (struct grid){.point_count = 1,
                          .seed = options->seed,
                          .replications = options->replications ? options->replications : 1,
                          .pool.exhausted = &exhausted};
    if (_setjmp(exhausted))
        error_no_memory(error);
    else
        add_axes(grid, options, error);
    grid->pool.exhausted = NULL;
    return grid->run_count > 0;
}

void grid_free(struct grid *grid)
{
    pool_fini(&grid->pool);
}

/* Hashed, so that studies with neighbouring seeds share no run, and cut to the 15 digits of a spreadsheet. */
uint64_t grid_seed(const struct grid *grid, uint64_t replication)
{
    return replication ? hash_word(hash_word(0, grid->seed), replication) >> 15 : grid->seed;
}

const struct study_axis *grid_axis(const struct grid *grid, const char *name)
{
    for (size_t i = 0; i < grid->axis_count; i++)
        if (strcmp(grid->axes[i].name, name) == 0)
            return &grid->axes[i];
    return NULL;
}

bool grid_locate(const struct grid *grid, const struct study_axis *axis, const char *value, size_t *point)
{
    const size_t *place = table_find(&grid->positions, axis, value, strlen(value));
    if (place)
        *point += *place * axis->stride;
    return place != NULL;
}
