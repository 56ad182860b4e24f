#include "kernel/node.h"

#include "kernel/dohs_manager.h"
#include "kernel/global_control.h"
#include "kernel/grant.h"

#include <stdlib.h>

static void *allocate_apart(size_t size)
{
    size = (size + FALSE_SHARING - 1) / FALSE_SHARING * FALSE_SHARING;
    void *memory = aligned_alloc(FALSE_SHARING, size);
    return memory ? memset(memory, 0, size) : NULL;
}

struct node *node_create(const struct plan *plan, uint32_t id, struct transport *transport,
                         struct outcome *outcome)
{
    const struct controller_type *type = plan_controller(plan, id);
    struct node *node = allocate_apart(sizeof *node);
    struct controller *controller = allocate_apart(type->size);
    if (!node || !controller) {
        free(node);
        free(controller);
        return NULL;
    }
    struct pool *pool = &controller->shard.ctx.pool;
    node->plan = plan;
    node->type = type;
    node->controller = controller;
    node->transport = transport;
    node->id = id;
    node->burst = 1;
    node->scribe = (struct scribe){.plan = plan, .outcome = outcome, .pool = pool, .error = &node->error};
    gvt_init(&node->gvt);
    pool->exhausted = &node->exhausted;
    controller->memory = plan->memory;
    controller->shard.ctx.max_steps = plan->max_steps;
    controller->courier = (struct courier){.node_of = plan->directory.node_of,
                                           .node = id,
                                           .transport = transport,
                                           .gvt = &node->gvt,
                                           .pool = pool};
    controller->rollbacks = (struct rollbacks){.shard = &controller->shard, .courier = &controller->courier};
    return node;
}

void node_destroy(struct node *node)
{
    if (!node)
        return;
    pool_fini(&node->controller->shard.ctx.pool);
    free(node->controller);
    free(node);
}

static bool intercept(void *courier, struct message *message)
{
    return courier_takes(courier, message);
}

/* On the node's own thread, so that its memory is near its core. */
static void start(struct node *node)
{
    const struct plan *plan = node->plan;
    struct controller *controller = node->controller;
    struct shard *shard = &controller->shard;
    courier_init(&controller->courier, plan->ranks * plan->threads);
    shard_init(shard, &plan->directory, node->id, plan->seed);
    if (!plan->resumes)
        shard_start(shard, intercept, &controller->courier);
    courier_flush(&controller->courier);
    if (!node->type->runs_alone) {
        neighbours_find(&controller->lookahead.neighbours, shard, &plan->directory, node->id,
                        plan->ranks * plan->threads);
        lookahead_init(&controller->lookahead, shard, node->type->speculates);
    }
    if (node->type->start)
        node->type->start(controller);
    if (plan->measures_time || plan->measures_load)
        shard->meter = meter_create(&shard->ctx.pool, shard->count, plan->measures_load);
}

/* Giving the memory back leaves room for the batches that are still to be received. */
void node_break(struct node *node)
{
    node->flags |= CENSUS_BROKEN;
    courier_flush(&node->controller->courier);
    if (node->plan->lookout)
        lookout_close(node->plan->lookout);
    pool_fini(&node->controller->shard.ctx.pool);
    node->controller->shard.meter = NULL;
}

void node_resume(struct node *node)
{
    node->stage = node->stage == STAGE_NEW ? STAGE_NEW : STAGE_RESUMING;
}

static void begin_slice(struct node *node)
{
    bool is_new = node->stage == STAGE_NEW;
    node->stage = STAGE_RUNNING;
    node->now = node->transport->nanoseconds(node->transport);
    gvt_restart(&node->gvt, node->frontier);
    grant_restart(node);
    if (node->plan->pace.is_anchored)
        pacer_restart(&node->pacer, &node->plan->pace);
    if (node->id == 0)
        node->scribe.outcome->pool.exhausted = &node->exhausted;
    if (is_new)
        node->started = node->reported = node->now;
    if (node_is_broken(node))
        return;
    if (is_new)
        start(node);
    else if (node->type->commit)
        node->type->commit(node->controller, node->frontier);
    if (node->type->restart)
        node->type->restart(node->controller);
    if (node->controller->shard.meter)
        meter_restart(node->controller->shard.meter);
}

static void run_out_of_memory(struct node *node)
{
    if (node->type->runs_alone && node->stage == STAGE_RUNNING) {
        node->stage = STAGE_CLOSING; /* salvaging may bring us back here */
        global_control_salvage(node);
    }
    error_set(&node->error, DOHS_FAILED, "out of memory on node %u", node->id);
    node_break(node);
}

enum step node_step(struct node *node)
{
    if (_setjmp(node->exhausted))
        run_out_of_memory(node);
    if (node->stage < STAGE_RUNNING)
        begin_slice(node);
    return node->stage == STAGE_DONE ? STEP_DONE : dohs_manager_step(node);
}
