#include "devs/shard.h"

static bool is_on(const struct directory *directory, uint32_t id, uint32_t node)
{
    return !directory->node_of || directory->node_of[id] == node;
}

static size_t measure(struct shard *shard, const struct directory *directory, uint32_t node)
{
    size_t bytes = 0;
    for (uint32_t i = 0; i < directory->model->leaf_count; i++) {
        const dohs_component *leaf = directory->model->leaves[i];
        size_t members = 0;
        for (uint32_t id = leaf->first; id < leaf->first + leaf->count; id++)
            members += is_on(directory, id, node);
        shard->count += members;
        bytes += members * p_simulator_size(leaf->type);
        if (members && leaf->type->state_size > shard->largest_state)
            shard->largest_state = leaf->type->state_size;
    }
    return bytes;
}

static void add_simulators(struct shard *shard, const struct directory *directory, uint32_t node,
                           uint64_t seed)
{
    size_t bytes = measure(shard, directory, node);
    if (bytes > MAX_SIMULATOR_BYTES)
        pool_exhaust(&shard->ctx.pool);
    shard->simulators = shard->simulators_end = pool_take_zeroed(&shard->ctx.pool, bytes);
    for (uint32_t i = 0, place = 0; i < directory->model->leaf_count; i++) {
        const dohs_component *leaf = directory->model->leaves[i];
        for (uint32_t id = leaf->first; id < leaf->first + leaf->count; id++) {
            if (!is_on(directory, id, node))
                continue;
            struct p_simulator *simulator = directory->simulator_of[id] = (void *)shard->simulators_end;
            shard->simulators_end += p_simulator_size(leaf->type);
            simulator->next = STAMP_NEVER;
            simulator->last = STAMP_INIT;
            simulator->random = random_stream(seed, hash_word(leaf->path_hash, id - leaf->first));
            simulator->leaf = leaf;
            simulator->id = id;
            simulator->tag = tag_make(place++, (size_t)((char *)simulator - shard->simulators));
        }
    }
}

static struct roster empty_roster(struct shard *shard)
{
    struct p_simulator **room =
        pool_take(&shard->ctx.pool, (shard->count + 1) * sizeof(struct p_simulator *));
    return (struct roster){room, room};
}

void shard_init(struct shard *shard, const struct directory *directory, uint32_t node, uint64_t seed)
{
    struct pool *pool = &shard->ctx.pool;
    shard->ctx.halt = STAMP_NEVER;
    shard->ctx.seed = seed;
    shard->simulator_of = directory->simulator_of;
    add_simulators(shard, directory, node, seed);
    size_t width = 1;
    while (width < shard->count)
        width *= 2;
    shard->coordinator = (struct node_coordinator){
        .below = {pool_take_zeroed(pool, 2 * width * sizeof(struct p_coordinator)), width, shard->simulators},
        .imminent = empty_roster(shard),
        .active = empty_roster(shard),
        .agenda = STAMP_NEVER};
    dohs_queue_init(&shard->queue, pool, shard->simulator_of);
    shard->bag = pool_grow(pool, NULL, sizeof *shard->bag, &shard->bag_capacity, 16);
}

void shard_abandon_event(struct shard *shard)
{
    struct p_simulator *simulator = shard->ctx.simulator;
    messages_free(&shard->ctx.pool, &shard->ctx.outbox);
    if (stamp_is_transition(shard->ctx.now)) /* an output has not consumed its inbox */
        messages_free(&shard->ctx.pool, &simulator->inbox);
    shard_schedule(shard, simulator, STAMP_NEVER);
}

/* Calls a function of the model, outside the run's own loop. */
static void attempt(struct shard *shard, struct p_simulator *simulator, void (*call)(struct shard *shard))
{
    jmp_buf failure;
    shard->ctx.simulator = simulator;
    shard->ctx.failure = &failure;
    if (_setjmp(failure))
        shard_abandon_event(shard);
    else
        call(shard);
    shard->ctx.failure = NULL;
}

