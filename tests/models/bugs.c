/* Bugs that the kernel cannot refuse. suspect[1] has the one that bug= names, in the function that in= names,
 * from time 3 on. Scattered over two nodes, it is on node 0; with shift=1, on node 1. */
#include <dohs/model.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *bug, *function;
} Plan;

typedef struct {
    uint64_t count;
    uint32_t mark;
    dohs_ref block;
} Suspect;

typedef struct {
    char tag;
    double value;
} Padded;

static bool is(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

/* Every byte differs from the last call's. */
static uint32_t hidden_state(void)
{
    static uint32_t calls;
    return ++calls % 256 * 0x01010101U;
}

/* Its padding is whatever the calls before it left on the stack. */
static __attribute__((noinline)) void spread_padding(dohs_ctx *ctx, const Suspect *suspect)
{
    Padded items[16];
    for (size_t i = 0; i < sizeof items / sizeof *items; i++) {
        items[i].tag = 'p';
        items[i].value = dohs_now(ctx);
    }
    dohs_send(ctx, 0, items, sizeof items);
    memcpy(dohs_write(ctx, dohs_resize(ctx, suspect->block, sizeof items), 0, sizeof items), items,
           sizeof items);
}

static void hide_state(dohs_ctx *ctx, const char *bug, Suspect *suspect)
{
    static bool has_run;
    if (is(bug, "static"))
        suspect->mark = hidden_state();
    if (is(bug, "once") && !has_run)
        suspect->mark = has_run = true;
    if (is(bug, "block"))
        *(uint32_t *)dohs_write(ctx, suspect->block, 16, sizeof(uint32_t)) = hidden_state();
    if (is(bug, "message"))
        dohs_send(ctx, 0, (uint32_t[]){0, hidden_state()}, 2 * sizeof(uint32_t));
    if (is(bug, "line"))
        dohs_log(ctx, "%x", hidden_state());
    if (is(bug, "third") && hidden_state() == 0x03030303)
        dohs_log(ctx, "third");
    if (is(bug, "statistic"))
        dohs_observe(ctx, "hidden", hidden_state());
    if (is(bug, "draw") && hidden_state() % 2)
        dohs_uniform(ctx);
    if (is(bug, "stop") && hidden_state() % 2)
        dohs_stop(ctx);
    if (is(bug, "fail") && hidden_state() % 2)
        dohs_fail(ctx, "odd");
}

static void write_wrongly(dohs_ctx *ctx, const char *bug, Suspect *suspect)
{
    if (is(bug, "state"))
        suspect->mark = UINT32_MAX;
    if (is(bug, "read"))
        memset((char *)dohs_read(ctx, suspect->block) + 5, 1, 3);
    if (is(bug, "beyond"))
        memset(dohs_write(ctx, suspect->block, 8, 4), 1, 5);
    if (is(bug, "padding")) {
        dohs_send(ctx, 0, NULL, 0);
        dohs_free(ctx, dohs_alloc(ctx, 24 * ++suspect->count));
        spread_padding(ctx, suspect);
    }
}

static __attribute__((noinline)) size_t descend(size_t depth)
{
    volatile char frame[512];
    frame[depth % sizeof frame] = 1;
    return depth == SIZE_MAX ? 0 : descend(depth + 1) + (size_t)frame[depth % sizeof frame];
}

static __attribute__((no_sanitize("address", "thread", "undefined"), noinline)) void crash(const char *bug)
{
    volatile int *volatile nowhere = NULL;
    if (is(bug, "null"))
        *nowhere = 1; // NOLINT(clang-analyzer-core.NullDereference)
    if (is(bug, "overflow"))
        descend(0);
    if (is(bug, "abort"))
        abort();
    if (is(bug, "bus") || is(bug, "arithmetic") || is(bug, "illegal"))
        (void)raise(is(bug, "bus") ? SIGBUS : is(bug, "arithmetic") ? SIGFPE : SIGILL);
}

static bool is_released(void)
{
    return access("release", F_OK) == 0;
}

/* Returns the time advance. */
static double act(dohs_ctx *ctx, const char *function, const void *state)
{
    const Plan *plan = dohs_config(ctx);
    double usual = is(plan->function, "external") ? DOHS_NEVER : 1;
    if (dohs_index(ctx) != 1 || !is(plan->function, function) || (dohs_now(ctx) < 3 && !is(function, "init")))
        return usual;
    hide_state(ctx, plan->bug, (Suspect *)state);
    write_wrongly(ctx, plan->bug, (Suspect *)state);
    crash(plan->bug);
    while (is(plan->bug, "endless") && !is_released())
        usleep(1000);
    if (is(plan->bug, "instant") && !is_released())
        return 0;
    return is(plan->bug, "rand") ? 1 + rand() : usual; // NOLINT(cert-msc30-c,cert-msc50-cpp)
}

static double init(dohs_ctx *ctx, void *state)
{
    ((Suspect *)state)->block = dohs_alloc(ctx, 32);
    return act(ctx, "init", state);
}

static void output(dohs_ctx *ctx, const void *state)
{
    act(ctx, "output", state);
}

static double internal(dohs_ctx *ctx, void *state)
{
    return act(ctx, "internal", state);
}

static double external(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    if (is(((const Plan *)dohs_config(ctx))->bug, "input") && dohs_index(ctx) == 1 && dohs_now(ctx) >= 3)
        ++*(char *)bag[count - 1].data;
    act(ctx, "collision", state);
    return act(ctx, "external", state);
}

static double confluent(dohs_ctx *ctx, void *state, const dohs_message *bag, size_t count)
{
    (void)bag, (void)count;
    return act(ctx, "confluent", state);
}

static void finish(dohs_ctx *ctx, const void *state)
{
    act(ctx, "finish", state);
}

static double tick(dohs_ctx *ctx, void *state)
{
    (void)ctx, (void)state;
    return 1;
}

static void chime(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_log(ctx, "tick");
    dohs_send(ctx, 0, "t", 1);
}

/* ---- bug=hasty: correct in order, but on two threads the second is made to run before the first's message
 * ---- */

static atomic_bool has_hurried;

static void dawdle(dohs_ctx *ctx, const void *state)
{
    while (*(const bool *)dohs_config(ctx) && !atomic_load(&has_hurried))
        usleep(1000);
    chime(ctx, state);
}

static double wait_for_two(dohs_ctx *ctx, void *state)
{
    (void)ctx, (void)state;
    return 2;
}

static double get_ready(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)ctx, (void)elapsed, (void)bag, (void)count;
    *(bool *)state = true;
    return DOHS_KEEP;
}

