/* What a host does to the model between slices: inject input, and read state. */
#include "base/spelling.h"
#include "devs/block.h"
#include "kernel/sim.h"

struct injection {
    const struct message *header;
    const struct route *route;
    const void *data;
};

/* Every rank counts every copy, so that the serials depend on no layout. */
static void inject(dohs_sim *sim, void *argument)
{
    const struct injection *injection = argument;
    struct message header = *injection->header;
    const struct route *route = injection->route;
    for (const struct span *span = route->spans; span < route->spans + route->span_count; span++) {
        header.port = span->port;
        for (header.receiver = span->first; header.receiver < span->first + span->count; header.receiver++) {
            header.serial = sim->injections++;
            struct node *node = team_node_of(&sim->team, &sim->plan, header.receiver);
            if (node) {
                struct shard *shard = &node->controller->shard;
                shard_accept(shard, message_create(&shard->ctx.pool, &header, injection->data));
            }
        }
    }
}

static const struct route *check_input(dohs_sim *sim, double time, const char *port, const void *data,
                                       size_t size)
{
    const dohs_component *root = sim->model.root;
    const uint32_t *position = port ? component_port(root, false, port) : NULL;
    stamp frontier = sim->team.nodes[0]->frontier;
    char given[REAL_TEXT_SIZE], reached[REAL_TEXT_SIZE];
    if (!position)
        error_set(&sim->error, DOHS_USAGE, "the root has no input port '%s' (inputs: %s)", port ? port : "",
                  root->inputs->count ? root->inputs->names : "none");
    else if (size > MAX_MESSAGE_SIZE || (size && !data))
        error_set(&sim->error, DOHS_USAGE, "an input of %zu bytes is NULL, or larger than 1 GiB", size);
    else if (!(time >= 0) || isinf(time))
        error_set(&sim->error, DOHS_USAGE, "the time of an input must be finite and 0 or more, not %g", time);
    else if (sim->outcome.report.has_stopped)
        error_set(&sim->error, DOHS_USAGE, "the model has stopped, and takes no more input");
    else if ((stamp_at(time, 0) | 1) < frontier)
        error_set(&sim->error, DOHS_USAGE,
                  "input at time %s is in the committed past: the simulation has reached time %s",
                  spell_real(time, given), spell_real(stamp_time(frontier), reached));
    else
        return sim->model.input_routes[*position];
    return NULL;
}

dohs_status dohs_sim_inject(dohs_sim *sim, double time, const char *port, const void *data, size_t size)
{
    if (!sim_enter(sim, SIM_PAUSED) || !sim_start(sim))
        return sim->error.status;
    time += 0.0; /* -0 would sort after every time */
    const struct route *route = check_input(sim, time, port, data, size);
    if (sim->link) {
        uint64_t hash = route ? hash_bytes(hash_bytes(time_bits(time), port, strlen(port)), data, size) : 0;
        sim_matches_rank_0(sim, hash, "other input to inject");
    }
    if (!sim_agree(sim))
        return sim->error.status;
    struct message header = {
        .at = stamp_at(time, 0) | 1, .sender = HOST, .size = (uint32_t)size, .kind = MESSAGE_INPUT};
    struct injection injection = {.header = &header, .route = route, .data = data};
    sim_guard(sim, inject, &injection);
    if (!sim_agree(sim))
        sim_fail(sim);
    return sim->error.status;
}

/* A ref of 0 stands for the fixed state. */
static const unsigned char *locate(dohs_sim *sim, uint32_t id, const char *path, dohs_ref ref, size_t offset,
                                   size_t size)
{
    const struct p_simulator *simulator = sim->plan.directory.simulator_of[id];
    const struct block *block = store_find(simulator->store, ref);
    if (!ref && size != simulator->leaf->declared->state_size)
        error_set(&sim->error, DOHS_USAGE, "the state of %s has %zu bytes, not %zu", path,
                  simulator->leaf->declared->state_size, size);
    else if (!ref)
        return simulator->state;
    else if (!block)
        error_set(&sim->error, DOHS_USAGE, "%s has no block %ju", path, (uintmax_t)ref);
    else if (offset > block->size || size > block->size - offset)
        error_set(&sim->error, DOHS_USAGE,
                  "%zu bytes at offset %zu go past the end of a block of %zu bytes in %s", size, offset,
                  block->size, path);
    else
        return block->data + offset;
    return NULL;
}

static dohs_status read_bytes(dohs_sim *sim, const char *path, dohs_ref ref, size_t offset, void *bytes,
                              size_t size)
{
    if (!sim_enter(sim, sim->state == SIM_FINISHED ? SIM_FINISHED : SIM_PAUSED) || !sim_start(sim))
        return sim->error.status;
    uint32_t id = 0;
    const unsigned char *found = NULL;
    if (!path || !model_find_atomic(&sim->model, path, &id))
        error_set(&sim->error, DOHS_USAGE, "there is no atomic model '%s'", path ? path : "");
    else if (size && !bytes)
        error_set(&sim->error, DOHS_USAGE, "the place to copy to is NULL");
    else if (team_node_of(&sim->team, &sim->plan, id))
        found = locate(sim, id, path, ref, offset, size);
    sim_matches_rank_0(sim, hash_word(hash_word(id, ref + offset), size), "something else to read");
    if (!sim_agree(sim))
        return sim->error.status;
    if (found)
        copy_bytes(bytes, found, size);
    if (sim->link)
        sim->link->broadcast(sim->link, sim->team.node_of[id] / sim->plan.threads, bytes, size);
    return DOHS_OK;
}

dohs_status dohs_sim_read_state(dohs_sim *sim, const char *path, void *state, size_t size)
{
    return read_bytes(sim, path, 0, 0, state, size);
}

dohs_status dohs_sim_read_block(dohs_sim *sim, const char *path, dohs_ref ref, size_t offset, void *bytes,
                                size_t size)
{
    if (ref)
        return read_bytes(sim, path, ref, offset, bytes, size);
    if (sim_enter(sim, SIM_FINISHED))
        error_set(&sim->error, DOHS_USAGE, "a ref of 0 is no block");
    return sim->error.status;
}