static void call_init(struct shard *shard)
{
    struct p_simulator *simulator = shard->ctx.simulator;
    double advance = simulator->leaf->type->init(&shard->ctx, simulator->state);
    shard_schedule(shard, simulator, ctx_land_advance(&shard->ctx, advance, "init"));
}

void shard_start(struct shard *shard, bool (*intercept)(void *user, struct message *message), void *user)
{
    struct message *kept = NULL;
    shard->ctx.now = STAMP_INIT;
    FOR_EACH_SIMULATOR (simulator, shard) {
        if (simulator->leaf->type->init)
            attempt(shard, simulator, call_init);
        while (shard->ctx.outbox) {
            struct message *message = message_pop(&shard->ctx.outbox);
            if (!intercept(user, message))
                message_push(&kept, message);
        }
    }
    for (struct message *stars = dohs_queue_drain(&shard->queue); stars;)
        message_push(&kept, message_pop(&stars));
    dohs_queue_fill(&shard->queue, kept);
}

static void call_finish(struct shard *shard)
{
    shard->ctx.simulator->leaf->type->finish(&shard->ctx, shard->ctx.simulator->state);
}

void shard_finish(struct shard *shard, double end_time)
{
    shard->ctx.now = stamp_make(time_bits(end_time), 0);
    messages_free(&shard->ctx.pool, &shard->ctx.effects); /* they lie past the end */
    shard->ctx.is_finishing = true;
    shard->ctx.journal = NULL;
    FOR_EACH_SIMULATOR (simulator, shard)
        if (simulator->leaf->type->finish)
            attempt(shard, simulator, call_finish);
}

stamp shard_last(const struct shard *shard)
{
    stamp last = STAMP_INIT;
    FOR_EACH_SIMULATOR (simulator, shard)
        last = stamp_max(last, simulator->last);
    return last;
}

void shard_remind(struct shard *shard, struct p_simulator *simulator)
{
    struct message star = {.at = simulator->next, .receiver = simulator->id, .kind = MESSAGE_STAR};
    dohs_queue_push(&shard->queue, message_create(&shard->ctx.pool, &star, NULL));
}

static ALWAYS_INLINE void admit(struct shard *shard, struct message *message)
{
    if (message->kind != MESSAGE_STAR) {
        shard_deliver(shard, message);
        return;
    }
    struct p_simulator *simulator = shard->simulator_of[message->receiver];
    if (simulator->next == message->at && stamp_is_transition(message->at))
        node_coordinator_activate(&shard->coordinator, simulator);
    else if (simulator->next == message->at)
        node_coordinator_add_imminent(&shard->coordinator, simulator);
    message_free(&shard->ctx.pool, message);
}

void shard_admit(struct shard *shard, struct message *message)
{
    admit(shard, message);
}

void shard_gather(struct shard *shard)
{
    while (shard->queue.next == shard->ctx.now)
        admit(shard, dohs_queue_pop(&shard->queue));
}

void shard_defer(struct shard *shard)
{
    struct node_coordinator *coordinator = &shard->coordinator;
    while (!roster_is_empty(&coordinator->imminent) || !roster_is_empty(&coordinator->active)) {
        bool is_active = roster_is_empty(&coordinator->imminent);
        struct p_simulator *simulator = roster_pop(is_active ? &coordinator->active : &coordinator->imminent);
        simulator->is_imminent = simulator->is_active = false;
        if (simulator->next == coordinator->agenda)
            shard_remind(shard, simulator);
        while (simulator->inbox)
            dohs_queue_push(&shard->queue, message_pop(&simulator->inbox));
    }
    coordinator->agenda = STAMP_NEVER;
    shard->ctx.now = 0;
}

void shard_accept(struct shard *shard, struct message *message)
{
    if (UNLIKELY(shard->coordinator.agenda != STAMP_NEVER && message->at < shard->ctx.now))
        shard_defer(shard);
    dohs_queue_push(&shard->queue, message);
}
