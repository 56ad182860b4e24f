#include <dohs/model.h>

/* A source sends a job at random intervals. */
static double next_job(dohs_ctx *ctx, void *state)
{
    (void)state;
    return dohs_exponential(ctx, 1.25);
}

static void send_job(dohs_ctx *ctx, const void *state)
{
    (void)state;
    double born = dohs_now(ctx);
    dohs_send(ctx, 0, &born, sizeof born);
}

/* A server takes one unit of time over each. Its state is the queue, with the job in service first. */
static double arrive(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    dohs_fifo *jobs = state;
    bool was_idle = jobs->count == 0;
    for (size_t i = 0; i < count; i++)
        dohs_fifo_push(ctx, jobs, DOHS_PAYLOAD(ctx, &bag[i], double), sizeof(double));
    return was_idle ? 1 : DOHS_KEEP;
}

static double depart(dohs_ctx *ctx, void *state)
{
    dohs_fifo *jobs = state;
    double born;
    dohs_fifo_pop(ctx, jobs, &born, sizeof born);
    dohs_observe(ctx, "stay", dohs_now(ctx) - born);
    return jobs->count ? 1 : DOHS_NEVER;
}

static void build(dohs_component *root)
{
    dohs_atomic source = {.outputs = "job", .init = next_job, .output = send_job, .internal = next_job};
    dohs_atomic server = {
        .inputs = "job", .state_size = sizeof(dohs_fifo), .external = arrive, .internal = depart};
    dohs_component *from = dohs_add_atomic(root, &source, NULL, "source");
    dohs_component *to = dohs_add_atomic(root, &server, NULL, "server");
    dohs_couple(from, "job", to, "job");
}

DOHS_MODEL("queue", build);
