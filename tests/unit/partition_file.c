#include "kernel/plan.h"
#include "shapes.h"
#include "unit.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

struct example {
    const char *text, *expected;
};

static void check_readings(struct subject *subject, const struct example *examples)
{
    for (const struct example *example = examples; example->text; example++) {
        subject_partition(subject, subject_put(subject, example->text), NULL, 2, 2);
        CU_assertImplementation(subject_is(subject, example->expected), __LINE__, example->text, __FILE__, "",
                                CU_FALSE);
    }
    subject_destroy(subject);
}

static void check_refusals(struct subject *subject, const struct example *examples)
{
    for (const struct example *example = examples; example->text; example++) {
        CU_ASSERT_FALSE(subject_partition(subject, subject_put(subject, example->text), NULL, 2, 2));
        CU_ASSERT(subject_refused(subject, example->expected));
    }
    subject_destroy(subject);
}

static void reads_paths_and_wildcards(void)
{
    const struct example examples[] = {{"* 3", "3333333333"},
                                       {"* 0\ncentre1 1\ncentre3/hospital 2\n", "0000110002"},
                                       {"* 0\ncentre*/ 1\n*/village 2", "0021212121"},
                                       {"** 0\n**/h*l 1", "0101010101"},
                                       {"* 3\nvillage 0\nhospital 0\nc* 1", "0011111111"},
                                       {"\xEF\xBB\xBF%dohs-partition 1\r\n\r\n # a\r\n\t*\t1 # b 2\r\n "
                                        "centre0\xC2\xA0 2 \rvillage 0\r\n\x1A",
                                        "0122111111"},
                                       {0}};
    check_readings(subject_create(shape_tree, 2), examples);
}

static void reads_ranges(void)
{
    const struct example examples[] = {{"process[0-3] 1\nprocess[4-] 2", "11112222"},
                                       {"process 0\np*[7] 3\nprocess[ 1 - 5 : 2 ] 1", "01010103"},
                                       {"process[*] 1\nprocess[*:3] 2", "21121121"},
                                       {0}};
    check_readings(subject_create(shape_array, 8), examples);
}

static void names_the_line_and_the_cause(void)
{
    const struct example in_tree[] = {
        {"* 0\n\ncentre1/hopsital 1", ":3: 'centre1/hopsital' matches nothing; did you mean 'hospital'"},
        {"* 0\r\n*/x* 1", ":2: '*/x*' matches nothing"},
        {"village/x 1", "matches nothing"},
        {"village[0] 1", "'village' is not an array"},
        {"caf\xE9 1", "saved as UTF-8"},
        {"* 4", ":1: there is no node 4: the last is 3"},
        {"* -1", "whole number"},
        {"* 1,0", "has a comma"},
        {"* 1.000", "whole number"},
        {"village", "expected a path, a space and a number"},
        {"c* 1", "no line gives a node to 'village' (atomic models left out: 2)"},
        {"", "left out: 10"},
        {"* 0\nvillage 1\nvillage 2", ":3: 'village' is already on line 2"},
        {"village 1\n* 0", ":1: 'village' has no effect, since '*' on line 2"},
        {"%dohs-partition 3\n* 0", "has version 3"},
        {"%dohs-load 1\n", "not a partition file"},
        {"* 0\n%controllers 0 time-warp", ":2: this version of dohs does not know"},
        {"%dohs-partition 1\n%controller 0 time-warp", ":2: controllers came with version 2"},
        {"%controller 0 timewarp", ":1: unknown controller 'timewarp'; did you mean 'time-warp'? The"},
        {"%controller time-warp", "expected nodes and a controller"},
        {"%controller", "expected nodes and a controller"},
        {"%controller 0,1 time-warp", "'0,1' names no nodes"},
        {"%controller 3-1 time-warp", "names no nodes"},
        {"%controller 2-4 time-warp", "there is no node 4"},
        {"%controller 4- time-warp", "there is no node 4"},
        {"%controller 1 stepped\n%controller 1 stepped", ":2: '1' is already on line 1"},
        {"* 0\n%controller 1 stepped\n%controller * time-warp", ":2: '1' has no effect"},
        {"/village 0", "a name is missing"},
        {"**/**/village 0", "more than one"},
        {"village -> hospital 0", "belongs in a load file"},
        {"vil\x01 0", "control character"},
        {0}};
    check_refusals(subject_create(shape_tree, 2), in_tree);
    const struct example in_array[] = {{"process[0-8] 0", "which has 8 members"},
                                       {"process[8-] 0", "which has 8 members"},
                                       {"process[3-1] 0", "bad index"},
                                       {"process[0-7:0] 0", "bad index"},
                                       {"process[4294967296] 0", "bad index"},
                                       {"process[ab] 0", "bad index"},
                                       {"process[1 0", "bad index"},
                                       {"process[0-6] 0", "'process[7]'"},
                                       {0}};
    check_refusals(subject_create(shape_array, 8), in_array);
}

