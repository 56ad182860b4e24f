/* Each mistake in a description is refused with its origin and its cause. */
#include "harness.h"

struct mistake {
    const char *reason;
    dohs_flow_entry entry;
    dohs_flow_workstation workstation;
    dohs_flow_link into, out_of; /* the workstation */
    const char *name;
    uint32_t units;
    void (*more)(const struct bench *bench, dohs_flow_part *workstation);
};

static void describe(const struct bench *b)
{
    const struct mistake *mistake = b->user;
    dohs_flow_entry entry = mistake->entry;
    entry.arrivals = !entry.type; /* a type stands for leaving this out */
    dohs_flow_origin(b->flow, "line %d", 1);
    dohs_flow_part *e = dohs_flow_add_entry(b->flow, NULL, &entry, "e");
    dohs_flow_part *w = dohs_flow_add_workstation(b->flow, NULL, &mistake->workstation, "%s",
                                                  mistake->name ? mistake->name : "w");
    dohs_flow_origin(b->flow, "line %d", 2);
    dohs_flow_connect(b->flow, e, w, &mistake->into);
    dohs_flow_connect(b->flow, w, sink(b, "x"), &mistake->out_of);
    dohs_flow_require(b->flow, w, dohs_flow_add_resource(b->flow, NULL, NULL, "r"),
                      &(dohs_flow_need){.units = mistake->units});
    if (mistake->more)
        mistake->more(b, w);
}

static void dead_end(const struct bench *b, dohs_flow_part *w)
{
    then(b, w, queue(b, "q", 1));
}

static void second_exit(const struct bench *b, dohs_flow_part *w)
{
    then(b, w, sink(b, "y"));
}

static void second_entry(const struct bench *b, dohs_flow_part *w)
{
    then(b, source(b, "f", 0, 1, 0), w);
}

static void backwards(const struct bench *b, dohs_flow_part *w)
{
    then(b, sink(b, "y"), w);
}

static void to_nothing(const struct bench *b, dohs_flow_part *w)
{
    then(b, w, NULL);
}

static void too_wide(const struct bench *b, dohs_flow_part *w)
{
    dohs_flow_part *exit = sink(b, "y");
    for (int i = 0; i < DOHS_FLOW_MAX_LINKS; i++)
        then(b, w, exit);
}

static void too_deep(const struct bench *b, dohs_flow_part *w)
{
    (void)w;
    dohs_flow_group *group = NULL;
    for (int i = 0; i <= DOHS_FLOW_MAX_DEPTH; i++)
        group = dohs_flow_add_group(b->flow, group, "g%d", i);
}

static void long_path(const struct bench *b, dohs_flow_part *w)
{
    dohs_flow_group *group = NULL;
    for (int i = 0; i < 4; i++)
        group = dohs_flow_add_group(b->flow, group, "%0*d", DOHS_FLOW_MAX_NAME, i);
    then(b, w, dohs_flow_add_exit(b->flow, group, NULL, "y"));
}

static void fed(const struct bench *b, dohs_flow_part *w)
{
    dohs_flow_feed(b->flow, b->root, "in", w);
}

static void bad_descriptions_are_refused(void)
{
    static const dohs_flow_change falling[] = {{2, 0}, {1, 0}};
    static const struct mistake mistakes[] = {
        {"line 1: e: it needs an interval above 0", .entry.type = 1},
        {"line 1: e: its start must be a time from 0", .entry.start = NAN},
        {"line 1: e: its batch is over the limit", .entry.batch = UINT32_MAX},
        {"line 1: w: its capacity is over the limit", .workstation.capacity = UINT32_MAX},
        {"line 1: w: the numbers of a time must be from 0", .workstation.time.a = -1},
        {"line 1: w: a fixed time has one number", .workstation.time.b = 1},
        {"line 1: w: a uniform time has a least and a greatest",
         .workstation.time = {DOHS_FLOW_UNIFORM, 2, 1, 0}},
        {"line 1: w: the name of its statistics", .workstation.statistics = "a\tb"},
        {"line 1: w: the percentages of its links add up to 99, not 100",
         .workstation.routing = DOHS_FLOW_PERCENT, .out_of.percent = 99},
        {"line 2: w: two of its links are for type 0", .workstation.routing = DOHS_FLOW_BY_TYPE,
         .more = second_exit},
        {"line 2: w -> x: it has a percent, but", .out_of.percent = 100},
        {"line 2: w -> x: only a workstation can collect", .out_of.collect = 1},
        {"line 2: e -> w: its changes of priority must be at rising",
         .into = {.changes = falling, .change_count = 2}},
        {"line 2: w: it must collect from all of its links or none", .into.collect = 1, .more = second_entry},
        {"line 2: w requires 2 units of r, which has only 1", .units = 2},
        {"line 2: two parts or groups are named x", .name = "x"},
        {"line 1: 'a?b' cannot be a name", .name = "a\nb"},
        {"line 2: q: it has no link out", .more = dead_end},
        {"line 2: y -> w: nothing comes out of an exit", .more = backwards},
        {"line 2: dohs_flow_connect was given NULL", .more = to_nothing},
        {"line 2: w: a part has at most 4096 links each way", .more = too_wide},
        {"line 2: g32: groups nest at most 32 deep", .more = too_deep},
        {"3/y: its path is over 200 bytes", .more = long_path},
        {"line 2: w: only an entry point is fed", .more = fed}};
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++)
        expect_failure((struct run){.describe = describe, .user = &mistakes[i]}, DOHS_USAGE,
                       mistakes[i].reason);
    struct run sound = {.describe = describe, .user = &(struct mistake){0}};
    expect_log(sound, "0 x 0\n");
    sound.options.data_size = DOHS_FLOW_MAX_DATA + 1;
    expect_failure(sound, DOHS_USAGE, "at most 1024 bytes");
}

static void a_type_without_a_link_fails_the_run(void)
{
    struct mistake mistake = {.workstation = {.type = 3, .routing = DOHS_FLOW_BY_TYPE}, .out_of.type = 2};
    expect_failure((struct run){.describe = describe, .user = &mistake}, DOHS_FAILED,
                   "no link takes an entity of type 3");
}

UNIT_SUITE(mistakes, UNIT_TEST(bad_descriptions_are_refused), UNIT_TEST(a_type_without_a_link_fails_the_run))
