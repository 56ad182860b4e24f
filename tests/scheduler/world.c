#include "world.h"

#include "devs/context.h"
#include "kernel/crew.h"
#include "kernel/partition.h"
#include "net/exchange.h"
#include "network.h"
#include "promises.h"

#include <stdlib.h>

enum { PATIENCE = 1000 * 1000 }; /* turns in which GVT must move */

struct world world;

struct exchange {
    struct network network;
};

struct exchange *exchange_create(uint32_t threads, struct link *link)
{
    (void)link;
    struct exchange *exchange = malloc(sizeof *exchange);
    if (!exchange)
        return NULL;
    network_init(&exchange->network, threads, &world.random);
    if (world.starves)
        exchange->network.blanks_left = world_below(300);
    return exchange;
}

void exchange_rest(struct exchange *exchange)
{
    if (exchange->network.batches_out && !world.problem)
        world.problem = "a batch was lost";
}

void exchange_destroy(struct exchange *exchange)
{
    free(exchange);
}

struct transport *exchange_transport(struct exchange *exchange, uint32_t thread)
{
    return &exchange->network.ports[thread].transport;
}

/* Even when the run has ended: had the node heard of that later, it would have run the message. */
static void check_certainty(struct node *node)
{
    const struct controller *controller = node->controller;
    if (node->stage >= STAGE_RUNNING && !node_is_broken(node) && !world.problem &&
        shard_next(&controller->shard) < controller->reached)
        world.problem = "a message came for a stamp that cannot be undone";
}

/* Steps random nodes a few times each, and now and then stalls one. */
void crew_run(struct node **nodes, uint32_t count, const struct placement *placement)
{
    (void)placement;
    uint64_t stalled_until[MOST_NODES] = {0}, deadline = PATIENCE,
             longest_turn = UINT64_C(1) << world_below(5);
    for (uint64_t time = 0, done = 0; done != (1U << count) - 1; time++) {
        uint32_t i = (uint32_t)world_below(count);
        if (world_below(200) == 0)
            stalled_until[i] = time + world_below(100);
        if (world.pestered && world_below(count == 1 ? 50 : 1000) == 0)
            dohs_sim_interrupt(world.pestered);
        stamp before = nodes[i]->gvt.value;
        for (uint64_t steps = 1 + world_below(longest_turn); time >= stalled_until[i] && steps > 0; steps--) {
            done |= (uint64_t)(node_step(nodes[i]) == STEP_DONE) << i;
            check_certainty(nodes[i]);
        }
        if (nodes[i]->gvt.value != before)
            deadline = time + PATIENCE;
        if (time > deadline) {
            world.problem = "the run hangs";
            error_set(&nodes[0]->error, DOHS_FAILED, "hung");
            return;
        }
    }
}

bool partition_model(const struct model *model, const struct partition_request *request, uint32_t *node_of,
                     struct error *error)
{
    (void)error;
    uint64_t run_length = 1 + world_below(6);
    for (uint32_t id = 0; id < model->atomics; id++)
        node_of[id] =
            id && world_below(run_length) ? node_of[id - 1] : (uint32_t)world_below(request->threads);
    return true;
}

/* ---- There are no cores ---- */

struct placement *placement_create(struct seat *mine, struct error *error)
{
    (void)error;
    *mine = (struct seat){0};
    return NULL;
}

void placement_destroy(struct placement *placement)
{
    (void)placement;
}

uint32_t placement_share(const struct seat *seats, uint32_t ranks)
{
    (void)seats;
    return ranks;
}

bool placement_plan(struct placement *placement, const struct seat *seats, uint32_t ranks, uint32_t rank,
                    uint32_t threads)
{
    (void)placement, (void)seats, (void)ranks, (void)rank, (void)threads;
    return false;
}

bool placement_is_current(const struct placement *placement)
{
    (void)placement;
    return false;
}

void world_watch_irreversible(const dohs_ctx *ctx, uint64_t transitions)
{
    if (ctx->simulator->id >= MOST_WATCHED)
        return;
    uint64_t *made = &world.transitions[ctx->simulator->id];
    if (transitions && transitions != *made)
        world.problem = "an irreversible model was rolled back";
    *made = transitions + 1;
}
