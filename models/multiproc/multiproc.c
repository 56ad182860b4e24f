/* The multiprocessor of Nutaro and Sarjoughian, "Synthesizing Distributed Simulations Using Multiple
 * Simulation Protocols". A generator makes jobs, a load balancer hands each to the processor that has fewest,
 * and the processors serve theirs round robin. A transducer watches for a while, and then stops the
 * generator. */
#include "../support.h"

#include <dohs/model.h>

typedef struct {
    double interval, longest_gap, longest_job, slice, work;
} Config;

typedef struct {
    double processing_time, created;
    uint64_t id, processor;
} Job;

static void work(const dohs_ctx *ctx)
{
    busy_work(((const Config *)dohs_config(ctx))->work);
}

static double time_until(const dohs_ctx *ctx, double time)
{
    double wait = time - dohs_now(ctx);
    return wait > 0 ? wait : 0;
}

/* ---- The generator. Its state is the next job, since output may not draw. ---- */

static double prepare_job(dohs_ctx *ctx, void *state)
{
    const Config *config = dohs_config(ctx);
    Job *job = state;
    work(ctx);
    double gap = config->longest_gap * dohs_uniform(ctx);
    job->processing_time = config->longest_job * dohs_uniform(ctx);
    job->created = dohs_now(ctx) + gap;
    job->id++;
    return gap;
}

static void send_job(dohs_ctx *ctx, const void *state)
{
    dohs_send(ctx, 0, state, sizeof(Job));
}

static double stop_generating(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag,
                              size_t count)
{
    (void)ctx, (void)elapsed, (void)bag, (void)count;
    return ((Job *)state)->created = DOHS_NEVER;
}

static double until_next_job(const dohs_ctx *ctx, const void *state)
{
    return time_until(ctx, ((const Job *)state)->created);
}

static const dohs_atomic generator_type = {
    .name = "generator",
    .inputs = "stop",
    .outputs = "out",
    .state_size = sizeof(Job),
    .config_size = sizeof(Config),
    .init = prepare_job,
    .output = send_job,
    .internal = prepare_job,
    .external = stop_generating,
    .lookahead = until_next_job,
    .traits = DOHS_NEVER_STOPS,
};

/* ---- The load balancer takes no time, so it has no lookahead ---- */

enum { BALANCER_IN, BALANCER_LOAD };

typedef struct {
    dohs_ref loads; /* a uint64_t for each processor: the jobs that it has */
} Balancer;

static double start_balancer(dohs_ctx *ctx, void *state)
{
    ((Balancer *)state)->loads = dohs_alloc(ctx, dohs_fanout(ctx, 0) * sizeof(uint64_t));
    return DOHS_NEVER;
}

static uint64_t *load_of(dohs_ctx *ctx, const Balancer *balancer, uint64_t processor)
{
    return dohs_write(ctx, balancer->loads, processor * sizeof(uint64_t), sizeof(uint64_t));
}

static void assign(dohs_ctx *ctx, const Balancer *balancer, Job job)
{
    const uint64_t *loads = dohs_read(ctx, balancer->loads);
    job.processor = 0;
    for (size_t i = 1, processors = dohs_fanout(ctx, 0); i < processors; i++)
        if (loads[i] < loads[job.processor])
            job.processor = i;
    ++*load_of(ctx, balancer, job.processor);
    dohs_send_to(ctx, 0, job.processor, 0, &job, sizeof job);
}

static double balance(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    work(ctx);
    for (size_t i = 0; i < count; i++) {
        const Job *job = DOHS_PAYLOAD(ctx, &bag[i], Job);
        if (bag[i].port == BALANCER_IN)
            assign(ctx, state, *job);
        else
            --*load_of(ctx, state, job->processor);
    }
    return DOHS_KEEP;
}

static const dohs_atomic balancer_type = {
    .name = "load balancer",
    .inputs = "in load",
    .outputs = "out",
    .state_size = sizeof(Balancer),
    .config_size = sizeof(Config),
    .init = start_balancer,
    .external = balance,
    .traits = DOHS_NEVER_STOPS,
};

/* ---- The transducer ---- */

enum { TRANSDUCER_ARRIVE, TRANSDUCER_SOLVED };

