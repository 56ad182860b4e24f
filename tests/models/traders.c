/* A model for stopping and resuming: traders pass deals to each other at random, and keep them in ledgers
 * that can be made to outgrow a disk or the memory. It never ends, and each line depends on all that went
 * before. */
#include <dohs/model.h>
#include <inttypes.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { TRADERS = 8, HOARD_SIZE = 64 << 20 };

typedef struct {
    int64_t entry_size, log_every;
    double hoards_from;
} Habits;

typedef struct {
    uint64_t balance, deals;
    dohs_ref ledger;
} Trader;

static void offer(dohs_ctx *ctx, const Trader *trader)
{
    dohs_send_to(ctx, 0, dohs_below(ctx, TRADERS), dohs_exponential(ctx, 1), &trader->balance,
                 sizeof trader->balance);
}

static double init(dohs_ctx *ctx, void *state)
{
    dohs_log(ctx, "opens");
    offer(ctx, state);
    return DOHS_NEVER;
}

static void record(dohs_ctx *ctx, Trader *trader, size_t entry_size)
{
    size_t size = dohs_size(ctx, trader->ledger);
    if (size)
        trader->balance += ((const unsigned char *)dohs_read(ctx, trader->ledger))[dohs_below(ctx, size)];
    trader->ledger = dohs_resize(ctx, trader->ledger, size + entry_size);
    unsigned char *entry = dohs_write(ctx, trader->ledger, size, entry_size);
    for (size_t i = 0; i < entry_size; i++)
        entry[i] = (unsigned char)(trader->balance + i);
}

static double external(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag, size_t count)
{
    const Habits *habits = dohs_config(ctx);
    Trader *trader = state;
    while (dohs_now(ctx) >= habits->hoards_from)
        dohs_alloc(ctx, HOARD_SIZE);
    dohs_observe(ctx, "gap", elapsed);
    for (size_t i = 0; i < count; i++) {
        trader->balance = 31 * trader->balance + *DOHS_PAYLOAD(ctx, &bag[i], uint64_t) + 1;
        if (habits->entry_size)
            record(ctx, trader, (size_t)habits->entry_size);
        if (++trader->deals % (uint64_t)habits->log_every == 0)
            dohs_log(ctx, "deal %" PRIu64 " %016" PRIx64, trader->deals, trader->balance);
        offer(ctx, trader);
    }
    return DOHS_NEVER;
}

static void finish(dohs_ctx *ctx, const void *state)
{
    dohs_log(ctx, "closes after %" PRIu64, ((const Trader *)state)->deals);
}

static const dohs_atomic TRADER = {.name = "trader",
                                   .inputs = "in",
                                   .outputs = "out",
                                   .state_size = sizeof(Trader),
                                   .config_size = sizeof(Habits),
                                   .init = init,
                                   .external = external,
                                   .finish = finish};

/* Lets a test act while the model is being built. */
static void wait_at_gate(void)
{
    if (access("gate", F_OK) == 0)
        (void)fputs("waiting at the gate\n", stderr);
    while (access("gate", F_OK) == 0)
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
}

static void build(dohs_component *root)
{
    Habits habits = {0};
    habits.entry_size = dohs_param_int(root, "entry", 0, "bytes that each deal adds to a ledger");
    habits.log_every = dohs_param_int(root, "log_every", 1, "deals to a line");
    habits.hoards_from = dohs_param_real(root, "hoard", 1e300, "time from which a deal takes all memory");
    wait_at_gate();
    dohs_component *traders = dohs_add_array(root, &TRADER, &habits, TRADERS, "trader");
    dohs_couple(traders, "out", traders, "in");
}

DOHS_MODEL("traders", build);
