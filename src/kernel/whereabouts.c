/* What a node is doing, worked out from what it keeps anyway, so that being watched costs an event nothing.
 */
#include "kernel/sim.h"

/* A node writes these fields without synchronising, and one that is stuck can answer no request. So another
 * thread reads them as they change, a word at a time. A mixture of two moments is harmless: the one pointer
 * that is followed is to a p-simulator, and those stay in place while the lookout is open. */
#define UNSYNCHRONISED __attribute__((no_sanitize("thread"), noinline))
#define PEEK(field) (*(const volatile __typeof__(field) *)&(field))

struct glimpse {
    stamp now, gvt;
    uint64_t heartbeat, transitions;
    uint32_t id;
    bool has_simulator, is_in_model, is_finishing, is_imminent, has_input, has_journal;
};

static UNSYNCHRONISED void take_glimpse(const struct node *node, struct glimpse *glimpse)
{
    const struct shard *shard = &node->controller->shard;
    const struct p_simulator *simulator = PEEK(shard->ctx.simulator);
    glimpse->now = PEEK(shard->ctx.now);
    glimpse->gvt = PEEK(node->gvt.value);
    glimpse->heartbeat = PEEK(node->now);
    glimpse->transitions = PEEK(shard->transitions);
    if (!simulator)
        return;
    glimpse->has_simulator = true;
    glimpse->id = PEEK(simulator->id);
    glimpse->is_in_model = PEEK(shard->ctx.failure) != NULL;
    glimpse->is_finishing = PEEK(shard->ctx.is_finishing);
    glimpse->has_journal = PEEK(shard->ctx.journal) != NULL;
    glimpse->is_imminent = PEEK(simulator->next) == glimpse->now;
    glimpse->has_input = PEEK(simulator->inbox) != NULL;
}

static UNSYNCHRONISED bool is_on_this_thread(const struct node *node)
{
    return PEEK(node->thread) == pthread_self();
}

/* NULL if there is none. */
static struct node *find_node(const dohs_sim *sim, unsigned thread)
{
    if (thread != DOHS_THIS_THREAD)
        return thread < sim->plan.threads ? sim->team.nodes[thread] : NULL;
    for (uint32_t i = 0; i < sim->plan.threads; i++)
        if (is_on_this_thread(sim->team.nodes[i]))
            return sim->team.nodes[i];
    return NULL;
}

static const char *function_of(const struct glimpse *glimpse, const dohs_atomic *type)
{
    if (glimpse->is_finishing)
        return "finish";
    if (glimpse->now == STAMP_INIT)
        return "init";
    if (!stamp_is_transition(glimpse->now))
        return "output";
    if (!glimpse->is_imminent)
        return "external";
    if (glimpse->has_input && type->confluent)
        return "confluent";
    if (!glimpse->has_input || !type->external)
        return "internal";
    return type->internal ? "internal or external"
                          : "external"; /* nothing records which of the two is running */
}

/* Input may still be on its way to a transition at GVT, but an output there depends only on the past. */
static bool is_speculative(const struct plan *plan, const struct glimpse *glimpse)
{
    if (plan->ranks * plan->threads == 1 || !glimpse->has_journal)
        return false;
    return glimpse->now + stamp_is_transition(glimpse->now) > glimpse->gvt;
}

/* model_path_of, without the printf that a signal handler may not call. */
static void write_path(const dohs_component *leaf, uint32_t id, char *path, size_t size)
{
    char index[sizeof "[4294967295]"] = "", *start = index + sizeof index - 1;
    if (leaf->is_array) {
        *--start = ']';
        for (uint32_t rest = id - leaf->first; rest || *start == ']'; rest /= 10)
            *--start = (char)('0' + rest % 10);
        *--start = '[';
    }
    component_path(leaf, path, size - strlen(start));
    memcpy(path + strlen(path), start, strlen(start) + 1);
}

static void describe(const dohs_sim *sim, const struct node *node, dohs_whereabouts *where)
{
    struct glimpse glimpse = {0};
    take_glimpse(node, &glimpse);
    *where = (dohs_whereabouts){.node = node->id,
                                .time = stamp_time(glimpse.now),
                                .gvt = stamp_time(glimpse.is_finishing ? glimpse.now : glimpse.gvt),
                                .heartbeat = glimpse.heartbeat,
                                .transitions = glimpse.transitions};
    if (!glimpse.has_simulator)
        return;
    const dohs_component *leaf = model_leaf_of(&sim->model, glimpse.id);
    write_path(leaf, glimpse.id, where->path, sizeof where->path);
    where->function = glimpse.is_in_model ? function_of(&glimpse, leaf->type) : NULL;
    where->is_speculative = is_speculative(&sim->plan, &glimpse);
}

bool dohs_sim_whereabouts(dohs_sim *sim, unsigned thread, dohs_whereabouts *where)
{
    const struct node *node = lookout_enter(&sim->lookout) ? find_node(sim, thread) : NULL;
    if (node)
        describe(sim, node, where);
    lookout_leave(&sim->lookout);
    return node;
}

/* No journal hears of it, so no rollback takes it back. It sorts last, so the event's own failure comes
 * first. */
static void add_lasting_failure(dohs_ctx *ctx, const char *text)
{
    struct journal *journal = ctx->journal;
    ctx->journal = NULL;
    struct message *failure = ctx_add_effect(ctx, MESSAGE_FAILURE, strlen(text) + 1);
    ctx->journal = journal;
    failure->serial = UINT64_MAX;
    memcpy(failure->data, text, failure->size);
}

void dohs_sim_fail_event(dohs_sim *sim, const char *reason, const char *reason_if_undone)
{
    struct node *node = lookout_enter(&sim->lookout) ? find_node(sim, DOHS_THIS_THREAD) : NULL;
    lookout_leave(&sim->lookout);
    dohs_ctx *ctx = node ? &node->controller->shard.ctx : NULL;
    if (!ctx || !ctx->failure || !ctx->simulator)
        return;
    if (reason_if_undone)
        add_lasting_failure(ctx, reason_if_undone);
    dohs_fail(ctx, "%s", reason ? reason : "the host failed the event");
}