static void refuses_endless_overlap(void)
{
    struct subject *subject = subject_create(shape_array, 100000);
    FILE *file = fopen(subject->path, "w");
    UNIT_REQUIRE(file);
    for (int line = 0; line < 4000; line++)
        (void)fprintf(file, "process[%d-] 0\n", line);
    UNIT_REQUIRE(fclose(file) == 0);
    CU_ASSERT_FALSE(subject_partition(subject, subject->path, NULL, 1, 1));
    CU_ASSERT(subject_refused(subject, "too many times"));
    subject_destroy(subject);
}

static void any_text_is_read_or_refused(void)
{
    static const char *const pieces[] = {"a",    "b", "*", "**/", "/",        "[",       "]",    "[1]",
                                         "-",    ":", "0", "1",   "\\",       " ",       " 1\n", " 100\n",
                                         " -> ", "#", "%", "\r",  "\xC2\xA0", "\xFF\xFE"};
    struct subject *subject = subject_create(shape_pairs, 3);
    uint64_t state = 1;
    for (int trial = 0; trial < 2000; trial++) {
        bool is_load = trial % 2;
        char text[128];
        char *end = stpcpy(text, is_load ? "d[0] 5\n" : "** 0\n");
        for (uint32_t i = shape_draw(&state, 10); i > 0; i--)
            end = stpcpy(end, pieces[shape_draw(&state, sizeof pieces / sizeof *pieces)]);
        stpcpy(end, " 1");
        const char *path = subject_put(subject, text);
        if (subject_partition(subject, is_load ? "auto" : path, is_load ? path : NULL, 1, 2)) {
            for (uint32_t id = 0; id < subject->model.atomics; id++)
                CU_ASSERT(subject->node_of[id] < 2);
        } else {
            CU_ASSERT(subject_refused(subject, path));
        }
    }
    subject_destroy(subject);
}

static bool writes(struct subject *subject, const char *method, uint32_t nodes, const char *text)
{
    return subject_partition(subject, method, NULL, 1, nodes) &&
           partition_write(&subject->model, subject->node_of, NULL, 0, subject->path, &subject->error) &&
           subject_holds(subject, text);
}

static void writes_compactly(void)
{
    struct subject *array = subject_create(shape_array, 1024);
    CU_ASSERT(writes(array, "auto", 1, "%dohs-partition 1\n* 0\n"));
    CU_ASSERT(writes(array, "auto", 2, "%dohs-partition 1\nprocess[0-511] 0\nprocess[512-1023] 1\n"));
    CU_ASSERT(writes(array, "scatter", 2, "%dohs-partition 1\nprocess[0-1023:2] 0\nprocess[1-1023:2] 1\n"));
    subject_destroy(array);
    struct subject *tree = subject_create(shape_tree, 5);
    CU_ASSERT(
        writes(tree, "auto", 2,
               "%dohs-partition 1\nvillage 0\nhospital 0\ncentre0 0\ncentre1 0\ncentre2 1\ncentre3 1\n"));
    subject_destroy(tree);
}