static double hurry(dohs_ctx *ctx, void *state)
{
    atomic_store(&has_hurried, true);
    if (!*(bool *)state && is(((const Plan *)dohs_config(ctx))->function, "dohs_fail"))
        dohs_fail(ctx, "not ready");
    crash(*(bool *)state ? "" : "null");
    return DOHS_NEVER;
}

static void build_race(dohs_component *root, const Plan *plan)
{
    bool waits = dohs_param_int(root, "wait", 0, "hold the first message back; needs two threads");
    dohs_atomic slow = {.outputs = "out", .config_size = sizeof waits, .init = tick, .output = dawdle};
    dohs_atomic hasty = {.inputs = "in",
                         .state_size = sizeof(bool),
                         .config_size = sizeof *plan,
                         .init = wait_for_two,
                         .internal = hurry,
                         .external = get_ready};
    dohs_component *first = dohs_add_atomic(root, &slow, &waits, "slow");
    dohs_couple(first, "out", dohs_add_atomic(root, &hasty, plan, "hasty"), "in");
}

static void build(dohs_component *root)
{
    Plan plan = {dohs_param_text(root, "bug", "none", "what goes wrong"),
                 dohs_param_text(root, "in", "internal", "where")};
    if (is(plan.bug, "hasty")) {
        build_race(root, &plan);
        return;
    }
    if (is(plan.function, "build"))
        crash(plan.bug);
    usleep(1000 * (useconds_t)dohs_param_int(root, "build_ms", 0, "how long building takes"));
    dohs_atomic clock = {.outputs = "out", .init = tick, .output = chime, .internal = tick};
    dohs_atomic sink = {.inputs = "in"};
    dohs_atomic suspect = {.inputs = "in",
                           .outputs = "out",
                           .state_size = sizeof(Suspect),
                           .config_size = sizeof plan,
                           .init = init,
                           .output = output,
                           .internal = internal,
                           .external = external,
                           .confluent = is(plan.function, "confluent") ? confluent : NULL,
                           .finish = finish};
    dohs_add_array(root, &sink, NULL, (size_t)dohs_param_int(root, "shift", 0, "idle components in front"),
                   "idle");
    dohs_component *source = dohs_add_atomic(root, &clock, NULL, "clock");
    dohs_component *suspects = dohs_add_array(root, &suspect, &plan, 3, "suspect");
    dohs_couple(suspects, "out", dohs_add_atomic(root, &sink, NULL, "sink"), "in");
    if (is(plan.function, "external") || is(plan.function, "confluent") || is(plan.function, "collision"))
        dohs_couple(source, "out", suspects, "in");
}

DOHS_MODEL("bugs", build);
