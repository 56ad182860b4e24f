/* Properties of seeded random networks. FLOW_SEEDS=N multiplies their number. */
#include "plan.h"

#include "base/hash.h"

#include <stdio.h>
#include <string.h>

static unsigned seeds(unsigned usual)
{
    const char *factor = getenv("FLOW_SEEDS");
    return usual * (factor ? (unsigned)strtoul(factor, NULL, 10) : 1);
}

static struct outcome run_plan(const struct plan *plan, const char *controller)
{
    struct outcome outcome = run_network((struct run){.describe = plan_describe,
                                                      .user = plan,
                                                      .options.summary = true,
                                                      .until = PLAN_END,
                                                      .controller = controller});
    if (outcome.status != DOHS_OK)
        (void)fprintf(stderr, "%s\n", dohs_sim_error(outcome.sim));
    CU_ASSERT_EQUAL(outcome.status, DOHS_OK);
    return outcome;
}

static void expect_of_seed(unsigned seed, bool holds, const char *otherwise)
{
    CU_ASSERT(holds);
    if (!holds)
        (void)fprintf(stderr, "seed %u: %s\n", seed, otherwise);
}

/* Of the lines, in any order, and of the statistics. */
static uint64_t digest_of(const struct plan *plan, const char *controller)
{
    struct outcome outcome = run_plan(plan, controller);
    uint64_t digest = 0;
    for (const char *line = outcome.log, *end; (end = strchr(line, '\n')); line = end + 1)
        digest += hash_bytes(0, line, (size_t)(end - line));
    const dohs_statistic *found;
    for (size_t i = 0; (found = dohs_sim_statistic(outcome.sim, i)); i++)
        digest = hash_bytes(digest, &found->value, sizeof found->value);
    outcome_free(&outcome);
    return digest;
}

static void keep_every_rule(void)
{
    struct coverage coverage = {0};
    for (unsigned seed = 1; seed <= seeds(400); seed++) {
        struct plan plan = plan_of(seed);
        plan.is_traced = true;
        struct outcome outcome = run_plan(&plan, NULL);
        const char *broken = audit(&plan, outcome.log, &coverage);
        expect_of_seed(seed, !broken, broken);
        outcome_free(&outcome);
    }
    CU_ASSERT(coverage.moves > 100000 && coverage.contests > 1000 && coverage.refusals > 1000);
    CU_ASSERT(coverage.deadlocks > 20 && coverage.drained > 20);
}

static void ignore_the_order_of_their_parts(void)
{
    for (unsigned seed = 1; seed <= seeds(100); seed++) {
        struct plan plan = plan_of(seed);
        plan.is_traced = seed % 2;
        uint64_t forwards = digest_of(&plan, NULL);
        plan.is_reversed = true;
        expect_of_seed(seed, digest_of(&plan, NULL) == forwards, "the order of the parts shows");
    }
}

/* Mostly untraced, since a part with hooks promises no lookahead. */
static void are_the_same_under_every_controller(void)
{
    const char *controller;
    unsigned seed = 0;
    for (size_t i = 0; (controller = dohs_controller_name(i)); i++) {
        for (unsigned run = 0; run < seeds(4) && strcmp(controller, "sequential") != 0; run++) {
            struct plan plan = plan_of(++seed);
            plan.is_traced = run % 4 == 0;
            expect_of_seed(seed, digest_of(&plan, controller) == digest_of(&plan, NULL), controller);
        }
    }
}

UNIT_SUITE(random_networks, UNIT_TEST(keep_every_rule), UNIT_TEST(ignore_the_order_of_their_parts),
           UNIT_TEST(are_the_same_under_every_controller))
