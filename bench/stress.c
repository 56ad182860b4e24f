/* Loads that a kernel tuned on PHOLD might handle badly. Every case is made of tickers, which fire a fixed
 * number of times and send a message each time, so a case's own work is linear in `size` and `events`. */
#include "../models/support.h"

#include <dohs/model.h>
#include <string.h>

typedef enum { PACE_EXPONENTIAL, PACE_WHOLE, PACE_SPREAD, PACE_HALF_TIED } Pace;

typedef struct {
    int64_t events;
    size_t words;       /* of fixed state after the Ticker; each tick changes one */
    size_t block_words; /* the same, in a block */
    double tick_work, input_work;
    Pace pace;
    int logs;
} Config;

typedef struct {
    uint64_t ticks, received;
    size_t receiver;
    dohs_ref block;
    uint64_t words[];
} Ticker;

static double draw_advance(dohs_ctx *ctx, Pace pace, uint64_t ticks)
{
    switch (pace) {
    case PACE_WHOLE:
        return 1;
    case PACE_SPREAD:
        return exp(M_LN10 * (12 * dohs_uniform(ctx) - 6));
    case PACE_HALF_TIED: /* binary fractions add exactly, so every other tick is at a whole time */
        return ticks % 2 ? 1 - fmod(dohs_now(ctx), 1) : (double)(1 + dohs_below(ctx, 0xFFFFF)) * 0x1p-20;
    default:
        return dohs_exponential(ctx, 1);
    }
}

/* Nine messages in ten go to the next neighbour, and the rest anywhere. */
static double plan_tick(dohs_ctx *ctx, const Config *config, Ticker *ticker)
{
    size_t fanout = dohs_fanout(ctx, 0);
    if (fanout > 1)
        ticker->receiver = dohs_below(ctx, 10) ? (dohs_index(ctx) + 1) % fanout : dohs_below(ctx, fanout);
    bool done = ticker->ticks == (uint64_t)config->events;
    return done ? DOHS_NEVER : draw_advance(ctx, config->pace, ticker->ticks);
}

static double start(dohs_ctx *ctx, void *state)
{
    const Config *config = dohs_config(ctx);
    Ticker *ticker = state;
    if (config->block_words)
        ticker->block = dohs_alloc(ctx, config->block_words * sizeof(uint64_t));
    return plan_tick(ctx, config, ticker);
}

static void emit(dohs_ctx *ctx, const void *state)
{
    const Ticker *ticker = state;
    if (dohs_fanout(ctx, 0) > 0)
        dohs_send_to(ctx, 0, ticker->receiver, 0, &ticker->ticks, sizeof ticker->ticks);
}

static double tick(dohs_ctx *ctx, void *state)
{
    const Config *config = dohs_config(ctx);
    Ticker *ticker = state;
    busy_work(config->tick_work);
    uint64_t ticks = ++ticker->ticks;
    if (config->words)
        ticker->words[ticks % config->words] = ticks;
    if (config->block_words) {
        size_t offset = ticks % config->block_words * sizeof ticks;
        memcpy(dohs_write(ctx, ticker->block, offset, sizeof ticks), &ticks, sizeof ticks);
    }
    if (config->logs)
        dohs_log(ctx, "tick %" PRIu64, ticks);
    return plan_tick(ctx, config, ticker);
}

static double receive(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed, (void)bag;
    const Config *config = dohs_config(ctx);
    Ticker *ticker = state;
    busy_work(config->input_work);
    ticker->received += count;
    return DOHS_KEEP;
}

static void finish(dohs_ctx *ctx, const void *state)
{
    const Ticker *ticker = state;
    dohs_observe(ctx, "received", (double)ticker->received);
}

static const dohs_atomic ticker_type = {
    .name = "ticker",
    .inputs = "in",
    .outputs = "out",
    .state_size = sizeof(Ticker),
    .config_size = sizeof(Config),
    .init = start,
    .output = emit,
    .internal = tick,
    .external = receive,
    .finish = finish,
};

/* ---- Cases ---- */

enum { FEW = 64 };

static void add_mesh(dohs_component *root, const dohs_atomic *type, const Config *config, size_t count)
{
    dohs_component *all = dohs_add_array(root, type, config, count, "ticker");
    dohs_couple(all, "out", all, "in");
}

static void build_ties(dohs_component *root, Config config, size_t size)
{
    config.pace = PACE_WHOLE;
    add_mesh(root, &ticker_type, &config, size);
}

static void build_spread(dohs_component *root, Config config, size_t size)
{
    config.pace = PACE_SPREAD;
    add_mesh(root, &ticker_type, &config, size);
}

