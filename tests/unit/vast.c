/* Graphs large enough to be coarsened before METIS sees them, in the shapes that resist it. */
#include "shapes.h"
#include "unit.h"

enum { NODES = 4, CONTACTS = 6 };

static dohs_component *add_member(dohs_component *root, int64_t index)
{
    return dohs_add_atomic(root, &(dohs_atomic){.inputs = "in", .outputs = "out"}, NULL, "m%jd",
                           (intmax_t)index);
}

static void star(dohs_component *root)
{
    int64_t size = dohs_param_int(root, "size", 0, NULL);
    dohs_component *hub = add_member(root, 0);
    for (int64_t i = 1; i < size; i++)
        dohs_couple(add_member(root, i), "out", hub, "in");
}

static void strangers(dohs_component *root)
{
    uint32_t size = (uint32_t)dohs_param_int(root, "size", 0, NULL);
    dohs_component **members = calloc(size, sizeof(dohs_component *));
    UNIT_REQUIRE(members);
    for (uint32_t i = 0; i < size; i++)
        members[i] = add_member(root, i);
    uint64_t state = 1;
    uint32_t band = (size - 1) / CONTACTS; /* one contact in each, so that no coupling is made twice */
    for (uint32_t i = 0; i < size; i++)
        for (uint32_t contact = 0; contact < CONTACTS; contact++)
            dohs_couple(members[i], "out",
                        members[(i + 1 + contact * band + shape_draw(&state, band)) % size], "in");
    free(members);
}

static void is_shared_evenly(void (*shape)(dohs_component *root), unsigned size)
{
    struct subject *subject = subject_create(shape, size);
    UNIT_REQUIRE(subject_partition(subject, "auto", NULL, 1, NODES));
    unsigned counts[NODES] = {0};
    for (unsigned id = 0; id < size; id++) {
        UNIT_REQUIRE(subject->node_of[id] < NODES);
        counts[subject->node_of[id]]++;
    }
    for (int node = 0; node < NODES; node++)
        CU_ASSERT(counts[node] < 1.1 * size / NODES);
    subject_destroy(subject);
}

static void a_star_is_shared_evenly(void)
{
    is_shared_evenly(star, 70000);
}

static void a_graph_without_locality_is_shared_evenly(void)
{
    is_shared_evenly(strangers, 25000);
}

UNIT_SUITE(vast, UNIT_TEST(a_star_is_shared_evenly), UNIT_TEST(a_graph_without_locality_is_shared_evenly))