static void check_round_trip(struct subject *subject, uint64_t seed)
{
    uint32_t atomics = subject->model.atomics;
    uint32_t *nodes = calloc(atomics + 1, sizeof *nodes);
    UNIT_REQUIRE(nodes);
    uint32_t run = 1 + shape_draw(&seed, 8);
    for (uint32_t id = 1; id < atomics; id++)
        nodes[id] = shape_draw(&seed, run) ? nodes[id - 1] : shape_draw(&seed, 3);
    CU_ASSERT(partition_write(&subject->model, nodes, NULL, 0, subject->path, &subject->error));
    CU_ASSERT(subject_partition(subject, subject->path, NULL, 3, 1));
    CU_ASSERT(memcmp(nodes, subject->node_of, atomics * sizeof *nodes) == 0);
    free(nodes);
    subject_destroy(subject);
}

static void reads_back_what_it_wrote(void)
{
    for (unsigned seed = 0; seed < 150; seed++)
        check_round_trip(subject_create(shape_random, seed), seed);
    check_round_trip(subject_create(shape_chain, 1000), 1);
    check_round_trip(subject_create(shape_array, 100000), 2);
}

static void names_more_controllers_than_a_list_can(void)
{
    enum { NODES = 2 * MAX_CONTROLLERS };
    struct subject *subject = subject_create(shape_array, 1);
    uint16_t named[NODES] = {0};
    struct partition_request request = {
        subject_put(subject, "* 0\n%controller 300- conservative\n%controller 511 stepped"), NULL, 2,
        NODES / 2, named};
    UNIT_REQUIRE(partition_model(&subject->model, &request, subject->node_of, &subject->error));
    struct plan plan = {
        .controllers = {&time_warp_controller}, .controller_count = 1, .controller_of = named};
    const char *names[NODES];
    for (uint32_t node = 0; node < NODES; node++)
        names[node] = plan_controller(&plan, node)->name;
    CU_ASSERT(
        partition_write(&subject->model, subject->node_of, names, NODES, subject->path, &subject->error));
    CU_ASSERT(subject_holds(subject, "%dohs-partition 2\n%controller 0-299 time-warp\n"
                                     "%controller 300-510 conservative\n%controller 511 stepped\n* 0\n"));
    subject_destroy(subject);
}

static void a_failed_write_keeps_the_old_file(void)
{
    struct subject *subject = subject_create(shape_tree, 4);
    CU_ASSERT(subject_partition(subject, "scatter", NULL, 1, 2));
    subject_put(subject, "* 0\n");
    struct rlimit original;
    UNIT_REQUIRE(getrlimit(RLIMIT_FSIZE, &original) == 0);
    void (*handler)(int) = signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, original.rlim_max});
    bool written =
        partition_write(&subject->model, subject->node_of, NULL, 0, subject->path, &subject->error);
    setrlimit(RLIMIT_FSIZE, &original);
    (void)signal(SIGXFSZ, handler);
    CU_ASSERT(!written && subject->error.status == DOHS_FAILED);
    CU_ASSERT(subject_holds(subject, "* 0\n"));
    subject_destroy(subject);
}

UNIT_SUITE(partition_file, UNIT_TEST(reads_paths_and_wildcards), UNIT_TEST(reads_ranges),
           UNIT_TEST(names_the_line_and_the_cause), UNIT_TEST(refuses_endless_overlap),
           UNIT_TEST(any_text_is_read_or_refused), UNIT_TEST(writes_compactly),
           UNIT_TEST(reads_back_what_it_wrote), UNIT_TEST(names_more_controllers_than_a_list_can),
           UNIT_TEST(a_failed_write_keeps_the_old_file))
