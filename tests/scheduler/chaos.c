/* A random model that uses every call an author has. Each agent folds all that it sees, the values of its
 * refs included, into a hash that steers it, so that any flaw of a rollback shows in what is printed. */
#include "promises.h"

#include <inttypes.h>
#include <string.h>

enum { REFS = 5, ARCHIVE_WORDS = 300, LONGEST_MESSAGE = 1500, MOST_IN_AN_INSTANT = 4, MOST_SIBLINGS = 6 };

typedef struct {
    Terms terms;
    uint64_t style;
    uint64_t lifetime;               /* in transitions, so that every run ends */
    uint64_t stop_odds, fail_odds;   /* one in this many; 0 for never */
    uint64_t tick_odds, remote_odds; /* of a delay that ties with others, and of one that lies far ahead */
    bool has_archive;
} Habits;

typedef struct {
    Word word;
    uint64_t hash, in_this_instant;
    double instant;
    dohs_ref refs[REFS];
    dohs_fifo fifo;
    dohs_heap heap;
    uint64_t archive[]; /* makes the state too large to be copied whole */
} Agent;

static double pick_delay(const Habits *habits, uint64_t *hash)
{
    if (one_in(hash, habits->remote_odds))
        return one_in(hash, 2) ? 1e9 : DOHS_NEVER;
    if (one_in(hash, habits->tick_odds))
        return (double)(1 + pick(hash, 4));
    return one_in(hash, 30) ? 1e-300 : (double)pick(hash, 1 << 20) / 3e5;
}

static void act_on_the_world(dohs_ctx *ctx, const Agent *agent)
{
    uint64_t hash = agent->hash;
    const Habits *habits = dohs_config(ctx);
    static const struct {
        void (*call)(dohs_ctx *, const char *, double);
        const char *name;
    } statistics[] = {{dohs_observe, "a"}, {dohs_observe, "ab"}, {dohs_observe, "b"},
                      {dohs_count, "c"},   {dohs_level, "l"},    {dohs_histogram, "h"}};
    if (one_in(&hash, 12))
        dohs_log(ctx, "%" PRIx64, hash);
    if (one_in(&hash, 2)) {
        size_t which = pick(&hash, sizeof statistics / sizeof *statistics);
        statistics[which].call(ctx, statistics[which].name, (double)(hash >> 59) / 7);
    }
    if (one_in(&hash, habits->stop_odds) && promises_allow_stop(ctx, &agent->word, hash))
        dohs_stop(ctx);
    if (one_in(&hash, habits->fail_odds))
        dohs_send(ctx, 7, NULL, 0);
}

static void send_one(dohs_ctx *ctx, const Agent *agent, uint64_t hash)
{
    if (!promises_allow(ctx, &agent->word, hash))
        return;
    unsigned char bytes[LONGEST_MESSAGE];
    size_t size = pick(&hash, hash % 20 ? 40 : sizeof bytes);
    for (size_t i = 0; i < size; i++)
        bytes[i] = (unsigned char)(hash >> i % 57);
    int port = (int)pick(&hash, 2);
    double delay = one_in(&hash, 2) ? 0 : pick_delay(dohs_config(ctx), &hash);
    delay = promises_delay(ctx, port, delay, hash);
    if (dohs_fanout(ctx, port) && !one_in(&hash, 4))
        dohs_send_to(ctx, port, pick(&hash, dohs_fanout(ctx, port)), delay, bytes, size);
    else
        dohs_send_after(ctx, port, delay, bytes, size);
}

static void churn_blocks(dohs_ctx *ctx, Agent *agent)
{
    dohs_ref *ref = &agent->refs[pick(&agent->hash, REFS)];
    size_t size = dohs_size(ctx, *ref);
    if (*ref)
        agent->hash = hash_bytes(agent->hash ^ *ref, dohs_read(ctx, *ref), size);
    if (!size || one_in(&agent->hash, 4)) {
        *ref = dohs_resize(ctx, *ref, pick(&agent->hash, 70));
    } else if (one_in(&agent->hash, 4)) {
        dohs_free(ctx, *ref);
        *ref = 0;
    } else {
        size_t offset = pick(&agent->hash, size), length = pick(&agent->hash, size - offset + 1);
        memset(dohs_write(ctx, *ref, offset, length), (int)(agent->hash >> 56), length);
    }
}

static void churn_queues(dohs_ctx *ctx, Agent *agent)
{
    uint64_t item = 0, choice = pick(&agent->hash, 40);
    if (choice < 11)
        dohs_fifo_push(ctx, &agent->fifo, &agent->hash, sizeof agent->hash);
    else if (choice < 22)
        dohs_heap_push(ctx, &agent->heap, (double)dohs_below(ctx, 5), &agent->hash, sizeof agent->hash);
    else if (choice < 30)
        dohs_fifo_pop(ctx, &agent->fifo, &item, sizeof item);
    else if (choice < 38)
        dohs_heap_pop(ctx, &agent->heap, &item, sizeof item);
    else if (choice == 38)
        dohs_fifo_clear(ctx, &agent->fifo);
    else
        dohs_heap_clear(ctx, &agent->heap);
    agent->hash = hash_word(agent->hash, item);
}

