#include "kernel/partition/metis_call.h"
#include "shapes.h"
#include "unit.h"

#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_NODES = 64 };

/* The atomic models of the fullest node, over an even share. */
static double imbalance(const struct subject *subject, uint32_t nodes)
{
    uint32_t counts[MOST_NODES] = {0};
    uint32_t most = 0;
    for (uint32_t id = 0; id < subject->model.atomics; id++) {
        uint32_t node = subject->node_of[id];
        UNIT_REQUIRE(node < nodes);
        most = ++counts[node] > most ? counts[node] : most;
    }
    return (double)most * nodes / subject->model.atomics;
}

/* Couplings between groups of this many nodes, in a model without arrays. */
static unsigned cut(const struct subject *subject, uint32_t group)
{
    unsigned crossing = 0;
    for (uint32_t id = 0; id < subject->model.atomics; id++) {
        const struct route *route = subject->model.leaves[id]->routes[0];
        for (uint32_t i = 0; route && i < route->span_count; i++)
            crossing += subject->node_of[id] / group != subject->node_of[route->spans[i].first] / group;
    }
    return crossing;
}

static bool gives(void (*shape)(dohs_component *), unsigned size, const char *method, uint32_t ranks,
                  uint32_t threads, const char *digits)
{
    struct subject *subject = subject_create(shape, size);
    bool same = subject_partition(subject, method, NULL, ranks, threads) && subject_is(subject, digits);
    subject_destroy(subject);
    return same;
}

static void cuts_small_models(void)
{
    CU_ASSERT(gives(shape_array, 7, "scatter", 1, 3, "0120120"));
    CU_ASSERT(gives(shape_array, 8, "auto", 2, 2, "00112233"));
    CU_ASSERT(gives(shape_array, 4, "auto", 1, 1, "0000"));
    CU_ASSERT(gives(shape_array, 3, "auto", 1, 8, "012"));
    CU_ASSERT(gives(shape_array, 0, "auto", 2, 2, ""));
    CU_ASSERT(gives(shape_chain, 6, "auto", 3, 1, "001122"));
}

static void moves_a_cut_to_the_highest_boundary(void)
{
    struct subject *subject = subject_create(shape_tree, 6);
    CU_ASSERT(subject_partition(subject, "auto", NULL, 1, 2));
    CU_ASSERT_EQUAL(cut(subject, 1), 2);
    CU_ASSERT(subject_partition(subject, "auto", NULL, 4, 1));
    CU_ASSERT_EQUAL(cut(subject, 1), 3);
    CU_ASSERT(subject_partition(subject, "auto", NULL, 4, 3));
    CU_ASSERT_EQUAL(cut(subject, 3), 3);
    subject_destroy(subject);
}

static void balances_a_tree_on_any_number_of_nodes(void)
{
    struct subject *subject = subject_create(shape_tree, 6);
    for (uint32_t nodes = 2; nodes <= 32; nodes += nodes < 8 ? 1 : 8) {
        CU_ASSERT(subject_partition(subject, "auto", NULL, nodes, 1));
        CU_ASSERT(imbalance(subject, nodes) < 1.035);
        CU_ASSERT(cut(subject, 1) < 6 * nodes);
    }
    CU_ASSERT(subject_partition(subject, "auto", NULL, 4, 8));
    CU_ASSERT(imbalance(subject, 32) < 1.035);
    subject_destroy(subject);
}

/* The best cuts of a square are one side long for two parts, and two for four. */
static void finds_the_mesh_in_a_shuffled_order(void)
{
    for (unsigned side = 32; side <= 512; side *= 16) { /* the larger is coarsened first */
        struct subject *subject = subject_create(shape_mesh, side);
        CU_ASSERT(subject_partition(subject, "auto", NULL, 2, 2));
        CU_ASSERT(imbalance(subject, 4) < 1.03);
        CU_ASSERT(cut(subject, 2) < 2.5 * side);
        CU_ASSERT(cut(subject, 1) < 5 * side);
        subject_destroy(subject);
    }
}

