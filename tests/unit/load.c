#include "kernel/partition/job.h"
#include "shapes.h"
#include "unit.h"

#include <string.h>

static bool weigh(struct subject *subject, const char *text)
{
    return subject_partition(subject, "auto", subject_put(subject, text), 1, 2);
}

static void balances_measured_time(void)
{
    struct subject *subject = subject_create(shape_array, 4);
    CU_ASSERT(weigh(subject, "process[0] 3000\nprocess[1] 1000\nprocess[2] 1e3\nprocess[3] 1000"));
    CU_ASSERT(subject_is(subject, "0111"));
    CU_ASSERT(weigh(subject, "process[0] 0\nprocess[1] 0\nprocess[2] 0\nprocess[3] 0"));
    CU_ASSERT(subject_is(subject, "0011"));
    subject_destroy(subject);
}

static void follows_measured_traffic(void)
{
    struct subject *subject = subject_create(shape_array, 4);
    CU_ASSERT(weigh(subject,
                    "process[0] 9000\nprocess[1] 9000\nprocess[2] 9000\nprocess[3] 9000\n"
                    "process[1] -> process[3] 90\nprocess[0] -> process[1] 1\nprocess[2] -> process[0] 90"));
    CU_ASSERT(subject_is(subject, "0101") || subject_is(subject, "1010"));
    subject_destroy(subject);
}

static void fits_a_model_of_another_size(void)
{
    struct subject *subject = subject_create(shape_pairs, 2);
    struct partition_job job = {.model = &subject->model, .error = &subject->error};
    UNIT_REQUIRE(load_read(&job, subject_put(subject, "a[0] 10\nb[0] 20\nb[1] 60\nb[2] 999\ngone/x 999\n"
                                                      "a[0] -> b[2] 5\n")));
    const uint64_t expected[] = {10, 10, 20, 60, 30, 30, 30, 30};
    CU_ASSERT(memcmp(job.load.nanoseconds, expected, sizeof expected) == 0);
    CU_ASSERT_EQUAL(job.load.traffic_count, 0);
    pool_fini(&job.pool);
    subject_destroy(subject);
}

static void names_the_line_and_the_cause(void)
{
    const char *const examples[][2] = {
        {"process[0] 1\nprocess[0] 2", ":2: 'process[0]' is already on line 1"},
        {"process[0] 1\nprocess[0] -> process[1] 1\nprocess[1] -> process[0] 1\nprocess[0] -> process[1] 1",
         ":4: this sender and receiver are already on line 2"},
        {"process[0] 1,5", ":1: the time in nanoseconds '1,5' has a comma"},
        {"process[0] 1 500", "bad index"},
        {"process[0] 9000000000000000000", "add up to more"},
        {"process[0] -> process[1]", "expected a path"},
        {"process[0-1] 5", "is a pattern"},
        {"process 5", "is an array"},
        {"village 5", "from another model"},
        {"%dohs-load 1\n", "no atomic model's time"},
        {"%dohs-partition 1\n", "not a load file"}};
    struct subject *subject = subject_create(shape_array, 4);
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        CU_ASSERT_FALSE(weigh(subject, examples[i][0]));
        CU_ASSERT(subject_refused(subject, examples[i][1]));
    }
    subject_destroy(subject);
}

static void does_not_take_digit_groups_for_a_name(void)
{
    struct subject *subject = subject_create(shape_tree, 1);
    CU_ASSERT_FALSE(weigh(subject, "hospital 7\nvillage 1 500 000"));
    CU_ASSERT(subject_refused(subject, ":2: the number after 'village' has spaces"));
    CU_ASSERT(weigh(subject, "hospital 7\nward 1 500"));
    subject_destroy(subject);
}

static void check_round_trip(struct subject *subject, uint64_t seed)
{
    uint32_t atomics = subject->model.atomics;
    struct load load = {calloc(atomics + 1, sizeof(uint64_t)), calloc(atomics + 1, sizeof(struct traffic)),
                        0};
    UNIT_REQUIRE(load.nanoseconds && load.traffic);
    for (uint32_t id = 0; id < atomics; id++) {
        load.nanoseconds[id] = UINT64_C(1) << shape_draw(&seed, 40);
        uint32_t sender = shape_draw(&seed, atomics);
        if (sender != id)
            load.traffic[load.traffic_count++] = (struct traffic){sender, id, 1 + shape_draw(&seed, 1000)};
    }
    CU_ASSERT(load_write(&subject->model, &load, subject->path, &subject->error));
    struct partition_job job = {.model = &subject->model, .error = &subject->error};
    UNIT_REQUIRE(load_read(&job, subject->path) && job.load.traffic_count == load.traffic_count);
    CU_ASSERT(memcmp(job.load.nanoseconds, load.nanoseconds, atomics * sizeof(uint64_t)) == 0);
    CU_ASSERT(memcmp(job.load.traffic, load.traffic, load.traffic_count * sizeof(struct traffic)) == 0);
    CU_ASSERT(subject_partition(subject, "auto", subject->path, 2, 3));
    for (uint32_t id = 0; id < atomics; id++)
        CU_ASSERT(subject->node_of[id] < 6);
    pool_fini(&job.pool);
    free(load.nanoseconds);
    free(load.traffic);
    subject_destroy(subject);
}

static void reads_back_what_it_wrote(void)
{
    for (unsigned seed = 0; seed < 150; seed++)
        check_round_trip(subject_create(shape_random, seed), seed);
}

UNIT_SUITE(load, UNIT_TEST(balances_measured_time), UNIT_TEST(follows_measured_traffic),
           UNIT_TEST(fits_a_model_of_another_size), UNIT_TEST(names_the_line_and_the_cause),
           UNIT_TEST(does_not_take_digit_groups_for_a_name), UNIT_TEST(reads_back_what_it_wrote))
