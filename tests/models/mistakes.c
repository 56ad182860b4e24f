/* Mistakes in behaviour. While clock ticks at 1, 2, 3 ..., group/subject makes one at time 3.5; later fails
 * at 7.5, and must never be the one that is reported. With rounds=N, the mistakes are only speculative. */
#include <dohs/model.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { BLOCK_SIZE = 16, LAST_TICK = 9 };

typedef struct {
    dohs_ref block;
    uint64_t round, warnings;
} Subject;

/* ---- The mistakes. Each returns the time advance. ---- */

#define ADVANCE(name, advance)                                                                               \
    static double name(dohs_ctx *ctx, Subject *subject)                                                      \
    {                                                                                                        \
        (void)ctx, (void)subject;                                                                            \
        return advance;                                                                                      \
    }
#define CALL(name, ...) ADVANCE(name, (__VA_ARGS__, DOHS_NEVER))

CALL(none, (void)0)
ADVANCE(negative_advance, -2.5)
ADVANCE(nan_advance, NAN)
ADVANCE(keep, DOHS_KEEP)
ADVANCE(high_tier, dohs_later(ctx, 65536))
CALL(negative_delay, dohs_send_after(ctx, 0, -2.5, NULL, 0))
CALL(nan_delay, dohs_send_after(ctx, 0, NAN, NULL, 0))
CALL(no_port, dohs_send(ctx, 7, NULL, 0))
CALL(negative_port, dohs_send(ctx, -1, NULL, 0))
CALL(no_receiver, dohs_send_to(ctx, 0, 42, 1, NULL, 0))
CALL(huge_message, dohs_send(ctx, 0, subject, ((size_t)1 << 30) + 1))
CALL(no_block, dohs_read(ctx, 987654))
CALL(freed_block, dohs_free(ctx, subject->block), dohs_write(ctx, subject->block, 0, 1))
CALL(past_block, dohs_write(ctx, subject->block, BLOCK_SIZE - 4, 8))
CALL(wrapping_write, dohs_write(ctx, subject->block, 8, SIZE_MAX))
CALL(huge_block, dohs_alloc(ctx, ((size_t)1 << 40) + 1))
CALL(wrong_payload, dohs_payload(ctx, &(dohs_message){.size = 3, .data = subject}, 8))
CALL(fail, dohs_fail(ctx, "the %s is on fire", "kitchen"))
CALL(stop, dohs_stop(ctx))
/* These are mistakes only in output and finish. */
CALL(write_block, dohs_write(ctx, subject->block, 0, 1))
CALL(allocate, dohs_alloc(ctx, 1))
CALL(draw, dohs_uniform(ctx))
/* And this one only if it is repeated for ever. */
ADVANCE(loop, 0)

#define ROW(name)                                                                                            \
    {                                                                                                        \
#name, name                                                                                          \
    }

static const struct {
    const char *name;
    double (*make)(dohs_ctx *, Subject *);
} MISTAKES[] = {ROW(negative_advance),
                ROW(nan_advance),
                ROW(keep),
                ROW(high_tier),
                ROW(negative_delay),
                ROW(nan_delay),
                ROW(no_port),
                ROW(negative_port),
                ROW(no_receiver),
                ROW(huge_message),
                ROW(no_block),
                ROW(freed_block),
                ROW(past_block),
                ROW(wrapping_write),
                ROW(huge_block),
                ROW(wrong_payload),
                ROW(fail),
                ROW(stop),
                ROW(write_block),
                ROW(allocate),
                ROW(draw),
                ROW(loop),
                ROW(none)};

enum { MISTAKE_COUNT = sizeof MISTAKES / sizeof *MISTAKES };

typedef struct {
    size_t mistake;
    char function[16];
    uint64_t rounds;
} Plan;

/* ---- A mistake that commits ---- */

static double act(dohs_ctx *ctx, const char *function, const void *state, double usual)
{
    const Plan *plan = dohs_config(ctx);
    Subject subject = *(const Subject *)state;
    return strcmp(plan->function, function) == 0 ? MISTAKES[plan->mistake].make(ctx, &subject) : usual;
}

static double subject_init(dohs_ctx *ctx, void *state)
{
    ((Subject *)state)->block = dohs_alloc(ctx, BLOCK_SIZE);
    return act(ctx, "init", state, 3.5);
}

static void subject_output(dohs_ctx *ctx, const void *state)
{
    act(ctx, "output", state, 0);
}

static double subject_internal(dohs_ctx *ctx, void *state)
{
    return act(ctx, "internal", state, DOHS_NEVER);
}

static double subject_external(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag,
                               size_t count)
{
    (void)elapsed, (void)bag, (void)count;
    return dohs_now(ctx) == 3 ? act(ctx, "external", state, DOHS_KEEP) : DOHS_KEEP;
}

static void subject_finish(dohs_ctx *ctx, const void *state)
{
    act(ctx, "finish", state, 0);
}

static const dohs_atomic SUBJECT = {.name = "subject",
                                    .inputs = "in",
                                    .outputs = "out",
                                    .state_size = sizeof(Subject),
                                    .config_size = sizeof(Plan),
                                    .init = subject_init,
                                    .output = subject_output,
                                    .internal = subject_internal,
                                    .external = subject_external,
                                    .finish = subject_finish};

