/* DEVStone, the usual benchmark of DEVS kernels: nested coupled models, through which one input sets off
 * a known number of zero-time transitions. Each atomic model observes its counts once, at the end, so a
 * statistic's count is the number of atomic models and count * mean is the total. */
#include "../support.h"

#include <dohs/model.h>
#include <strings.h>

typedef struct {
    double work;
} Config;

typedef struct {
    uint64_t internal, external, messages;
} Counts;

static void emit(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_send(ctx, 0, NULL, 0);
}

static double passivate(dohs_ctx *ctx, void *state)
{
    const Config *config = dohs_config(ctx);
    Counts *counts = state;
    busy_work(config->work);
    counts->internal++;
    return DOHS_NEVER;
}

static double activate(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed, (void)bag;
    const Config *config = dohs_config(ctx);
    Counts *counts = state;
    busy_work(config->work);
    counts->external++;
    counts->messages += count;
    return 0;
}

static void observe_counts(dohs_ctx *ctx, const void *state)
{
    const Counts *counts = state;
    dohs_observe(ctx, "internal", (double)counts->internal);
    dohs_observe(ctx, "external", (double)counts->external);
    dohs_observe(ctx, "messages", (double)counts->messages);
}

static const dohs_atomic stone_type = {
    .name = "stone",
    .inputs = "in",
    .outputs = "out",
    .state_size = sizeof(Counts),
    .config_size = sizeof(Config),
    .output = emit,
    .internal = passivate,
    .external = activate,
    .finish = observe_counts,
    .traits = DOHS_NEVER_STOPS,
};

static double at_once(dohs_ctx *ctx, void *state)
{
    (void)ctx, (void)state;
    return 0;
}

static const dohs_atomic generator_type = {
    .name = "generator",
    .outputs = "out",
    .init = at_once,
    .output = emit,
    .traits = DOHS_NEVER_STOPS,
};

/* ---- The four kinds differ in what stands beside the lower level ---- */

typedef struct {
    dohs_component *self, *lower;
    const Config *config;
    size_t stones; /* in a full row: width - 1 */
} Level;

static void fill_li(const Level *level)
{
    dohs_component *row = dohs_add_array(level->self, &stone_type, level->config, level->stones, "stone");
    dohs_couple(level->self, "in", row, "in");
}

static void add_chain(const Level *level, const char *input, const char *output)
{
    dohs_component *previous = NULL;
    for (size_t i = 0; i < level->stones; i++) {
        dohs_component *stone = dohs_add_atomic(level->self, &stone_type, level->config, "stone%zu", i);
        dohs_couple(level->self, input, stone, "in");
        if (previous)
            dohs_couple(previous, "out", stone, "in");
        if (output)
            dohs_couple(stone, "out", level->self, output);
        previous = stone;
    }
}

static void fill_hi(const Level *level)
{
    add_chain(level, "in", NULL);
}

static void fill_ho(const Level *level)
{
    dohs_couple(level->self, "in", level->lower, "in2");
    add_chain(level, "in2", "out2");
}

/* Below row 1 the rows form a triangle in which (r, i) feeds (r - 1, i + 1), so it is built by diagonals:
 * each is a chain that in2 feeds at place 0 of some row, and that ends in row 2. */
static void fill_homod(const Level *level)
{
    dohs_component *first = dohs_add_array(level->self, &stone_type, level->config, level->stones, "row1");
    dohs_couple(level->self, "in2", first, "in");
    dohs_couple(first, "out", level->lower, "in2");
    for (size_t diagonal = 0; diagonal < level->stones; diagonal++) {
        dohs_component *previous = level->self;
        for (size_t i = 0; i <= diagonal; i++) {
            dohs_component *stone =
                dohs_add_atomic(level->self, &stone_type, level->config, "row%zu_%zu", 2 + diagonal - i, i);
            dohs_couple(previous, i == 0 ? "in2" : "out", stone, "in");
            previous = stone;
        }
        dohs_couple(previous, "out", first, "in");
    }
}

typedef struct {
    const char *name;
    void (*fill)(const Level *level);
    bool has_in2, has_out2, has_triangle;
} Kind;

static const Kind kinds[] = {
    {.name = "LI", .fill = fill_li},
    {.name = "HI", .fill = fill_hi},
    {.name = "HO", .fill = fill_ho, .has_in2 = true, .has_out2 = true},
    {.name = "HOmod", .fill = fill_homod, .has_in2 = true, .has_triangle = true},
};

/* ---- Structure ---- */

enum { MAX_LEVELS = 10000 };

static const Kind *find_kind(dohs_component *root, const char *name)
{
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (strcasecmp(kinds[i].name, name) == 0)
            return &kinds[i];
    dohs_refuse(root, "kind must be LI, HI, HO or HOmod, not '%s'", name);
    return NULL;
}

static bool check_size(dohs_component *root, const Kind *kind, int64_t width, int64_t depth)
{
    double per_level = (double)(width - 1) * (kind->has_triangle ? 1 + (double)width / 2 : 1);
    if (per_level * (double)(depth - 1) < MAX_MODEL_SIZE)
        return true;
    dohs_refuse(root, "width and depth make more than %d atomic models", MAX_MODEL_SIZE);
    return false;
}

static dohs_component *add_level(dohs_component *parent, const Kind *kind, int64_t depth)
{
    return dohs_add_coupled(parent, kind->has_in2 ? "in in2" : "in", kind->has_out2 ? "out out2" : "out",
                            "level%" PRId64, depth);
}

static void pass_through(dohs_component *parent, dohs_component *child)
{
    dohs_couple(parent, "in", child, "in");
    dohs_couple(child, "out", parent, "out");
}

static void build(dohs_component *root)
{
    const char *name = dohs_param_text(root, "kind", "HI", "LI, HI, HO or HOmod");
    int64_t width =
        dohs_param_int_within(root, "width", 20, 1, MAX_MODEL_SIZE, "components side by side in a level");
    int64_t depth = dohs_param_int_within(root, "depth", 20, 1, MAX_LEVELS, "levels");
    Config config = {.work = dohs_param_real_within(root, "work", 0, 0, MAX_WORK,
                                                    "microseconds of busy work per transition")};
    const Kind *kind = find_kind(root, name);
    if (!kind || !check_size(root, kind, width, depth))
        return;

    dohs_component *generator = dohs_add_atomic(root, &generator_type, NULL, "generator");
    if (generator == root) /* a parameter was refused */
        return;
    Level level = {.self = add_level(root, kind, depth), .config = &config, .stones = (size_t)width - 1};
    dohs_couple(generator, "out", level.self, "in");
    if (kind->has_in2)
        dohs_couple(generator, "out", level.self, "in2");
    for (; depth > 1; depth--) {
        level.lower = add_level(level.self, kind, depth - 1);
        pass_through(level.self, level.lower);
        if (level.stones > 0)
            kind->fill(&level);
        level.self = level.lower;
    }
    pass_through(level.self, dohs_add_atomic(level.self, &stone_type, &config, "stone"));
}

DOHS_MODEL("devstone", build);
