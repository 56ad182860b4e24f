/* PHOLD, the usual benchmark of optimistic kernels. Jobs hop among processes for ever: each waits
 * lookahead + Exp(mean), then moves to a uniformly chosen process with probability remote, else stays.
 *   style=send  the wait is a delayed send, as in a logical-process kernel
 *   style=hold  the job waits in its holder's state and leaves as a DEVS output */
#include "../support.h"

#include <dohs/model.h>
#include <string.h>

typedef struct {
    int64_t jobs;
    double remote, lookahead, mean, work;
} Config;

static size_t draw_receiver(dohs_ctx *ctx, const Config *config)
{
    return dohs_uniform(ctx) < config->remote ? dohs_below(ctx, dohs_fanout(ctx, 0)) : dohs_index(ctx);
}

static double draw_wait(dohs_ctx *ctx, const Config *config)
{
    return config->lookahead + dohs_exponential(ctx, config->mean);
}

/* ---- style=send ---- */

typedef struct {
    uint64_t hops; /* that ended here */
} Sender;

static void send_job(dohs_ctx *ctx, const Config *config)
{
    size_t receiver = draw_receiver(ctx, config);
    dohs_send_to(ctx, 0, receiver, draw_wait(ctx, config), NULL, 0);
}

static double start_sender(dohs_ctx *ctx, void *state)
{
    (void)state;
    const Config *config = dohs_config(ctx);
    for (int64_t job = 0; job < config->jobs; job++)
        send_job(ctx, config);
    return DOHS_NEVER;
}

static double forward(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed, (void)bag;
    const Config *config = dohs_config(ctx);
    Sender *sender = state;
    sender->hops += count;
    for (size_t i = 0; i < count; i++) {
        busy_work(config->work);
        send_job(ctx, config);
    }
    return DOHS_KEEP;
}

static void finish_sender(dohs_ctx *ctx, const void *state)
{
    const Sender *sender = state;
    dohs_observe(ctx, "hops", (double)sender->hops);
}

static double shortest_wait(const void *config, int port)
{
    (void)port;
    return ((const Config *)config)->lookahead;
}

static const dohs_atomic sender_type = {
    .name = "sender",
    .inputs = "in",
    .outputs = "out",
    .state_size = sizeof(Sender),
    .config_size = sizeof(Config),
    .init = start_sender,
    .external = forward,
    .finish = finish_sender,
    .least_delay = shortest_wait,
    .traits = DOHS_NEVER_STOPS,
};

/* ---- style=hold ---- */

typedef struct {
    uint64_t hops;   /* that began here */
    size_t receiver; /* where the next job to leave goes: output may not draw */
    dohs_heap jobs;  /* by the time of leaving; a job carries nothing else */
} Holder;

static void hold_job(dohs_ctx *ctx, const Config *config, Holder *holder)
{
    dohs_heap_push(ctx, &holder->jobs, dohs_now(ctx) + draw_wait(ctx, config), NULL, 0);
}

static double until_departure(const dohs_ctx *ctx, const Holder *holder)
{
    double wait = dohs_heap_key(ctx, &holder->jobs) - dohs_now(ctx);
    return wait > 0 ? wait : 0;
}

static double start_holder(dohs_ctx *ctx, void *state)
{
    const Config *config = dohs_config(ctx);
    Holder *holder = state;
    holder->receiver = draw_receiver(ctx, config);
    for (int64_t job = 0; job < config->jobs; job++)
        hold_job(ctx, config, holder);
    return until_departure(ctx, holder);
}

static void release(dohs_ctx *ctx, const void *state)
{
    const Holder *holder = state;
    if (holder->receiver != dohs_index(ctx))
        dohs_send_to(ctx, 0, holder->receiver, 0, NULL, 0);
}

static double released(dohs_ctx *ctx, void *state)
{
    const Config *config = dohs_config(ctx);
    Holder *holder = state;
    busy_work(config->work);
    holder->hops++;
    dohs_heap_pop(ctx, &holder->jobs, NULL, 0);
    if (holder->receiver == dohs_index(ctx))
        hold_job(ctx, config, holder);
    holder->receiver = draw_receiver(ctx, config);
    return until_departure(ctx, holder);
}

static double receive(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed, (void)bag;
    for (size_t i = 0; i < count; i++)
        hold_job(ctx, dohs_config(ctx), state);
    return until_departure(ctx, state);
}

static void finish_holder(dohs_ctx *ctx, const void *state)
{
    const Holder *holder = state;
    dohs_observe(ctx, "hops", (double)holder->hops);
}

static const dohs_atomic holder_type = {
    .name = "holder",
    .inputs = "in",
    .outputs = "out",
    .state_size = sizeof(Holder),
    .config_size = sizeof(Config),
    .init = start_holder,
    .output = release,
    .internal = released,
    .external = receive,
    .finish = finish_holder,
    .traits = DOHS_NEVER_STOPS,
};

/* ---- Structure ---- */

enum { MAX_JOBS = 1000000 };

static const dohs_atomic *type_of_style(dohs_component *root, const char *style)
{
    if (strcmp(style, "send") == 0)
        return &sender_type;
    if (strcmp(style, "hold") == 0)
        return &holder_type;
    dohs_refuse(root, "style must be send or hold, not '%s'", style);
    return NULL;
}

static void build(dohs_component *root)
{
    Config config;
    int64_t processes =
        dohs_param_int_within(root, "processes", 1024, 1, MAX_MODEL_SIZE, "number of processes");
    config.jobs = dohs_param_int_within(root, "jobs", 1, 0, MAX_JOBS,
                                        "jobs that start at each process; they hop until --until");
    config.remote =
        dohs_param_real_within(root, "remote", 0.1, 0, 1, "probability that a job picks a random process");
    config.lookahead = dohs_param_real_within(root, "lookahead", 0.1, 0, MAX_DURATION, "shortest wait");
    config.mean = dohs_param_real_within(root, "mean", 0.9, 0, MAX_DURATION, "mean of the rest of the wait");
    config.work = dohs_param_real_within(root, "work", 0, 0, MAX_WORK, "microseconds of busy work per hop");
    const dohs_atomic *type = type_of_style(root, dohs_param_text(root, "style", "send", "send or hold"));
    if (!type)
        return;
    if (config.lookahead == 0 && config.mean == 0) {
        dohs_refuse(root, "lookahead and mean cannot both be 0: time would never advance");
        return;
    }
    dohs_component *all = dohs_add_array(root, type, &config, (size_t)processes, "process");
    dohs_couple(all, "out", all, "in");
}

DOHS_MODEL("phold", build);
