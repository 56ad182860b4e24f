/* The DOHS-queue against a sorted array, for each spread of times that could upset a calendar. */
#include "devs/dohs_queue.h"
#include "unit.h"

#include <stdio.h>

enum { MOST = 6000 };

struct check {
    struct dohs_queue queue;
    struct pool pool;
    stamp sorted[MOST + 1]; /* the latest first */
    size_t count;
    uint64_t serials; /* of those held, combined so that a message lost or served twice shows */
    double now;
    unsigned short seed[3];
};

typedef stamp spread(double now, unsigned short seed[3]);

static void push(struct check *check, stamp at)
{
    struct message header = {.at = at, .serial = (uint64_t)nrand48(check->seed)};
    dohs_queue_push(&check->queue, message_create(&check->pool, &header, NULL));
    check->serials += header.serial;
    size_t low = 0;
    for (size_t high = check->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (check->sorted[middle] >= at)
            low = middle + 1;
        else
            high = middle;
    }
    memmove(&check->sorted[low + 1], &check->sorted[low], (check->count++ - low) * sizeof(stamp));
    check->sorted[low] = at;
}

static bool pop(struct check *check)
{
    stamp expected = check->sorted[--check->count];
    if (check->queue.next != expected)
        return false;
    struct message *message = dohs_queue_pop(&check->queue);
    bool is_right = message->at == expected && check->queue.count == check->count;
    check->now = stamp_time(message->at);
    check->serials -= message->serial;
    message_free(&check->pool, message);
    return is_right;
}

static bool drift_to(struct check *check, size_t count, spread *draw)
{
    while (check->count != count) {
        long dice = nrand48(check->seed) % 3000;
        if (dice == 0)
            dohs_queue_fill(&check->queue, dohs_queue_drain(&check->queue));
        bool grows = (dice % 3 != 0) == (check->count < count);
        if (!check->count || (grows && check->count < MOST))
            push(check, draw(check->now, check->seed));
        else if (!pop(check))
            return false;
    }
    return true;
}

static bool hold(struct check *check, size_t turns, spread *draw)
{
    for (; turns; turns--) {
        push(check, draw(check->now, check->seed));
        if (!pop(check))
            return false;
    }
    return true;
}

/* The queue grows and shrinks under one spread, and is held at each size under the other. */
static void compare(spread *first, spread *second)
{
    static const size_t sizes[] = {5, 40, 0, 700, 20, MOST, 100, 0};
    struct p_simulator receiver = {0}, *simulator_of[] = {&receiver};
    for (unsigned short seed = 1; seed <= 2; seed++) {
        struct check *check = calloc(1, sizeof *check);
        UNIT_REQUIRE(check);
        check->seed[1] = seed;
        dohs_queue_init(&check->queue, &check->pool, simulator_of);
        bool agrees = true;
        for (size_t i = 0; agrees && i < sizeof sizes / sizeof *sizes; i++)
            agrees = drift_to(check, sizes[i], first) && hold(check, 3000, second);
        if (!agrees)
            printf("# seed %u\n", seed);
        CU_ASSERT(agrees && check->serials == 0 && check->queue.next == STAMP_NEVER);
        pool_fini(&check->pool);
        free(check);
    }
}

static stamp even(double now, unsigned short seed[3])
{
    return stamp_at(now - log(1 - erand48(seed)), 0);
}

static stamp tied(double now, unsigned short seed[3])
{
    return stamp_at(floor(now) + (double)(nrand48(seed) % 3), 0);
}

static stamp one_instant(double now, unsigned short seed[3])
{
    stamp tier = stamp_at(now, (unsigned)nrand48(seed) % 3);
    return tier + (uint64_t)nrand48(seed) % 50;
}

static stamp straggling(double now, unsigned short seed[3])
{
    return nrand48(seed) % 8 ? even(now, seed) : stamp_at(now * erand48(seed), 0);
}

static stamp vast(double now, unsigned short seed[3])
{
    return stamp_at(now + pow(10, 12 * erand48(seed) - 6), 0);
}

static stamp extreme(double now, unsigned short seed[3])
{
    const double scales[] = {0, 100 * DBL_TRUE_MIN, DBL_MIN, 1, now, DBL_MAX};
    double scale = scales[nrand48(seed) % 6];
    return stamp_at(scale * erand48(seed), 0);
}

static void serves_evenly_spread_times(void)
{
    compare(even, even);
}

static void serves_masses_of_ties(void)
{
    compare(tied, tied);
}

static void serves_the_tiers_and_steps_of_one_instant(void)
{
    compare(one_instant, one_instant);
}

static void serves_stragglers_first(void)
{
    compare(straggling, straggling);
}

static void serves_twelve_orders_of_magnitude(void)
{
    compare(vast, vast);
}

static void serves_the_least_and_greatest_times(void)
{
    compare(extreme, extreme);
}

static void follows_a_change_of_spread(void)
{
    compare(even, vast);
    compare(vast, tied);
    compare(one_instant, straggling);
}

UNIT_SUITE(dohs_queue, UNIT_TEST(serves_evenly_spread_times), UNIT_TEST(serves_masses_of_ties),
           UNIT_TEST(serves_the_tiers_and_steps_of_one_instant), UNIT_TEST(serves_stragglers_first),
           UNIT_TEST(serves_twelve_orders_of_magnitude), UNIT_TEST(serves_the_least_and_greatest_times),
           UNIT_TEST(follows_a_change_of_spread))
