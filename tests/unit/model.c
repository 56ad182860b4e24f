#include "devs/model.h"
#include "trial.h"
#include "unit.h"

#include <string.h>

static const dohs_atomic plain = {.inputs = "in", .outputs = "out"};

static bool build_into(struct model *model, builder *build, struct error *error)
{
    dohs_model source = model_of(build);
    *error = (struct error){0};
    return model_build(model, &source, error);
}

static void tree(dohs_component *root)
{
    dohs_add_atomic(root, &plain, NULL, "first");
    dohs_component *box = dohs_add_coupled(root, NULL, NULL, "box%d", 7);
    dohs_component *last = dohs_add_atomic(root, &plain, NULL, "last");
    dohs_add_array(box, &plain, NULL, 0, "none");
    dohs_add_array(box, &plain, NULL, 2, "cell");
    dohs_add_coupled(box, NULL, NULL, "empty");
    dohs_add_atomic(dohs_add_coupled(box, NULL, NULL, "inner"), &plain, NULL, "first");
    if (dohs_param_int(root, "select", 0, "reorders"))
        dohs_select(root, (dohs_component *[]){last, box}, 2);
}

static bool has_paths(const char *select, const char *expected)
{
    struct model model;
    struct error error = {0};
    struct transcript paths = {0};
    model_init(&model);
    UNIT_REQUIRE(model_set_parameter(&model, "select", select, &error) && build_into(&model, tree, &error));
    for (uint32_t id = 0; id < model.atomics; id++) {
        char path[64];
        model_path_of(&model, id, path, sizeof path);
        transcript_add(&paths, "%s ", path);
    }
    const dohs_component *box = component_child(model.root, "box7/cell", 4);
    CU_ASSERT(box && box->first == 1 && box->count == 3 && !component_child(box, "last", 4));
    model_fini(&model);
    return transcript_is(&paths, expected);
}

static void priorities_are_depth_first(void)
{
    CU_ASSERT(has_paths("0", "first box7/cell[0] box7/cell[1] box7/inner/first last "));
}

static void select_moves_whole_subtrees_to_the_front(void)
{
    CU_ASSERT(has_paths("1", "last box7/cell[0] box7/cell[1] box7/inner/first first "));
}

static void a_path_that_does_not_fit_keeps_its_end(void)
{
    struct model model;
    struct error error;
    model_init(&model);
    UNIT_REQUIRE(build_into(&model, tree, &error));
    static const char *const expected[] = {[1] = "", [3] = "..", [10] = "...ell[1]", [13] = "box7/cell[1]"};
    for (size_t size = 0; size < sizeof expected / sizeof *expected; size++) {
        char path[16] = "###############";
        CU_ASSERT_EQUAL(model_path_of(&model, 2, path, size), strlen("box7/cell[1]"));
        CU_ASSERT(path[size] == '#' && (!expected[size] || strcmp(path, expected[size]) == 0));
    }
    model_fini(&model);
}

static void deep(dohs_component *parent)
{
    for (int level = 1; level < MAX_DEPTH; level++)
        parent = dohs_add_coupled(parent, NULL, NULL, "c");
    dohs_add_atomic(parent, &plain, NULL, "a");
}

static void builds_the_deepest_hierarchy_allowed(void)
{
    struct model model;
    struct error error;
    model_init(&model);
    UNIT_REQUIRE(build_into(&model, deep, &error));
    CU_ASSERT_EQUAL(model_path_of(&model, 0, NULL, 0), 2 * MAX_DEPTH - 1);
    model_fini(&model);
}

static void from_temporaries(dohs_component *root)
{
    char ports[] = "x y";
    dohs_atomic type = {.inputs = ports, .config_size = sizeof(int)};
    int config = 42;
    dohs_add_atomic(root, &type, &config, "a");
    config++;
    ports[0] = 'z';
    type.state_size = 8;
    dohs_add_atomic(root, &type, NULL, "b");
}

static void copies_types_and_configs(void)
{
    struct model model;
    struct error error;
    model_init(&model);
    UNIT_REQUIRE(build_into(&model, from_temporaries, &error));
    const dohs_component *a = model_leaf_of(&model, 0), *b = model_leaf_of(&model, 1);
    CU_ASSERT(*(const int *)a->config == 42 && a->type->state_size == 0);
    CU_ASSERT(*(const int *)b->config == 0 && b->type->state_size == 8);
    CU_ASSERT_STRING_EQUAL(a->type->inputs, "x y");
    model_fini(&model);
}

/* Each makes the mistake of its name, and then another that must not replace it. */
static void mistaken(dohs_component *root)
{
    const char *which = dohs_param_text(root, "mistake", "", NULL);
    dohs_component *box = dohs_add_coupled(root, "in", "out", "box");
    dohs_component *inner = dohs_add_atomic(box, &plain, NULL, "inner");
    dohs_component *outer = dohs_add_atomic(root, &plain, NULL, "outer");
    if (strcmp(which, "named 'inner'") == 0)
        dohs_add_coupled(box, NULL, NULL, "inner");
    if (strcmp(which, "cannot stand in a path") == 0)
        dohs_add_atomic(box, &plain, NULL, "a[1]");
    if (strcmp(which, "longer than") == 0)
        dohs_add_atomic(box, &plain, NULL, "%0*d", MAX_NAME_SIZE + 1, 0);
    if (strcmp(which, "not a coupled model") == 0)
        dohs_add_atomic(inner, &plain, NULL, "a");
    if (strcmp(which, "pass the limit") == 0)
        dohs_add_array(box, &plain, NULL, SIZE_MAX, "a");
    if (strcmp(which, "ports are named 'x'") == 0)
        dohs_add_coupled(box, "x y x", NULL, "a");
    if (strcmp(which, "across levels") == 0)
        dohs_couple(inner, "out", outer, "in");
    if (strcmp(which, "wrong direction") == 0)
        dohs_couple(box, "out", inner, "in");
    if (strcmp(which, "box/inner: it has no output port 'oops'") == 0)
        dohs_couple(inner, "oops", box, "out");
    if (strcmp(which, "not one of its components") == 0)
        dohs_select(root, &inner, 1);
    if (strcmp(which, "twice") == 0)
        dohs_select(root, (dohs_component *[]){outer, box, outer}, 3);
    dohs_add_atomic(root, NULL, NULL, "later");
}

static void reports_the_first_mistake(void)
{
    static const char *const mistakes[] = {"named 'inner'",
                                           "cannot stand in a path",
                                           "longer than",
                                           "not a coupled model",
                                           "pass the limit",
                                           "ports are named 'x'",
                                           "across levels",
                                           "wrong direction",
                                           "box/inner: it has no output port 'oops'",
                                           "not one of its components",
                                           "twice",
                                           "later: its type is NULL"};
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++) {
        struct model model;
        struct error error = {0};
        model_init(&model);
        model_set_parameter(&model, "mistake", mistakes[i], &error);
        CU_ASSERT_FALSE(build_into(&model, mistaken, &error));
        CU_ASSERT(error.status == DOHS_FAILED && strstr(error.text, mistakes[i]));
        model_fini(&model);
    }
}

UNIT_SUITE(model, UNIT_TEST(priorities_are_depth_first), UNIT_TEST(select_moves_whole_subtrees_to_the_front),
           UNIT_TEST(a_path_that_does_not_fit_keeps_its_end), UNIT_TEST(builds_the_deepest_hierarchy_allowed),
           UNIT_TEST(copies_types_and_configs), UNIT_TEST(reports_the_first_mistake))
