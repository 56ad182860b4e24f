#include "kernel/placement.h"

#include "unit.h"

#include <sched.h>

/* Four cores, where processor n and n + 4 are the hardware threads of core n. */
#define FOUR_CORES "core:4 pu:2(indexes=0,4,1,5,2,6,3,7)"

static struct placement *imagine(const char *topology, struct seat *seat)
{
    struct error error = {0};
    setenv("HWLOC_SYNTHETIC", topology, 1);
    struct placement *placement = placement_create(seat, &error);
    unsetenv("HWLOC_SYNTHETIC");
    UNIT_REQUIRE(placement);
    return placement;
}

/* The first processor of each of the rank's nodes, as a set; 0 if they are not pinned. */
static unsigned plan(const struct seat *seats, uint32_t ranks, uint32_t rank, uint32_t threads)
{
    struct seat unused;
    struct placement *placement = imagine(FOUR_CORES, &unused);
    bool pinned = placement_plan(placement, seats, ranks, rank, threads);
    unsigned cpus = 0;
    for (uint32_t thread = 0; thread < threads; thread++) {
        int cpu = placement_cpu(placement, thread);
        CU_ASSERT_EQUAL(cpu >= 0, pinned);
        cpus |= cpu >= 0 ? 1U << cpu : 0;
    }
    placement_destroy(placement);
    return cpus;
}

static void counts_cores_and_not_hardware_threads(void)
{
    struct seat seat;
    placement_destroy(imagine(FOUR_CORES, &seat));
    CU_ASSERT_EQUAL(seat.cores, 4);
    CU_ASSERT_EQUAL(seat.cpus[0], 0xFF);
    CU_ASSERT_EQUAL(placement_share(&seat, 1), 4);
    CU_ASSERT_EQUAL(plan(&seat, 1, 0, 4), 0x0F);
    CU_ASSERT_EQUAL(plan(&seat, 1, 0, 5), 0);
}

static void stays_inside_the_cpuset(void)
{
    struct seat seat = {.cpus = {0xC4}, .cores = 2};
    CU_ASSERT_EQUAL(plan(&seat, 1, 0, 2), 0x84);
    CU_ASSERT_EQUAL(plan(&seat, 1, 0, 3), 0);
}

static void ranks_on_one_host_share_its_cores(void)
{
    struct seat seats[] = {{1, {0xFF}, 4}, {2, {0xFF}, 4}, {1, {0xFF}, 4}};
    CU_ASSERT_EQUAL(placement_share(seats, 3), 2);
    CU_ASSERT_EQUAL(plan(seats, 3, 0, 2), 0x03);
    CU_ASSERT_EQUAL(plan(seats, 3, 2, 2), 0x0C);
    CU_ASSERT_EQUAL(plan(seats, 3, 0, 3), 0);
    CU_ASSERT_EQUAL(plan(seats, 3, 2, 3), 0);
    CU_ASSERT_EQUAL(plan(seats, 3, 1, 3), 0x07);
}

static void the_narrowest_cpuset_chooses_first(void)
{
    struct seat seats[] = {{1, {0xFF}, 4}, {1, {0x11}, 1}};
    CU_ASSERT_EQUAL(placement_share(seats, 2), 1);
    CU_ASSERT_EQUAL(plan(seats, 2, 0, 1), 0x02);
    CU_ASSERT_EQUAL(plan(seats, 2, 1, 1), 0x01);
}

static void whole_cores_go_before_hardware_threads(void)
{
    struct seat seats[] = {{1, {0x0F}, 4}, {1, {0xF0}, 4}};
    CU_ASSERT_EQUAL(plan(seats, 2, 0, 2), 0x03);
    CU_ASSERT_EQUAL(plan(seats, 2, 1, 2), 0xC0);
    CU_ASSERT_EQUAL(plan(seats, 2, 1, 3), 0xB0);
}

static void copes_with_more_processors_than_a_seat_holds(void)
{
    struct seat seat;
    struct placement *placement = imagine("core:550 pu:2", &seat);
    CU_ASSERT_EQUAL(seat.cores, 550);
    CU_ASSERT(placement_plan(placement, &seat, 1, 0, 512));
    CU_ASSERT_EQUAL(placement_cpu(placement, 511), 1022);
    placement_destroy(placement);
}

static void pins_and_gives_the_binding_back(void)
{
    cpu_set_t before;
    cpu_set_t now;
    UNIT_REQUIRE(sched_getaffinity(0, sizeof before, &before) == 0);
    struct seat seat;
    struct error error = {0};
    struct placement *placement = placement_create(&seat, &error);
    UNIT_REQUIRE(placement && placement_plan(placement, &seat, 1, 0, 1));
    placement_pin(placement, 0);
    sched_getaffinity(0, sizeof now, &now);
    CU_ASSERT(CPU_ISSET((size_t)placement_cpu(placement, 0), &now));
    CU_ASSERT_EQUAL(CPU_EQUAL(&now, &before) != 0, seat.cores == 1);
    placement_unpin(placement);
    placement_destroy(placement);
    sched_getaffinity(0, sizeof now, &now);
    CU_ASSERT(CPU_EQUAL(&now, &before));
}

UNIT_SUITE(placement, UNIT_TEST(counts_cores_and_not_hardware_threads), UNIT_TEST(stays_inside_the_cpuset),
           UNIT_TEST(ranks_on_one_host_share_its_cores), UNIT_TEST(the_narrowest_cpuset_chooses_first),
           UNIT_TEST(whole_cores_go_before_hardware_threads),
           UNIT_TEST(copes_with_more_processors_than_a_seat_holds),
           UNIT_TEST(pins_and_gives_the_binding_back))
