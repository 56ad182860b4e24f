/* PHOLD against the public interface, in both styles. One job starts at each process; a job waits
 * lookahead + Exp(mean), then moves to a uniformly chosen process with probability remote, else stays.
 *   style=send  the wait is a delayed send: the work that ROSS and ROOT-Sim do
 *   style=hold  the job waits in its holder's state and leaves as a DEVS output: the work that adevs does
 * A hop is one move of one job; a run to time T makes about processes * T / (lookahead + mean) of them. */
#include <dohs/model.h>
#include <string.h>

typedef struct {
    double remote, lookahead, mean;
} Config;

enum { CAPACITY = 20 };

typedef struct {
    size_t receiver; /* where the next job to leave goes */
    size_t count;
    double leaves[CAPACITY]; /* latest first */
} Holder;

static size_t draw_receiver(dohs_ctx *ctx, const Config *config)
{
    return dohs_uniform(ctx) < config->remote ? dohs_below(ctx, dohs_fanout(ctx, 0)) : dohs_index(ctx);
}

static double draw_wait(dohs_ctx *ctx, const Config *config)
{
    return config->lookahead + dohs_exponential(ctx, config->mean);
}

static double send_job(dohs_ctx *ctx, void *state)
{
    (void)state;
    const Config *config = dohs_config(ctx);
    size_t receiver = draw_receiver(ctx, config);
    dohs_send_to(ctx, 0, receiver, draw_wait(ctx, config), NULL, 0);
    return DOHS_NEVER;
}

static double forward(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed, (void)bag;
    while (count--)
        send_job(ctx, state);
    return DOHS_KEEP;
}

static double next_departure(dohs_ctx *ctx, const Holder *holder)
{
    return holder->count ? fmax(0, holder->leaves[holder->count - 1] - dohs_now(ctx)) : DOHS_NEVER;
}

static void hold_job(dohs_ctx *ctx, Holder *holder)
{
    if (holder->count == CAPACITY)
        dohs_fail(ctx, "more than %d jobs at one process", CAPACITY);
    double leaves = dohs_now(ctx) + draw_wait(ctx, dohs_config(ctx));
    size_t at = holder->count++;
    for (; at > 0 && holder->leaves[at - 1] < leaves; at--)
        holder->leaves[at] = holder->leaves[at - 1];
    holder->leaves[at] = leaves;
}

static double start(dohs_ctx *ctx, void *state)
{
    Holder *holder = state;
    holder->receiver = draw_receiver(ctx, dohs_config(ctx));
    hold_job(ctx, holder);
    return next_departure(ctx, holder);
}

static void release(dohs_ctx *ctx, const void *state)
{
    const Holder *holder = state;
    if (holder->receiver != dohs_index(ctx))
        dohs_send_to(ctx, 0, holder->receiver, 0, NULL, 0);
}

static double released(dohs_ctx *ctx, void *state)
{
    Holder *holder = state;
    holder->count--;
    if (holder->receiver == dohs_index(ctx))
        hold_job(ctx, holder);
    holder->receiver = draw_receiver(ctx, dohs_config(ctx));
    return next_departure(ctx, holder);
}

static double accept(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed, (void)bag;
    while (count--)
        hold_job(ctx, state);
    return next_departure(ctx, state);
}

static const dohs_atomic sender = {.name = "sender",
                                   .inputs = "in",
                                   .outputs = "out",
                                   .config_size = sizeof(Config),
                                   .init = send_job,
                                   .external = forward};
static const dohs_atomic holder = {.name = "holder",
                                   .inputs = "in",
                                   .outputs = "out",
                                   .state_size = sizeof(Holder),
                                   .config_size = sizeof(Config),
                                   .init = start,
                                   .output = release,
                                   .internal = released,
                                   .external = accept};

static void build(dohs_component *root)
{
    Config config;
    config.remote = dohs_param_real(root, "remote", 0.1, "probability that a job picks a random process");
    config.lookahead = dohs_param_real(root, "lookahead", 0.1, "shortest wait");
    config.mean = dohs_param_real(root, "mean", 0.9, "mean of the rest of the wait");
    size_t count = (size_t)dohs_param_int(root, "processes", 1024, "number of processes");
    int holds = strcmp(dohs_param_text(root, "style", "send", "send or hold"), "hold") == 0;
    dohs_component *all = dohs_add_array(root, holds ? &holder : &sender, &config, count, "process");
    dohs_couple(all, "out", all, "in");
}

DOHS_MODEL("phold", build);
