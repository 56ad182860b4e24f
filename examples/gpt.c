/* The generator, processor and transducer of Nutaro and Sarjoughian. It runs whole, or with part=NAME as one
 * of three federates, whose root has that part's ports. A job is the time at which it was made. */
#include <dohs/model.h>
#include <string.h>

struct pace {
    double mean;
    bool is_random;
    int64_t jobs;
};

static double draw(dohs_ctx *ctx)
{
    const struct pace *pace = dohs_config(ctx);
    return pace->is_random ? dohs_exponential(ctx, pace->mean) : pace->mean;
}

static double plan_job(dohs_ctx *ctx, void *state)
{
    const struct pace *pace = dohs_config(ctx);
    int64_t *planned = state;
    return ++*planned > pace->jobs ? DOHS_NEVER : draw(ctx);
}

static void make_job(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_send(ctx, 0, &(double){dohs_now(ctx)}, sizeof(double));
}

static double queue_jobs(dohs_ctx *ctx, void *jobs, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    bool is_busy = dohs_fifo_peek(ctx, jobs, 0);
    while (count--)
        dohs_fifo_push(ctx, jobs, DOHS_PAYLOAD(ctx, bag++, double), sizeof(double));
    return is_busy ? DOHS_KEEP : draw(ctx);
}

static void hand_over(dohs_ctx *ctx, const void *jobs)
{
    dohs_send(ctx, 0, dohs_fifo_peek(ctx, jobs, 0), sizeof(double));
}

static double take_next(dohs_ctx *ctx, void *jobs)
{
    dohs_fifo_pop(ctx, jobs, NULL, sizeof(double));
    return dohs_fifo_peek(ctx, jobs, 0) ? draw(ctx) : DOHS_NEVER;
}

struct ledger {
    long made, done;
    double last_done;
};

static double record(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    struct ledger *ledger = state;
    for (const dohs_message *job = bag; job < bag + count; job++) {
        if (job->port == 0) {
            ledger->made++;
            continue;
        }
        ledger->last_done = dohs_now(ctx);
        dohs_observe(ctx, "turnaround", dohs_now(ctx) - *DOHS_PAYLOAD(ctx, job, double));
        dohs_log(ctx, "%ld of %ld done", ++ledger->done, ledger->made);
    }
    return DOHS_NEVER;
}

static void sum_up(dohs_ctx *ctx, const void *state)
{
    const struct ledger *ledger = state;
    if (ledger->done)
        dohs_log(ctx, "throughput %.9g", (double)ledger->done / ledger->last_done);
}

enum { GENERATOR, PROCESSOR, TRANSDUCER, PARTS };

static const dohs_atomic types[PARTS] = {
    {.name = "generator",
     .outputs = "job",
     .state_size = sizeof(int64_t),
     .config_size = sizeof(struct pace),
     .init = plan_job,
     .output = make_job,
     .internal = plan_job},
    {.name = "processor",
     .inputs = "job",
     .outputs = "done",
     .state_size = sizeof(dohs_fifo),
     .config_size = sizeof(struct pace),
     .external = queue_jobs,
     .output = hand_over,
     .internal = take_next},
    {.name = "transducer",
     .inputs = "job done",
     .state_size = sizeof(struct ledger),
     .external = record,
     .finish = sum_up},
};

static const struct {
    int from, to;
    const char *port;
} couplings[] = {
    {GENERATOR, PROCESSOR, "job"}, {GENERATOR, TRANSDUCER, "job"}, {PROCESSOR, TRANSDUCER, "done"}};

static void build_federate(dohs_component *root, int part, const struct pace *pace)
{
    const dohs_atomic *type = &types[part];
    dohs_component *only = dohs_add_atomic(root, type, pace, "%s", type->name);
    dohs_set_root_ports(root, type->inputs, type->outputs);
    if (type->outputs)
        dohs_couple(only, type->outputs, root, type->outputs);
    for (size_t i = 0; i < sizeof couplings / sizeof *couplings; i++)
        if (couplings[i].to == part)
            dohs_couple(root, couplings[i].port, only, couplings[i].port);
}

static void build_whole(dohs_component *root, const struct pace *paces)
{
    dohs_component *parts[PARTS];
    for (int i = 0; i < PARTS; i++)
        parts[i] = dohs_add_atomic(root, &types[i], &paces[i], "%s", types[i].name);
    for (size_t i = 0; i < sizeof couplings / sizeof *couplings; i++)
        dohs_couple(parts[couplings[i].from], couplings[i].port, parts[couplings[i].to], couplings[i].port);
}

static void build(dohs_component *root)
{
    const char *name = dohs_param_text(root, "part", "all", "all, generator, processor or transducer");
    int64_t jobs = dohs_param_int(root, "jobs", 5, "how many are made");
    bool is_random = dohs_param_int(root, "random", 0, "1 for exponential times");
    struct pace paces[PARTS] = {{dohs_param_real(root, "T", 2, "time between jobs"), is_random, jobs}};
    paces[PROCESSOR] = (struct pace){dohs_param_real(root, "P", 3, "time to process one"), is_random, 0};
    int part = 0;
    while (part < PARTS && strcmp(name, types[part].name) != 0)
        part++;
    if (!(paces[GENERATOR].mean > 0 && paces[PROCESSOR].mean > 0))
        dohs_refuse(root, "T and P must be more than 0");
    else if (part < PARTS)
        build_federate(root, part, &paces[part]);
    else if (strcmp(name, "all") == 0)
        build_whole(root, paces);
    else
        dohs_refuse(root, "part must be all, generator, processor or transducer, not '%s'", name);
}

DOHS_MODEL("gpt", build);
