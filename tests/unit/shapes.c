#include "shapes.h"

#include "base/hash.h"
#include "unit.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const dohs_atomic part = {.name = "part", .inputs = "in", .outputs = "out"};

static unsigned size_of(dohs_component *root)
{
    return (unsigned)dohs_param_int(root, "size", 1, "");
}

uint32_t shape_draw(uint64_t *state, uint32_t bound)
{
    *state = hash_word(*state, 0);
    return (uint32_t)(*state % bound);
}

static void fill_tree(dohs_component *centre, unsigned levels)
{
    dohs_component *village = dohs_add_atomic(centre, &part, NULL, "village");
    dohs_component *hospital = dohs_add_atomic(centre, &part, NULL, "hospital");
    dohs_couple(village, "out", hospital, "in");
    if (centre->parent)
        dohs_couple(hospital, "out", centre, "out");
    for (int i = 0; levels > 1 && i < 4; i++) {
        dohs_component *smaller = dohs_add_coupled(centre, "", "out", "centre%d", i);
        fill_tree(smaller, levels - 1);
        dohs_couple(smaller, "out", hospital, "in");
    }
}

void shape_tree(dohs_component *root)
{
    fill_tree(root, size_of(root));
}

void shape_array(dohs_component *root)
{
    dohs_component *all = dohs_add_array(root, &part, NULL, size_of(root), "process");
    dohs_couple(all, "out", all, "in");
}

void shape_mesh(dohs_component *root)
{
    unsigned side = size_of(root);
    unsigned count = side * side;
    dohs_component **cells = calloc(count, sizeof(dohs_component *));
    UNIT_REQUIRE(cells);
    for (unsigned i = 0; i < count; i++) {
        unsigned cell = i * 2654435761U % count;
        cells[cell] = dohs_add_atomic(root, &part, NULL, "cell%u", cell);
    }
    for (unsigned cell = 0; cell < count; cell++) {
        if (cell % side > 0)
            dohs_couple(cells[cell], "out", cells[cell - 1], "in");
        if (cell >= side)
            dohs_couple(cells[cell], "out", cells[cell - side], "in");
    }
    free(cells);
}

void shape_cliques(dohs_component *root)
{
    unsigned size = size_of(root);
    dohs_component *boxes[4];
    for (int box = 0; box < 4; box++) {
        boxes[box] = dohs_add_coupled(root, "in", "out", "box%d", box);
        for (unsigned i = 0; i < size / 2; i++) {
            dohs_component *member = dohs_add_atomic(boxes[box], &part, NULL, "member%u", i);
            dohs_couple(boxes[box], "in", member, "in");
            dohs_couple(member, "out", boxes[box], "out");
        }
    }
    for (int box = 0; box < 4; box++)
        dohs_couple(boxes[box], "out", boxes[box ^ 2], "in");
}

void shape_pairs(dohs_component *root)
{
    unsigned size = size_of(root);
    dohs_component *arrays[4];
    for (int i = 0; i < 4; i++)
        arrays[i] = dohs_add_array(root, &part, NULL, size, "%c", 'a' + i);
    dohs_couple(arrays[0], "out", arrays[2], "in");
    dohs_couple(arrays[1], "out", arrays[3], "in");
}

void shape_chain(dohs_component *root)
{
    dohs_component *level = root;
    for (unsigned depth = size_of(root); depth > 0; depth--) {
        dohs_add_atomic(level, &part, NULL, "part");
        level = dohs_add_coupled(level, "", "", "inner");
    }
}

static void fill_at_random(dohs_component *parent, uint64_t *state, int depth)
{
    static const char *const names[] = {
        "plain",       "two words", " padded ",         "#1",   "a #b",   "*", "**",  "a*",
        "\\",          "a\\*",      "%dohs-load",       "->",   "a -> b", "7", "x 7", "1,5",
        "caf\xC3\xA9", "a\xC2\xA0", "\xEF\xBB\xBFmark", "\xFF", "\"q\"",  " "};
    enum { NAMES = sizeof names / sizeof *names };
    uint32_t first = shape_draw(state, NAMES);
    dohs_component *previous = NULL;
    for (uint32_t i = shape_draw(state, 7); i > 0; i--) {
        const char *name = names[(first + i) % NAMES];
        uint32_t kind = shape_draw(state, depth > 0 ? 4 : 2);
        if (kind >= 2) {
            fill_at_random(dohs_add_coupled(parent, "", "", "%s", name), state, depth - 1);
            continue;
        }
        dohs_component *leaf = kind ? dohs_add_array(parent, &part, NULL, shape_draw(state, 12), "%s", name)
                                    : dohs_add_atomic(parent, &part, NULL, "%s", name);
        dohs_couple(leaf, "out", previous ? previous : leaf, "in");
        previous = leaf;
    }
}

void shape_random(dohs_component *root)
{
    uint64_t state = size_of(root);
    fill_at_random(root, &state, 3);
}

struct subject *subject_create(void (*shape)(dohs_component *root), unsigned size)
{
    struct subject *subject = calloc(1, sizeof *subject);
    UNIT_REQUIRE(subject);
    char value[16];
    (void)snprintf(value, sizeof value, "%u", size);
    dohs_model source = {DOHS_ABI_VERSION, sizeof(dohs_atomic), "shape", shape};
    model_init(&subject->model);
    UNIT_REQUIRE(model_set_parameter(&subject->model, "size", value, &subject->error));
    UNIT_REQUIRE(model_build(&subject->model, &source, &subject->error));
    subject->node_of = calloc(subject->model.atomics + 1, sizeof *subject->node_of);
    UNIT_REQUIRE(subject->node_of);
    (void)snprintf(subject->path, sizeof subject->path, P_tmpdir "/dohs-test-XXXXXX");
    UNIT_REQUIRE(close(mkstemp(subject->path)) == 0);
    return subject;
}

void subject_destroy(struct subject *subject)
{
    unlink(subject->path);
    model_fini(&subject->model);
    free(subject->node_of);
    free(subject);
}

bool subject_partition(struct subject *subject, const char *method, const char *load, uint32_t ranks,
                       uint32_t threads)
{
    subject->error = (struct error){0};
    memset(subject->node_of, 0x55, subject->model.atomics * sizeof *subject->node_of);
    struct partition_request request = {method, load, ranks, threads, NULL};
    return partition_model(&subject->model, &request, subject->node_of, &subject->error);
}

const char *subject_put(struct subject *subject, const char *text)
{
    FILE *file = fopen(subject->path, "w");
    UNIT_REQUIRE(file && fputs(text, file) >= 0 && fclose(file) == 0);
    return subject->path;
}

bool subject_holds(const struct subject *subject, const char *text)
{
    FILE *file = fopen(subject->path, "r");
    UNIT_REQUIRE(file);
    bool same = true;
    for (char line[256]; same && fgets(line, sizeof line, file);)
        if (line[0] != '#') {
            same = strncmp(text, line, strlen(line)) == 0;
            text += same ? strlen(line) : 0;
        }
    (void)fclose(file);
    return same && !*text;
}

bool subject_is(const struct subject *subject, const char *digits)
{
    bool same = strlen(digits) == subject->model.atomics && subject->error.status == DOHS_OK;
    for (uint32_t id = 0; same && id < subject->model.atomics; id++)
        same = subject->node_of[id] == (uint32_t)(digits[id] - '0');
    return same;
}

bool subject_refused(const struct subject *subject, const char *text)
{
    bool refused = subject->error.status == DOHS_USAGE && strstr(subject->error.text, text);
    if (!refused)
        printf("# expected '%s' in '%s'\n", text, subject->error.text);
    return refused;
}
