/* Legal models at the edges: two atomic models, a and b, coupled both ways, that play the scene chosen. */
#include <dohs/model.h>
#include <string.h>
#include <time.h>

typedef struct {
    uint64_t fired, received;
} Player;

typedef struct {
    bool leads; /* a does, b does not */
    uint64_t count;
    size_t scene;
} Role;

static const Role *role(const dohs_ctx *ctx)
{
    return dohs_config(ctx);
}

/* A scene is the internal transition. Both players first run it at time 1. */

/* count steps in one instant, each with a message */
static double chain(dohs_ctx *ctx, const Player *player)
{
    if (!role(ctx)->leads)
        return DOHS_NEVER;
    dohs_send(ctx, 0, NULL, 0);
    return player->fired < role(ctx)->count ? 0 : DOHS_NEVER;
}

static unsigned char pattern(size_t position)
{
    return (unsigned char)(position % 251);
}

/* One message of count bytes. A send may fail and not return, so they are in a block rather than malloc's. */
static double message(dohs_ctx *ctx, const Player *player)
{
    (void)player;
    if (!role(ctx)->leads)
        return DOHS_NEVER;
    size_t size = role(ctx)->count;
    dohs_ref block = dohs_alloc(ctx, size + 1);
    unsigned char *bytes = dohs_write(ctx, block, 0, size);
    for (size_t i = 0; i < size; i++)
        bytes[i] = pattern(i);
    dohs_send_after(ctx, 0, 1, bytes, size);
    dohs_free(ctx, block);
    return DOHS_NEVER;
}

/* An advance and a delay too small to change the time */
static double tiny(dohs_ctx *ctx, const Player *player)
{
    dohs_log(ctx, "fired after %d", (int)player->received);
    if (role(ctx)->leads)
        dohs_send_after(ctx, 0, 1e-30, NULL, 0);
    return player->fired < 3 ? 1e-30 : DOHS_NEVER;
}

/* Periods of 2^-30 and 2^30 */
static double periods(dohs_ctx *ctx, const Player *player)
{
    dohs_send(ctx, 0, NULL, 0);
    if (player->fired == role(ctx)->count)
        return DOHS_NEVER;
    return role(ctx)->leads ? 0x1p-30 : 0x1p30;
}

/* Never ends; a logs its first count transitions */
static double endless(dohs_ctx *ctx, const Player *player)
{
    if (role(ctx)->leads && player->fired <= role(ctx)->count)
        dohs_log(ctx, "line %llu", (unsigned long long)player->fired);
    return 1;
}

/* Never ends; each of a's transitions takes 10 ms, and logs */
static double slow(dohs_ctx *ctx, const Player *player)
{
    if (!role(ctx)->leads)
        return DOHS_NEVER;
    nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
    dohs_log(ctx, "line %llu", (unsigned long long)player->fired);
    return 1;
}

/* Text, times and figures that are awkward to write out */
static double awkward(dohs_ctx *ctx, const Player *player)
{
    if (!role(ctx)->leads || player->fired > 1) {
        dohs_log(ctx, "%s", "");
        return DOHS_NEVER;
    }
    dohs_log(ctx, "one newline\n");
    dohs_log(ctx, "two\n9\tb\tforged\r\n\n");
    dohs_log(ctx, "%s", "100%s \\ \xff");
    for (int value = 1; value <= 3; value++)
        dohs_observe(ctx, "dur\xc3\xa9\x65", value);
    dohs_observe(ctx, "latin\xe9", 0.25);
    dohs_observe(ctx, "huge", 1e140);
    dohs_observe(ctx, "huge", -1e140);
    return 0x1p-52;
}

static const struct {
    const char *name;
    double (*play)(dohs_ctx *, const Player *);
} SCENES[] = {{"chain", chain},     {"message", message}, {"tiny", tiny},      {"periods", periods},
              {"endless", endless}, {"slow", slow},       {"awkward", awkward}};

static double init(dohs_ctx *ctx, void *state)
{
    (void)ctx, (void)state;
    return 1;
}

static double internal(dohs_ctx *ctx, void *state)
{
    ((Player *)state)->fired++;
    return SCENES[role(ctx)->scene].play(ctx, state);
}

static double external(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    ((Player *)state)->received += count;
    if (SCENES[role(ctx)->scene].play != message)
        return DOHS_KEEP;
    size_t intact = 0;
    while (intact < bag->size && ((const unsigned char *)bag->data)[intact] == pattern(intact))
        intact++;
    dohs_log(ctx, "%zu of %zu bytes intact", intact, bag->size);
    return DOHS_KEEP;
}

static void finish(dohs_ctx *ctx, const void *state)
{
    const Player *player = state;
    dohs_log(ctx, "fired %llu, received %llu", (unsigned long long)player->fired,
             (unsigned long long)player->received);
}

static const dohs_atomic PLAYER = {.name = "player",
                                   .inputs = "in",
                                   .outputs = "out",
                                   .state_size = sizeof(Player),
                                   .config_size = sizeof(Role),
                                   .init = init,
                                   .internal = internal,
                                   .external = external,
                                   .finish = finish};

static void build(dohs_component *root)
{
    const char *scene =
        dohs_param_text(root, "scene", "empty", "what to play; any other name is an empty model");
    uint64_t count = (uint64_t)dohs_param_int(root, "count", 1, "the size of the scene");
    for (size_t i = 0; i < sizeof SCENES / sizeof *SCENES; i++) {
        if (strcmp(scene, SCENES[i].name) != 0)
            continue;
        dohs_component *a = dohs_add_atomic(root, &PLAYER, &(Role){true, count, i}, "a");
        dohs_component *b = dohs_add_atomic(root, &PLAYER, &(Role){false, count, i}, "b");
        dohs_couple(a, "out", b, "in");
        dohs_couple(b, "out", a, "in");
    }
}

DOHS_MODEL("extremes", build);