static double clock_init(dohs_ctx *ctx, void *state)
{
    (void)state;
    dohs_log(ctx, "start");
    return 1;
}

static void clock_output(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_send(ctx, 0, NULL, 0);
}

static double clock_internal(dohs_ctx *ctx, void *state)
{
    (void)state;
    dohs_log(ctx, "tick");
    return dohs_now(ctx) < LAST_TICK ? 1 : DOHS_NEVER;
}

static void clock_finish(dohs_ctx *ctx, const void *state)
{
    (void)state;
    dohs_log(ctx, "finish at %g", dohs_now(ctx));
}

static const dohs_atomic CLOCK = {.name = "clock",
                                  .inputs = "in",
                                  .outputs = "out",
                                  .init = clock_init,
                                  .output = clock_output,
                                  .internal = clock_internal,
                                  .finish = clock_finish};

static double later_init(dohs_ctx *ctx, void *state)
{
    (void)state;
    return *(const double *)dohs_config(ctx);
}

static double later_internal(dohs_ctx *ctx, void *state)
{
    (void)state;
    dohs_fail(ctx, "a later failure");
}

static const dohs_atomic LATER = {
    .name = "later", .config_size = sizeof(double), .init = later_init, .internal = later_internal};

/* ---- Mistakes that are rolled back ----
 * Each round, the guard warns the hasty model just before it would err. But the guard is slow in wall time,
 * so on another node the hasty one gets there first. It says so on standard error, which nothing undoes. */

static double guard_init(dohs_ctx *ctx, void *state)
{
    (void)ctx, (void)state;
    return 1;
}

static void guard_output(dohs_ctx *ctx, const void *state)
{
    nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
    clock_output(ctx, state);
}

static double guard_internal(dohs_ctx *ctx, void *state)
{
    (void)state;
    return dohs_now(ctx) < (double)((const Plan *)dohs_config(ctx))->rounds ? 1 : DOHS_NEVER;
}

static const dohs_atomic GUARD = {.name = "guard",
                                  .inputs = "in",
                                  .outputs = "out",
                                  .config_size = sizeof(Plan),
                                  .init = guard_init,
                                  .output = guard_output,
                                  .internal = guard_internal};

static double hasty_init(dohs_ctx *ctx, void *state)
{
    ((Subject *)state)->block = dohs_alloc(ctx, BLOCK_SIZE);
    return 1 + 0x1p-20;
}

static double hasty_internal(dohs_ctx *ctx, void *state)
{
    Subject *hasty = state;
    if (hasty->warnings == hasty->round++) {
        size_t mistake = hasty->round % MISTAKE_COUNT;
        (void)fprintf(stderr, "speculated: %s\n", MISTAKES[mistake].name);
        dohs_log(ctx, "never happened");
        dohs_observe(ctx, "never", 1);
        return MISTAKES[mistake].make(ctx, hasty);
    }
    dohs_observe(ctx, "block", (double)dohs_size(ctx, hasty->block));
    return guard_internal(ctx, state);
}

static double hasty_external(dohs_ctx *ctx, void *state, double elapsed, const dohs_message *bag,
                             size_t count)
{
    (void)ctx, (void)elapsed, (void)bag;
    ((Subject *)state)->warnings += count;
    return DOHS_KEEP;
}

static const dohs_atomic HASTY = {.name = "hasty",
                                  .inputs = "in",
                                  .outputs = "out",
                                  .state_size = sizeof(Subject),
                                  .config_size = sizeof(Plan),
                                  .init = hasty_init,
                                  .internal = hasty_internal,
                                  .external = hasty_external};

static void build(dohs_component *root)
{
    Plan plan = {.rounds =
                     (uint64_t)dohs_param_int(root, "rounds", 0, "speculative mistakes to offer instead")};
    const char *mistake = dohs_param_text(root, "mistake", "none", "what the subject does");
    (void)snprintf(plan.function, sizeof plan.function, "%s",
                   dohs_param_text(root, "in", "internal", "and where"));
    double later = dohs_param_real(root, "later", 7.5, "the time of the second failure");
    while (plan.mistake < MISTAKE_COUNT && strcmp(MISTAKES[plan.mistake].name, mistake) != 0)
        plan.mistake++;
    if (plan.mistake == MISTAKE_COUNT) {
        dohs_refuse(root, "no such mistake: %s", mistake);
        return;
    }
    dohs_component *source = dohs_add_atomic(root, plan.rounds ? &GUARD : &CLOCK, &plan, "clock");
    dohs_component *group = dohs_add_coupled(root, "in", "out", "group");
    dohs_component *subject = dohs_add_atomic(group, plan.rounds ? &HASTY : &SUBJECT, &plan, "subject");
    if (!plan.rounds)
        dohs_add_atomic(root, &LATER, &later, "later");
    dohs_couple(source, "out", group, "in");
    dohs_couple(group, "in", subject, "in");
    dohs_couple(subject, "out", group, "out");
    dohs_couple(group, "out", source, "in");
}

DOHS_MODEL("mistakes", build);