static void add_funnel(dohs_component *root, Config config, size_t sources)
{
    dohs_component *source = dohs_add_array(root, &ticker_type, &config, sources, "source");
    config.events = 0;
    dohs_couple(source, "out", dohs_add_atomic(root, &ticker_type, &config, "sink"), "in");
}

static void build_fan_in(dohs_component *root, Config config, size_t size)
{
    config.pace = PACE_HALF_TIED;
    add_funnel(root, config, size);
}

static void build_flood(dohs_component *root, Config config, size_t size)
{
    config.input_work = 0.5;
    add_funnel(root, config, size);
}

/* Each level's ticker feeds the next one down, and the innermost feeds the outermost through every level. */
static void build_deep(dohs_component *root, Config config, size_t size)
{
    dohs_component *level = root;
    dohs_component *ticker = dohs_add_atomic(root, &ticker_type, &config, "ticker");
    for (size_t depth = 1; depth <= size; depth++) {
        dohs_component *inner = dohs_add_coupled(level, "in", "out", "level");
        dohs_couple(ticker, "out", inner, "in");
        dohs_couple(inner, "out", depth == 1 ? ticker : level, depth == 1 ? "in" : "out");
        ticker = dohs_add_atomic(inner, &ticker_type, &config, "ticker");
        dohs_couple(inner, "in", ticker, "in");
        level = inner;
    }
    dohs_couple(ticker, "out", level, "out");
}

static void build_state(dohs_component *root, Config config, size_t size)
{
    config.words = size / sizeof(uint64_t);
    dohs_atomic large_type = ticker_type;
    large_type.state_size += size;
    add_mesh(root, &large_type, &config, FEW);
}

static void build_block(dohs_component *root, Config config, size_t size)
{
    config.block_words = (size + sizeof(uint64_t) - 1) / sizeof(uint64_t);
    dohs_add_array(root, &ticker_type, &config, 4, "ticker");
}

static void build_chatter(dohs_component *root, Config config, size_t size)
{
    config.logs = 1;
    add_mesh(root, &ticker_type, &config, size);
}

/* A ring in which runs of `stripe` tickers are slow and fast in turn. */
static void add_stripes(dohs_component *root, Config config, size_t size, size_t stripe)
{
    dohs_component *first = NULL;
    dohs_component *last = NULL;
    for (size_t i = 0; i < size; i++) {
        config.tick_work = config.input_work =
            i / stripe % 2 ? 0.1 : 1.5; /* the kernel's time adds to both */
        dohs_component *ticker = dohs_add_atomic(root, &ticker_type, &config, "ticker%zu", i);
        if (last)
            dohs_couple(last, "out", ticker, "in");
        else
            first = ticker;
        last = ticker;
    }
    dohs_couple(last, "out", first, "in");
}

static void build_slow_half(dohs_component *root, Config config, size_t size)
{
    add_stripes(root, config, size, (size + 1) / 2);
}

static void build_slow_even(dohs_component *root, Config config, size_t size)
{
    add_stripes(root, config, size, 1);
}

static const struct {
    const char *name;
    void (*build)(dohs_component *root, Config config, size_t size);
} cases[] = {
    {"ties", build_ties},           /* `size` tickers that all fire at the same times */
    {"spread", build_spread},       /* `size` tickers with advances from 1e-6 to 1e6 */
    {"fan-in", build_fan_in},       /* `size` senders to one receiver, singly and in one bag by turns */
    {"deep", build_deep},           /* `size` levels */
    {"state", build_state},         /* `size` bytes of fixed state, of which a tick changes few */
    {"slow-half", build_slow_half}, /* one of two nodes is ten times as slow, if the ring is cut in halves */
    {"slow-even", build_slow_even}, /* the same, if it is scattered */
    {"block", build_block},         /* 8-byte writes that walk through blocks of `size` bytes */
    {"flood", build_flood},         /* `size` fast sources feed a slow sink */
    {"chatter", build_chatter},     /* `size` tickers log every tick */
};

static void build(dohs_component *root)
{
    const char *name =
        dohs_param_text(root, "case", "ties",
                        "ties, spread, fan-in, deep, state, slow-half, slow-even, block, flood or chatter");
    int64_t size = dohs_param_int_within(root, "size", 1000, 1, MAX_MODEL_SIZE,
                                         "tickers; levels for deep; bytes for state and block");
    Config config = {
        .events = dohs_param_int_within(root, "events", 100, 0, INT64_MAX, "times that each ticker fires")};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        if (strcmp(cases[i].name, name) == 0) {
            cases[i].build(root, config, (size_t)size);
            return;
        }
    }
    dohs_refuse(root, "there is no case '%s'; --help lists them", name);
}

DOHS_MODEL("stress", build);
