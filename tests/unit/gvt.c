#include "gvt/gvt.h"
#include "unit.h"

#include <stdio.h>

enum { NODES = 3, TOKENS = 5 };

/* Tokens hop between nodes with rising stamps, so the true GVT is the least of theirs. */
struct token {
    stamp at;
    size_t node;
    bool is_in_flight;
    uint64_t round;
};

struct world {
    struct gvt gvt[NODES];
    bool awaits[NODES];
    struct census totals[2]; /* by parity */
    struct token tokens[TOKENS];
    unsigned valid_rounds, void_rounds;
    unsigned short seed[3];
};

static stamp true_gvt(const struct world *world)
{
    stamp least = STAMP_NEVER;
    for (size_t i = 0; i < TOKENS; i++)
        least = stamp_min(least, world->tokens[i].at);
    return least;
}

static void move_token(struct world *world, struct token *token)
{
    if (token->is_in_flight) {
        gvt_count_received(&world->gvt[token->node], token->round);
    } else {
        token->at = stamp_at(stamp_time(token->at) + (double)(nrand48(world->seed) % 3), 0);
        token->round = gvt_count_sent(&world->gvt[token->node], token->at);
        token->node = (size_t)nrand48(world->seed) % NODES;
    }
    token->is_in_flight = !token->is_in_flight;
}

static void contribute(struct world *world, size_t node)
{
    struct census census = {.earliest = STAMP_NEVER, .halt = STAMP_NEVER};
    for (const struct token *token = world->tokens; token < world->tokens + TOKENS; token++)
        if (token->node == node && !token->is_in_flight)
            census.earliest = stamp_min(census.earliest, token->at);
    gvt_contribute(&world->gvt[node], &census);
    uint64_t round = world->gvt[node].round;
    bool is_first = true;
    for (size_t other = 0; other < NODES; other++)
        is_first &= other == node || world->gvt[other].round < round;
    if (is_first)
        world->totals[round % 2] = census;
    else
        census_combine(&world->totals[round % 2], &census);
    world->awaits[node] = true;
}

/* Returns whether the node's GVT is still safe. */
static bool take_turn(struct world *world, size_t node)
{
    struct gvt *gvt = &world->gvt[node];
    if (!world->awaits[node]) {
        contribute(world, node);
        return true;
    }
    for (size_t other = 0; other < NODES; other++)
        if (world->gvt[other].round < gvt->round)
            return true;
    stamp before = gvt->value;
    world->awaits[node] = false;
    ++*(gvt_conclude(gvt, &world->totals[gvt->round % 2], STAMP_NEVER) ? &world->valid_rounds
                                                                       : &world->void_rounds);
    return before <= gvt->value && gvt->value <= true_gvt(world);
}

static bool stays_safe_and_catches_up(struct world *world)
{
    bool is_safe = true;
    for (int turn = 0; turn < 2000; turn++) {
        size_t dice = (size_t)nrand48(world->seed);
        if (dice / 64 % 3)
            is_safe &= take_turn(world, dice % NODES);
        else
            move_token(world, &world->tokens[dice % TOKENS]);
    }
    for (struct token *token = world->tokens; token < world->tokens + TOKENS; token++)
        if (token->is_in_flight)
            move_token(world, token);
    for (size_t turn = 0; turn < 10 * NODES; turn++)
        is_safe &= take_turn(world, turn % NODES);
    return is_safe && world->gvt[0].value == true_gvt(world);
}

static void never_passes_a_message_in_flight(void)
{
    for (unsigned short seed = 1; seed <= 200; seed++) {
        struct world world = {.seed = {0, seed, 0}};
        for (size_t node = 0; node < NODES; node++)
            gvt_init(&world.gvt[node]);
        bool holds = stays_safe_and_catches_up(&world);
        if (!holds)
            printf("# seed %u\n", seed);
        CU_ASSERT(holds && world.valid_rounds > 0 && world.void_rounds > 0);
    }
}

static bool round_alone(struct gvt *gvt, double earliest, stamp halt)
{
    struct census census = {.earliest = stamp_at(earliest, 0), .halt = halt};
    gvt_contribute(gvt, &census);
    return gvt_conclude(gvt, &census, STAMP_NEVER);
}

static void stops_at_a_halt(void)
{
    struct gvt gvt;
    gvt_init(&gvt);
    CU_ASSERT(round_alone(&gvt, 1, stamp_at(2, 0)) && gvt.value == stamp_at(1, 0));
    CU_ASSERT(round_alone(&gvt, 3, stamp_at(2, 0)) && gvt.value == stamp_at(2, 0));
}

static void knows_when_the_effects_of_a_commit_have_arrived(void)
{
    struct gvt gvt;
    gvt_init(&gvt);
    round_alone(&gvt, 1, STAMP_NEVER);
    uint64_t round = gvt_count_sent(&gvt, STAMP_NEVER);
    for (int time = 2; time < 6; time++) {
        round_alone(&gvt, time, STAMP_NEVER);
        CU_ASSERT(gvt.delivered < stamp_at(1, 0));
    }
    gvt_count_received(&gvt, round);
    CU_ASSERT(round_alone(&gvt, 6, STAMP_NEVER) && gvt.delivered >= stamp_at(1, 0));
}

UNIT_SUITE(gvt, UNIT_TEST(never_passes_a_message_in_flight), UNIT_TEST(stops_at_a_halt),
           UNIT_TEST(knows_when_the_effects_of_a_commit_have_arrived))
