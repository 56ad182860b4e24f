/* An M/M/1 queue whose mean service takes one unit of time, so that the mean wait is load / (1 - load). */
#include <dohs/model.h>

static double next_job(dohs_ctx *ctx, void *state)
{
    (void)state;
    return dohs_exponential(ctx, 1 / *(const double *)dohs_config(ctx));
}

static void send_job(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_send(ctx, 0, NULL, 0);
}

/* The state is the time at which the server will have done the jobs so far. */
static double arrive(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed, (void)bag;
    double *free_at = state, now = dohs_now(ctx);
    for (size_t i = 0; i < count; i++) {
        double start = fmax(*free_at, now);
        dohs_observe(ctx, "wait", start - now);
        *free_at = start + dohs_exponential(ctx, 1);
    }
    return DOHS_NEVER;
}

static void build(dohs_component *root)
{
    double load = dohs_param_real(root, "load", 0.5, "jobs per unit of time");
    dohs_atomic source = {.outputs = "job",
                          .config_size = sizeof load,
                          .init = next_job,
                          .output = send_job,
                          .internal = next_job};
    dohs_atomic server = {.inputs = "job", .state_size = sizeof(double), .external = arrive};
    dohs_component *from = dohs_add_atomic(root, &source, &load, "source");
    dohs_couple(from, "job", dohs_add_atomic(root, &server, NULL, "server"), "job");
}

DOHS_MODEL("mm1", build);