static double step(dohs_ctx *ctx, void *state)
{
    const Habits *habits = dohs_config(ctx);
    Agent *agent = state;
    agent->in_this_instant = dohs_now(ctx) == agent->instant ? agent->in_this_instant + 1 : 0;
    agent->instant = dohs_now(ctx);
    double seen[] = {agent->instant, dohs_exponential(ctx, 1)};
    agent->hash = hash_bytes(agent->hash, seen, sizeof seen);
    if (habits->has_archive)
        agent->hash = agent->archive[agent->hash % ARCHIVE_WORDS] += agent->hash;
    churn_blocks(ctx, agent);
    churn_queues(ctx, agent);
    act_on_the_world(ctx, agent);
    promises_renew(ctx, &agent->word, agent->hash);
    if (agent->word.transitions > habits->lifetime)
        return DOHS_NEVER;
    bool may_linger = agent->in_this_instant < MOST_IN_AN_INSTANT;
    if (may_linger && one_in(&agent->hash, 3))
        send_one(ctx, agent, agent->hash);
    if (may_linger && one_in(&agent->hash, 5))
        return one_in(&agent->hash, 2) ? 0 : dohs_later(ctx, (unsigned)pick(&agent->hash, 3));
    return pick_delay(habits, &agent->hash);
}

static void output(dohs_ctx *ctx, const void *state)
{
    uint64_t hash = ((const Agent *)state)->hash;
    for (uint64_t sends = pick(&hash, 3); sends > 0; sends--)
        send_one(ctx, state, hash_word(hash, sends));
    act_on_the_world(ctx, state);
}

static double confluent(dohs_ctx *ctx, void *state, const dohs_message *bag, size_t count)
{
    Agent *agent = state;
    agent->word.unless_input = 0;
    for (size_t i = 0; i < count; i++)
        agent->hash = hash_bytes(agent->hash + (uint64_t)bag[i].port, bag[i].data, bag[i].size);
    return step(ctx, agent);
}

static double external(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    Agent *agent = state;
    agent->hash = hash_bytes(agent->hash, &elapsed, sizeof elapsed);
    double advance = confluent(ctx, state, bag, count);
    return one_in(&agent->hash, 2) ? DOHS_KEEP : advance;
}

static void finish(dohs_ctx *ctx, const void *state)
{
    const Agent *agent = state;
    dohs_log(ctx, "%" PRIu64 " %" PRIx64, agent->word.transitions, agent->hash);
    act_on_the_world(ctx, agent);
}

static dohs_component *add_agents(dohs_component *parent, Habits habits, uint64_t *hash, size_t position)
{
    habits.has_archive = one_in(hash, 6);
    dohs_atomic type = {.name = "agent",
                        .inputs = "p q",
                        .outputs = "p q",
                        .state_size =
                            sizeof(Agent) + (habits.has_archive ? ARCHIVE_WORDS * sizeof(uint64_t) : 0),
                        .config_size = sizeof habits,
                        .init = step,
                        .output = output,
                        .internal = step,
                        .external = external,
                        .confluent = one_in(hash, 2) ? confluent : NULL,
                        .finish = finish};
    if (habits.style)
        promises_declare(&type, &habits.terms, habits.style, hash);
    if (one_in(hash, 3))
        return dohs_add_array(parent, &type, &habits, pick(hash, *hash / 3 % 8 ? 4 : 40), "crowd%zu",
                              position);
    return dohs_add_atomic(parent, &type, &habits, "agent%zu", position);
}

static const char *pick_port(uint64_t *hash)
{
    return one_in(hash, 2) ? "p" : "q";
}

static void fill(dohs_component *parent, const Habits *habits, uint64_t *hash, int depth)
{
    dohs_component *children[MOST_SIBLINGS];
    size_t count = 1 + pick(hash, MOST_SIBLINGS);
    for (size_t i = 0; i < count; i++) {
        if (depth < 2 && one_in(hash, 3))
            fill(children[i] = dohs_add_coupled(parent, "p q", "p q", "group%zu", i), habits, hash,
                 depth + 1);
        else
            children[i] = add_agents(parent, *habits, hash, i);
    }
    for (size_t i = 0; i < 2 * count + 4; i++) {
        dohs_component *from = children[pick(hash, count)], *to = children[pick(hash, count)];
        const char *out = pick_port(hash), *in = pick_port(hash);
        dohs_couple(i >= 2 * count && i % 2 ? parent : from, out, i >= 2 * count && !(i % 2) ? parent : to,
                    in);
    }
    dohs_select(parent, &children[pick(hash, count)], 1);
}

static void build(dohs_component *root)
{
    uint64_t hash = (uint64_t)dohs_param_int(root, "shape", 1, "which random model to build");
    Habits habits = {.lifetime = 10 + pick(&hash, 150)};
    habits.stop_odds = one_in(&hash, 4) ? 100 + pick(&hash, 3000) : 0;
    habits.fail_odds = one_in(&hash, 4) ? 100 + pick(&hash, 3000) : 0;
    habits.tick_odds = pick(&hash, 3);
    habits.remote_odds = 10 * pick(&hash, 4);
    habits.style = one_in(&hash, 4) ? 0 : hash;
    dohs_set_root_ports(root, "p q", "p q");
    fill(root, &habits, &hash, 0);
}

const dohs_model chaos_model = {DOHS_ABI_VERSION, sizeof(dohs_atomic), "chaos", build};
