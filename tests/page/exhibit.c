/* A model of any size, depth and names, whose statistics are known exactly. */
#include <dohs/model.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    char name[256];
    int64_t statistics, fails;
    double scale;
} Config;

/* At times 1, 2, 3, ... */
static double tick(dohs_ctx *ctx, void *state)
{
    (void)state;
    const Config *config = dohs_config(ctx);
    int64_t now = (int64_t)dohs_now(ctx);
    if (config->fails)
        dohs_fail(ctx, "%s", config->name);
    dohs_observe(ctx, config->name, dohs_uniform(ctx));
    dohs_count(ctx, "count", 2);
    dohs_level(ctx, "level", (double)(now % 2));
    dohs_histogram(ctx, "die", (double)(1 + now % 6));
    dohs_histogram(ctx, "wait", now % 4 ? config->scale * dohs_uniform(ctx) : 0);
    for (int64_t i = 0; i < config->statistics; i++) {
        char name[32];
        (void)snprintf(name, sizeof name, "x%06lld", (long long)i);
        dohs_histogram(ctx, name, (double)i);
    }
    return 1;
}

static double start(dohs_ctx *ctx, void *state)
{
    (void)ctx, (void)state;
    return 1;
}

static void build(dohs_component *root)
{
    const char *name =
        dohs_param_text(root, "name", "plain", "of a type, a port, components and a statistic");
    int64_t members = dohs_param_int(root, "members", 3, "of an array");
    int64_t singles = dohs_param_int(root, "singles", 0, "atomic models in a chain");
    int64_t mesh = dohs_param_int(root, "mesh", 0, "how many more of those after it each one is coupled to");
    int64_t depth = dohs_param_int(root, "depth", 0, "nested coupled models");
    Config config = {.statistics = dohs_param_int(root, "statistics", 0, "more histograms"),
                     .fails = dohs_param_int(root, "fails", 0, "whether the first event fails"),
                     .scale = dohs_param_real(root, "scale", 1, "of the waits")};
    (void)snprintf(config.name, sizeof config.name, "%s", name);
    char part[sizeof config.name];
    memcpy(part, config.name, sizeof part);
    for (char *at = part; *at; at++)
        if (strchr("/[] \n", *at))
            *at = '_';

    dohs_atomic clock = {
        .name = name, .outputs = part, .config_size = sizeof config, .init = start, .internal = tick};
    dohs_atomic idle = {.name = "idle", .inputs = "in", .outputs = "out", .traits = DOHS_NEVER_STOPS};
    dohs_component *tower = dohs_add_coupled(root, "", part, "%s", part);
    dohs_couple(dohs_add_atomic(tower, &clock, &config, "%s", part), part, tower, part);
    dohs_couple(tower, part, dohs_add_array(root, &idle, NULL, (size_t)members, "crowd"), "in");

    enum { RECENT = 16 };
    dohs_component *recent[RECENT];
    for (int64_t i = 0; i < singles; i++) {
        recent[i % RECENT] = dohs_add_atomic(root, &idle, NULL, "single%lld", (long long)i);
        for (int64_t back = 1; back <= i && back <= 1 + mesh && back < RECENT; back++)
            dohs_couple(recent[(i - back) % RECENT], "out", recent[i % RECENT], "in");
    }
    for (dohs_component *room = root; depth > 0; depth--) {
        room = dohs_add_coupled(room, "", "", "room");
        if (depth == 1)
            dohs_add_atomic(room, &idle, NULL, "hermit");
    }
}

DOHS_MODEL("exhibit", build);