typedef struct {
    uint64_t arrived, solved;
    double ends; /* the observation; DOHS_NEVER once it has */
} Transducer;

static double start_observing(dohs_ctx *ctx, void *state)
{
    return ((Transducer *)state)->ends = ((const Config *)dohs_config(ctx))->interval;
}

static double observe(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    Transducer *transducer = state;
    work(ctx);
    for (size_t i = 0; i < count && transducer->ends != DOHS_NEVER; i++) {
        if (bag[i].port == TRANSDUCER_ARRIVE) {
            transducer->arrived++;
        } else {
            transducer->solved++;
            dohs_observe(ctx, "turnaround", dohs_now(ctx) - DOHS_PAYLOAD(ctx, &bag[i], Job)->created);
        }
    }
    return DOHS_KEEP;
}

static void send_stop(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_send(ctx, 0, NULL, 0);
}

static double stop_observing(dohs_ctx *ctx, void *state)
{
    Transducer *transducer = state;
    dohs_log(ctx, "%" PRIu64 " jobs arrived, and %" PRIu64 " were solved", transducer->arrived,
             transducer->solved);
    dohs_observe(ctx, "throughput", (double)transducer->solved / transducer->ends);
    return transducer->ends = DOHS_NEVER;
}

static double until_stop(const dohs_ctx *ctx, const void *state)
{
    return time_until(ctx, ((const Transducer *)state)->ends);
}

static const dohs_atomic transducer_type = {
    .name = "transducer",
    .inputs = "arrive solved",
    .outputs = "stop",
    .state_size = sizeof(Transducer),
    .config_size = sizeof(Config),
    .init = start_observing,
    .output = send_stop,
    .internal = stop_observing,
    .external = observe,
    .lookahead = until_stop,
    .traits = DOHS_NEVER_STOPS,
};

/* ---- A processor makes one transition for each time slice ---- */

typedef struct {
    Job job;
    uint64_t whole_slices; /* that it still needs before its last one */
    double last_slice;
} Task;

typedef struct {
    dohs_fifo tasks;   /* the first is running */
    double began;      /* the present slice */
    double first_done; /* no job is done before this time; arrivals only put it off */
    double busy;
} Processor;

/* The clock gets there by one addition for each slice, and every one of them may round down. */
static double earliest_end(double start, double slices, double slice, double rest)
{
    return (start + slices * slice + rest) * (1 - (slices + 4) * DBL_EPSILON);
}

/* The job that needs the fewest turns is done first, and until then every turn is a whole slice. */
static void foresee(const dohs_ctx *ctx, Processor *processor)
{
    const Task *first = NULL;
    size_t place = 0, count = processor->tasks.count;
    for (size_t i = 0; i < count; i++) {
        const Task *task = dohs_fifo_peek(ctx, &processor->tasks, i);
        if (!first || task->whole_slices < first->whole_slices) {
            first = task;
            place = i;
        }
    }
    const Config *config = dohs_config(ctx);
    processor->first_done =
        first ? earliest_end(processor->began, (double)first->whole_slices * (double)count + (double)place,
                             config->slice, first->last_slice)
              : DOHS_NEVER;
}

static double begin_slice(const dohs_ctx *ctx, Processor *processor)
{
    const Task *task = dohs_fifo_peek(ctx, &processor->tasks, 0);
    processor->began = dohs_now(ctx);
    if (!task)
        return DOHS_NEVER;
    return task->whole_slices ? ((const Config *)dohs_config(ctx))->slice : task->last_slice;
}

static double take_jobs(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    (void)elapsed;
    const Config *config = dohs_config(ctx);
    Processor *processor = state;
    bool was_idle = processor->tasks.count == 0;
    work(ctx);
    for (size_t i = 0; i < count; i++) {
        Task task = {.job = *DOHS_PAYLOAD(ctx, &bag[i], Job)};
        task.whole_slices = (uint64_t)(task.job.processing_time / config->slice);
        double rest = task.job.processing_time - (double)task.whole_slices * config->slice;
        task.last_slice = rest > 0 ? rest : 0;
        dohs_fifo_push(ctx, &processor->tasks, &task, sizeof task);
    }
    double advance = was_idle ? begin_slice(ctx, processor) : DOHS_KEEP;
    foresee(ctx, processor);
    return advance;
}

