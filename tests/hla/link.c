/* The DSManager's HLA link, on the double. */
#include "../../examples/emulator/emulator.h"
#include "../unit/unit.h"
#include "double.h"
#include "interop/hla/federate.h"

#include <stdio.h>
#include <string.h>

enum { MOST_LINES = 4, TEXT_SIZE = 256 };

struct line {
    struct factory factory;
    const char *all;
    double until;
    char failure[TEXT_SIZE];
};

static void *run_line(void *item)
{
    struct line *line = item;
    struct factory *factory = &line->factory;
    dohs_ds *ds = factory->ds = dohs_ds_create();
    if (dohs_ds_use_hla(ds, NULL, "test", factory->line, line->all) || !register_entries(factory) ||
        dohs_ds_start(ds, factory->line) || !run_factory(factory, line->until) || dohs_ds_finish(ds))
        (void)snprintf(line->failure, TEXT_SIZE, "%s", dohs_ds_error(ds));
    dohs_ds_destroy(ds);
    return NULL;
}

static struct line lines[MOST_LINES];

static size_t run_split(const char *name, const char *all, double until, struct script script)
{
    static char names[MOST_LINES][HLA_ITEM_SIZE];
    size_t count = 0;
    for (const char *rest = all; count < MOST_LINES && names_next(&rest, names[count]); count++) {
        lines[count] =
            (struct line){.factory = {.limit = 1, .line = names[count]}, .all = all, .until = until};
        UNIT_REQUIRE(choose_factory(&lines[count].factory, name));
    }
    run_federation(script, run_line, lines, count, sizeof *lines);
    return count;
}

static void expect_same_as_whole(const char *name, const char *all, double until)
{
    struct factory whole = {.limit = 1};
    UNIT_REQUIRE(choose_factory(&whole, name) && run_factory(&whole, until));
    size_t count = run_split(name, all, until, (struct script){.seed = 1});
    for (const struct line *line = lines; line < lines + count; line++) {
        CU_ASSERT_STRING_EQUAL(line->failure, "");
        for (int i = 0; i < whole.part_count; i++) {
            const struct part *a = &whole.parts[i], *b = &line->factory.parts[i];
            CU_ASSERT(!is_here(&line->factory, i) || (a->entered == b->entered && a->refused == b->refused &&
                                                      a->completed == b->completed && a->due == b->due));
        }
    }
    CU_ASSERT(whole.parts[0].entered > 0);
}

static void the_factories_are_the_same_split(void)
{
    expect_same_as_whole("bicycle", "wheels,frames,assembly", 4000);
    expect_same_as_whole("stochastic", "assembly,wheels,frames", 4000);
    expect_same_as_whole("priorities", "M4,M3,M2,M1", 500);
}

static void a_lost_simulator_or_rti_ends_the_run(void)
{
    run_split("bicycle", "wheels,frames,assembly", 4000,
              (struct script){.victim = "frames", .fault_time = 500});
    CU_ASSERT(strstr(lines[0].failure, "'frames' has gone") && strstr(lines[2].failure, "'frames' has gone"));
    run_split("bicycle", "wheels,frames,assembly", 4000, (struct script){.fault_time = 500});
    CU_ASSERT(strstr(lines[0].failure, "RTI was lost") && strstr(lines[2].failure, "RTI was lost"));
}

enum { SHOTS = 6 };

struct shooter {
    const char *name, *target;
    double first;
    double heard[SHOTS];
    size_t count;
    bool has_ended;
};

/* At every other double, so that the times of two shooters interleave within one span. */
static void *shoot(void *item)
{
    struct shooter *self = item;
    dohs_ds *ds = dohs_ds_create();
    bool is_sound = !dohs_ds_use_hla(ds, NULL, "test", self->name, "a,b") &&
                    !dohs_ds_register_in(ds, self->name, "shot", false) &&
                    !dohs_ds_register_out(ds, self->target, "shot") && !dohs_ds_start(ds, self->name);
    double now = 0, next = self->first;
    for (int shots = 0; is_sound && now < DOHS_NEVER; is_sound &= !dohs_ds_advance(ds, next, &now)) {
        while (dohs_ds_receive(ds))
            self->heard[self->count++ % SHOTS] = now;
        if (now == next) {
            is_sound = !dohs_ds_transfer(ds, self->target, NULL, 0);
            next = ++shots < SHOTS ? just_after(just_after(now)) : DOHS_NEVER;
        }
    }
    self->has_ended = is_sound && !dohs_ds_finish(ds);
    dohs_ds_destroy(ds);
    return NULL;
}

static void times_that_differ_in_their_last_bit_keep_their_order(void)
{
    const double firsts[] = {0, 0.3, just_before(just_before(just_before(1))), 1e300};
    for (unsigned i = 0; i < sizeof firsts / sizeof *firsts; i++) {
        struct shooter pair[] = {{.name = "a", .target = "b", .first = firsts[i]},
                                 {.name = "b", .target = "a", .first = just_after(firsts[i])}};
        run_federation((struct script){.seed = i}, shoot, pair, 2, sizeof *pair);
        CU_ASSERT(pair[0].has_ended && pair[1].has_ended && pair[0].count == SHOTS && pair[1].count == SHOTS);
        double time = firsts[i];
        for (int shot = 0; shot < 2 * SHOTS; shot++) {
            CU_ASSERT_EQUAL(pair[1 - shot % 2].heard[shot / 2], time);
            time = just_after(time);
        }
    }
}

static void bad_names_are_bad_usage(void)
{
    dohs_ds *ds = dohs_ds_create();
    CU_ASSERT(dohs_ds_use_hla(ds, NULL, "f", "a", "b,c") == DOHS_USAGE &&
              strstr(dohs_ds_error(ds), "include"));
    CU_ASSERT(dohs_ds_use_hla(ds, NULL, "f", "a", NULL) == DOHS_USAGE);
    CU_ASSERT(dohs_ds_use_hla(ds, NULL, "f", NULL, "a") == DOHS_USAGE);
    CU_ASSERT(dohs_ds_use_hla(ds, NULL, NULL, "a", "a") == DOHS_USAGE);
    CU_ASSERT(dohs_ds_use_hla(ds, NULL, "f", "a", "a,\n") == DOHS_USAGE &&
              strstr(dohs_ds_error(ds), "ASCII"));
    dohs_ds_destroy(ds);
}

UNIT_SUITE(hla_link, UNIT_TEST(the_factories_are_the_same_split),
           UNIT_TEST(a_lost_simulator_or_rti_ends_the_run),
           UNIT_TEST(times_that_differ_in_their_last_bit_keep_their_order),
           UNIT_TEST(bad_names_are_bad_usage))
