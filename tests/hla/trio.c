/* Three talkers that all hear each other, whole or with part=N as a federate each. Times are whole numbers,
 * so outputs often coincide, and input often pre-empts one. Each logs what it hears, in order. */
#include <dohs/model.h>
#include <stdio.h>

enum { TALKERS = 3 };

struct manner {
    int self;
    int64_t words; /* how many it says before it falls silent */
    bool echoes;   /* it answers with no delay */
    double leaves; /* from this time it is deaf and dumb */
    double fails;
    bool is_federate;
};

struct talker {
    int64_t said;
    bool has_left;
};

static double plan(dohs_ctx *ctx, void *state)
{
    const struct manner *manner = dohs_config(ctx);
    struct talker *talker = state;
    if (dohs_now(ctx) >= manner->fails)
        dohs_fail(ctx, "it was told to");
    talker->has_left = dohs_now(ctx) >= manner->leaves;
    if (talker->has_left && manner->is_federate)
        dohs_stop(ctx);
    return talker->has_left || talker->said >= manner->words ? DOHS_NEVER : (double)dohs_below(ctx, 4) + 1;
}

static double begin(dohs_ctx *ctx, void *state)
{
    double first = plan(ctx, state);
    return first - 1;
}

static void speak(dohs_ctx *ctx, const void *state)
{
    const struct manner *manner = dohs_config(ctx);
    int64_t word = 2 * ((const struct talker *)state)->said + 1000000 * (int64_t)manner->self;
    dohs_send(ctx, 0, &word, sizeof word);
    word++;
    if (word % 3 == 0 && manner->self > 0)
        dohs_send_after(ctx, 0, manner->self - 1, &word, sizeof word);
}

static double go_on(dohs_ctx *ctx, void *state)
{
    ((struct talker *)state)->said++;
    return plan(ctx, state);
}

static double hear(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    const struct manner *manner = dohs_config(ctx);
    const struct talker *talker = state;
    if (talker->has_left)
        return DOHS_NEVER;
    for (size_t i = 0; i < count; i++)
        dohs_log(ctx, "%lld after %g", (long long)*DOHS_PAYLOAD(ctx, &bag[i], int64_t), elapsed);
    if (manner->echoes && talker->said < manner->words)
        return 0;
    return dohs_bernoulli(ctx, 0.5) ? DOHS_KEEP : plan(ctx, state);
}

static dohs_component *add_talker(dohs_component *root, struct manner manner, int self)
{
    static const dohs_atomic type = {.inputs = "in",
                                     .outputs = "out",
                                     .state_size = sizeof(struct talker),
                                     .config_size = sizeof manner,
                                     .init = begin,
                                     .output = speak,
                                     .internal = go_on,
                                     .external = hear};
    manner.self = self;
    if (self > 0)
        manner.leaves = manner.fails = DOHS_NEVER;
    return dohs_add_atomic(root, &type, &manner, "t%d", self);
}

static void build_federate(dohs_component *root, struct manner manner, int part)
{
    static const char *const ports[TALKERS] = {"from0", "from1", "from2"};
    const char *next = ports[(part + 1) % TALKERS], *last = ports[(part + 2) % TALKERS];
    char inputs[sizeof "from0 from1"];
    (void)snprintf(inputs, sizeof inputs, "%s %s", next, last);
    dohs_set_root_ports(root, inputs, ports[part]);
    dohs_component *talker = add_talker(root, manner, part);
    dohs_couple(root, next, talker, "in");
    dohs_couple(root, last, talker, "in");
    dohs_couple(talker, "out", root, ports[part]);
}

static void build(dohs_component *root)
{
    int part = (int)dohs_param_int(root, "part", -1, "0, 1 or 2");
    struct manner manner = {.is_federate = part >= 0};
    manner.words = dohs_param_int(root, "words", 20, "of each talker");
    manner.echoes = dohs_param_int(root, "echoes", 0, "1 to answer at once");
    manner.leaves = dohs_param_real(root, "leaves", DOHS_NEVER, "when talker 0 does");
    manner.fails = dohs_param_real(root, "fails", DOHS_NEVER, "when talker 0 does");
    if (manner.is_federate) {
        build_federate(root, manner, part % TALKERS);
        return;
    }
    dohs_component *talkers[TALKERS];
    for (int i = 0; i < TALKERS; i++)
        talkers[i] = add_talker(root, manner, i);
    for (int i = 0; i < TALKERS * TALKERS; i++)
        if (i / TALKERS != i % TALKERS)
            dohs_couple(talkers[i / TALKERS], "out", talkers[i % TALKERS], "in");
}

DOHS_MODEL("trio", build);