static void send_if_done(dohs_ctx *ctx, const void *state)
{
    const Task *task = dohs_fifo_peek(ctx, &((const Processor *)state)->tasks, 0);
    if (!task->whole_slices)
        dohs_send(ctx, 0, &task->job, sizeof task->job);
}

static double end_slice(dohs_ctx *ctx, void *state)
{
    Processor *processor = state;
    work(ctx);
    processor->busy += dohs_now(ctx) - processor->began;
    Task task;
    dohs_fifo_pop(ctx, &processor->tasks, &task, sizeof task);
    bool is_done = !task.whole_slices--;
    if (!is_done)
        dohs_fifo_push(ctx, &processor->tasks, &task, sizeof task);
    double advance = begin_slice(ctx, processor);
    if (is_done)
        foresee(ctx, processor);
    return advance;
}

/* The paper's lookahead, made exact. It does not hold against a shorter job that is yet to arrive. */
static double until_first_done(const dohs_ctx *ctx, const void *state)
{
    const Processor *processor = state;
    return processor->tasks.count ? time_until(ctx, processor->first_done) : DOHS_NEVER;
}

/* A job that arrives may need no time at all, but it waits for one turn of each that is there. */
static double until_any_done(const dohs_ctx *ctx, const void *state)
{
    const Config *config = dohs_config(ctx);
    const Processor *processor = state;
    double round_ends = earliest_end(processor->began, processor->tasks.count, config->slice, 0);
    return time_until(ctx, round_ends < processor->first_done ? round_ends : processor->first_done);
}

static void observe_busy(dohs_ctx *ctx, const void *state)
{
    dohs_observe(ctx, "busy", ((const Processor *)state)->busy);
}

static const dohs_atomic processor_type = {
    .name = "processor",
    .inputs = "in",
    .outputs = "out",
    .state_size = sizeof(Processor),
    .config_size = sizeof(Config),
    .output = send_if_done,
    .internal = end_slice,
    .external = take_jobs,
    .finish = observe_busy,
    .lookahead = until_any_done,
    .silence = until_first_done,
    .traits = DOHS_NEVER_STOPS,
};

/* ---- Structure ---- */

#define SHORTEST 1e-6 /* with LONGEST, it keeps a job's number of slices exact in a double */
#define LONGEST 1e9

static void build(dohs_component *root)
{
    Config config;
    config.interval = dohs_param_real_within(root, "interval", 500, SHORTEST, LONGEST,
                                             "observation interval, after which no job is made");
    int64_t count =
        dohs_param_int_within(root, "processors", 8, 1, MAX_MODEL_SIZE - 3, "number of processors");
    config.longest_gap = dohs_param_real_within(root, "longest_gap", 10, SHORTEST, LONGEST,
                                                "jobs come at uniform gaps of up to this");
    config.longest_job =
        dohs_param_real_within(root, "longest_job", 40, 0, LONGEST, "jobs need a uniform time of up to this");
    config.slice = dohs_param_real_within(root, "slice", 0.01, SHORTEST, LONGEST,
                                          "time that a job runs for in its turn");
    config.work =
        dohs_param_real_within(root, "work", 0, 0, MAX_WORK, "microseconds of busy work per transition");

    dohs_component *generator = dohs_add_atomic(root, &generator_type, &config, "genr");
    dohs_component *balancer = dohs_add_atomic(root, &balancer_type, &config, "lb");
    dohs_component *transducer = dohs_add_atomic(root, &transducer_type, &config, "transd");
    dohs_component *processors = dohs_add_array(root, &processor_type, &config, (size_t)count, "proc");
    dohs_couple(generator, "out", balancer, "in");
    dohs_couple(generator, "out", transducer, "arrive");
    dohs_couple(balancer, "out", processors, "in");
    dohs_couple(processors, "out", balancer, "load");
    dohs_couple(processors, "out", transducer, "solved");
    dohs_couple(transducer, "stop", generator, "stop");
}

DOHS_MODEL("multiproc", build);