static void keeps_wide_couplings_together_without_expanding_them(void)
{
    struct subject *subjects[] = {subject_create(shape_pairs, 100000), subject_create(shape_cliques, 10000)};
    for (int i = 0; i < 2; i++) {
        CU_ASSERT(subject_partition(subjects[i], "auto", NULL, 1, 2));
        const uint32_t *node_of = subjects[i]->node_of;
        uint32_t quarter = subjects[i]->model.atomics / 4;
        uint32_t astray = 0;
        for (uint32_t id = 0; id < 4 * quarter; id++)
            astray += node_of[id] != (node_of[0] ^ (id / quarter % 2));
        CU_ASSERT_EQUAL(astray, 0);
        subject_destroy(subjects[i]);
    }
}

static void gives_every_atomic_model_a_node(void)
{
    for (unsigned seed = 0; seed < 200; seed++) {
        struct subject *subject = subject_create(shape_random, seed);
        uint32_t ranks = 1 + seed % 5;
        uint32_t threads = 1 + seed % 7;
        CU_ASSERT(subject_partition(subject, "auto", NULL, ranks, threads));
        if (subject->model.atomics)
            CU_ASSERT(imbalance(subject, ranks * threads) <
                      1.5 + 2.0 * ranks * threads / subject->model.atomics);
        subject_destroy(subject);
    }
}

static void ignore_signal(int number, siginfo_t *information, void *context)
{
    (void)number, (void)information, (void)context;
}

static void repeats_itself_and_leaves_the_host_alone(void)
{
    enum { SIDE = 16 };
    struct subject *subject = subject_create(shape_mesh, SIDE);
    uint32_t first[SIDE * SIDE];
    CU_ASSERT(subject_partition(subject, "auto", NULL, 3, 1));
    memcpy(first, subject->node_of, sizeof first);

    struct sigaction handler = {.sa_sigaction = ignore_signal, .sa_flags = SA_SIGINFO | SA_RESTART};
    struct sigaction original;
    sigaction(SIGTERM, &handler, &original);
    sigaction(SIGTERM, NULL, &handler);
    // NOLINTBEGIN(cert-msc32-c,cert-msc51-cpp): the host's predictable sequence is what is tested
    srandom(7);
    long expected = random();
    srandom(7);
    // NOLINTEND(cert-msc32-c,cert-msc51-cpp)
    CU_ASSERT(subject_partition(subject, "auto", NULL, 3, 1));
    CU_ASSERT_EQUAL(random(), expected);
    struct sigaction after;
    sigaction(SIGTERM, &original, &after);
    CU_ASSERT(after.sa_sigaction == ignore_signal && after.sa_flags == handler.sa_flags);
    CU_ASSERT(memcmp(first, subject->node_of, sizeof first) == 0);
    subject_destroy(subject);
}

/* A host's worker thread often blocks every signal. */
static int bisect_without_memory_or_signals(void)
{
    enum { VERTICES = 1 << 23 };
    static idx_t zeroes[VERTICES + 1];
    sigset_t all;
    sigfillset(&all);
    close(STDERR_FILENO);
    if (pthread_sigmask(SIG_BLOCK, &all, NULL) != 0 || setrlimit(RLIMIT_AS, &(struct rlimit){1, 1}) != 0)
        return 1;
    return metis_bisect(&(struct metis_graph){VERTICES, zeroes, zeroes, zeroes, zeroes}, 0.5, 1, zeroes);
}

static void survives_metis_running_out_of_memory(void)
{
#if defined __SANITIZE_ADDRESS__ || defined __SANITIZE_THREAD__
    return; /* they need address space of their own */
#endif
    int status;
    pid_t child = fork();
    if (child == 0)
        _exit(bisect_without_memory_or_signals());
    CU_ASSERT(waitpid(child, &status, 0) == child && status == 0);
}

UNIT_SUITE(partition, UNIT_TEST(cuts_small_models), UNIT_TEST(moves_a_cut_to_the_highest_boundary),
           UNIT_TEST(balances_a_tree_on_any_number_of_nodes), UNIT_TEST(finds_the_mesh_in_a_shuffled_order),
           UNIT_TEST(keeps_wide_couplings_together_without_expanding_them),
           UNIT_TEST(gives_every_atomic_model_a_node), UNIT_TEST(repeats_itself_and_leaves_the_host_alone),
           UNIT_TEST(survives_metis_running_out_of_memory))
