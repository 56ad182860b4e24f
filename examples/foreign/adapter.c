/* Joins workshops, each simulated by the engine in workshop.c, into a ring with ordinary atomic models.
 *
 *     cc -O2 -shared -fPIC adapter.c workshop.c $(pkg-config --cflags --libs dohs) -lm -o workshops.so
 *     dohs-run ./workshops.so --until 10000 --threads 2 */
#include "workshop.h"

#include <dohs/foreign.h>

/* ---- The adapter ---- */

static void *create(const void *config, size_t index, uint64_t seed)
{
    (void)index;
    return workshop_open(config, seed);
}

static void destroy(void *engine)
{
    workshop_close(engine);
}

static double next_time(const void *engine)
{
    return workshop_peek(engine)->time;
}

static void output(dohs_ctx *ctx, const void *engine)
{
    const WorkshopEvent *event = workshop_peek(engine);
    if (event->kind == PART_IS_SENT_ON)
        dohs_send(ctx, 0, &event->born, sizeof event->born);
}

static void apply(dohs_ctx *ctx, void *engine, double time, bool is_due, const dohs_message *bag,
                  size_t count)
{
    if (is_due && workshop_peek(engine)->kind == PART_IS_FINISHED)
        dohs_observe(ctx, "stay", time - workshop_peek(engine)->born);
    bool has_memory = !is_due || workshop_step(engine);
    for (size_t i = 0; has_memory && i < count; i++)
        has_memory = workshop_deliver(engine, time, *DOHS_PAYLOAD(ctx, &bag[i], double));
    if (!has_memory)
        dohs_fail(ctx, "the workshop is out of memory");
}

static void finish(dohs_ctx *ctx, const void *engine)
{
    dohs_observe(ctx, "waiting", (double)workshop_waiting(engine));
}

static double lookahead(const void *engine)
{
    return workshop_notice(engine);
}

static size_t save(const void *engine, void *bytes, size_t room)
{
    return workshop_dump(engine, bytes, room);
}

static bool restore(void *engine, const void *bytes, size_t size)
{
    return workshop_load(engine, bytes, size);
}

/* ---- A road, which is an ordinary atomic model, leads from each workshop to the next ---- */

static double carry(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)state, (void)elapsed;
    for (size_t i = 0; i < count; i++)
        dohs_send_after(ctx, 0, dohs_uniform(ctx), bag[i].data, bag[i].size);
    return DOHS_KEEP;
}

enum { WORKSHOPS = 8 };

static void build(dohs_component *root)
{
    const WorkshopPlan plan = {.machines = 3, .interval = 1, .setup = 0.25, .cutting = 0.75, .onward = 0.5};
    const dohs_atomic road = {
        .inputs = "in", .outputs = "out", .external = carry, .traits = DOHS_NEVER_STOPS};
    dohs_foreign workshop = {.name = "workshop",
                             .inputs = "in",
                             .outputs = "out",
                             .config_size = sizeof plan,
                             .create = create,
                             .destroy = destroy,
                             .next_time = next_time,
                             .output = output,
                             .apply = apply,
                             .finish = finish,
                             .lookahead = lookahead,
                             .traits = DOHS_NEVER_STOPS};
    if (dohs_param_int(root, "saves", 1, "0 to join the workshops without save and restore")) {
        workshop.save = save;
        workshop.restore = restore;
    }
    dohs_component *workshops[WORKSHOPS], *roads[WORKSHOPS];
    for (int i = 0; i < WORKSHOPS; i++) {
        workshops[i] = dohs_add_foreign(root, &workshop, &plan, "workshop%d", i);
        roads[i] = dohs_add_atomic(root, &road, NULL, "road%d", i);
    }
    for (int i = 0; i < WORKSHOPS; i++) {
        dohs_couple(workshops[i], "out", roads[i], "in");
        dohs_couple(roads[i], "out", workshops[(i + 1) % WORKSHOPS], "in");
    }
}

DOHS_MODEL("workshops", build);
