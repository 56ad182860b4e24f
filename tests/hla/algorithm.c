/* Algorithm 3, with trio.c as three federates on the double. */
#include "../unit/unit.h"
#include "double.h"
#include "interop/hla/controller.h"
#include "interop/hla/hla.h"

#include <stdio.h>
#include <string.h>

extern const dohs_model dohs_exported_model;

enum { PARTS = 3, LOG_SIZE = 1 << 15 };

struct setting {
    unsigned seed;
    const char *name, *value; /* of a parameter */
    const char *words;
    double until; /* 0 for none */
    unsigned threads;
};

struct run {
    struct setting setting;
    int part; /* -1 for the whole model */
    struct bridge_options options;
    struct error error;
    char logs[PARTS][LOG_SIZE]; /* of each talker */
    size_t lines;
    double last_time;
};

static int keep_line(void *user, double time, const char *path, const char *text)
{
    struct run *run = user;
    char *log = run->logs[path[1] - '0'];
    size_t length = strlen(log);
    (void)snprintf(log + length, LOG_SIZE - length, "%a %s\n", time, text);
    run->lines++;
    run->last_time = time;
    return 0;
}

static void keep_to_itself(const struct bridge_host *host, void *bytes, size_t size)
{
    (void)host, (void)bytes, (void)size;
}

static void *simulate(void *item)
{
    static const char *const numbers[] = {"-1", "0", "1", "2"}, *const names[] = {"t0", "t1", "t2"};
    struct run *run = item;
    const struct setting *setting = &run->setting;
    dohs_sim *sim = dohs_sim_create();
    dohs_sim_set_seed(sim, setting->seed);
    dohs_sim_set_threads(sim, setting->threads ? setting->threads : 1);
    dohs_sim_set_param(sim, "part", numbers[run->part + 1]);
    dohs_sim_set_param(sim, "words", setting->words ? setting->words : "20");
    if (setting->name)
        dohs_sim_set_param(sim, setting->name, setting->value);
    dohs_sim_on_log(sim, keep_line, run);
    UNIT_REQUIRE(dohs_sim_load_model(sim, &dohs_exported_model) == DOHS_OK);
    run->options.federation = "test";
    run->options.name = names[run->part < 0 ? 0 : run->part];
    struct bridge_host host = {.sim = sim,
                               .options = &run->options,
                               .until = setting->until > 0 ? setting->until : DOHS_NEVER,
                               .is_rank_0 = true,
                               .broadcast = keep_to_itself,
                               .error = &run->error};
    if ((run->part < 0 || hla_run(&host) == DOHS_OK) && dohs_sim_run(sim, host.until) != DOHS_OK)
        error_set(&run->error, DOHS_FAILED, "%s", dohs_sim_error(sim));
    dohs_sim_destroy(sim);
    return NULL;
}

static struct run whole, parts[PARTS];

static void prepare(struct setting setting)
{
    for (int i = 0; i < PARTS; i++)
        parts[i] = (struct run){.setting = setting, .part = i};
    whole = (struct run){.setting = setting, .part = -1};
}

static void federate(struct script script)
{
    run_federation(script, simulate, parts, PARTS, sizeof *parts);
}

static bool failed_with(const struct run *run, const char *reason)
{
    bool is_right = *reason ? run->error.status != DOHS_OK && strstr(run->error.text, reason)
                            : run->error.status == DOHS_OK;
    if (!is_right)
        printf("# talker %d: '%s'\n", run->part, run->error.text);
    return is_right;
}

static void expect_same_as_whole(void)
{
    federate((struct script){.seed = whole.setting.seed});
    simulate(&whole);
    for (int i = 0; i < PARTS; i++) {
        CU_ASSERT(failed_with(&parts[i], ""));
        CU_ASSERT_STRING_EQUAL(parts[i].logs[i], whole.logs[i]);
    }
}

/* These runs have no end time: they end because nobody has anything left to do. */
static void ties_and_preempted_outputs_are_as_in_the_whole_model(void)
{
    for (unsigned seed = 1; seed <= 30; seed++) {
        prepare((struct setting){.seed = seed, .threads = seed == 1 ? 2 : 1});
        expect_same_as_whole();
        CU_ASSERT(whole.lines >= 120);
    }
}

static void the_end_time_is_not_reached(void)
{
    for (unsigned seed = 1; seed <= 10; seed++) {
        prepare((struct setting){.seed = seed, .until = seed});
        expect_same_as_whole();
    }
    CU_ASSERT(whole.lines > 0 && whole.last_time < 10);
}

static void a_federate_with_nothing_to_do_holds_nobody_up_and_still_listens(void)
{
    prepare((struct setting){.seed = 1});
    parts[0].setting.words = parts[1].setting.words = "0";
    federate((struct script){0});
    CU_ASSERT(failed_with(&parts[0], "") && failed_with(&parts[1], "") && failed_with(&parts[2], ""));
    CU_ASSERT(parts[0].lines >= 20 && parts[2].lines == 0);
    CU_ASSERT_STRING_EQUAL(parts[0].logs[0], parts[1].logs[1]);
    prepare((struct setting){.seed = 1, .words = "0"});
    expect_same_as_whole();
}

static void the_others_go_on_after_one_resigns(void)
{
    for (unsigned seed = 1; seed <= 10; seed++) {
        prepare((struct setting){.seed = seed, .name = "leaves", .value = seed > 1 ? "7" : "0"});
        expect_same_as_whole();
        CU_ASSERT(parts[0].last_time < 15 && parts[1].last_time > 20);
    }
}

static void answers_without_delay_come_one_epsilon_late_and_always_alike(void)
{
    static struct run first[PARTS];
    for (unsigned order = 0; order < 4; order++) {
        prepare((struct setting){.seed = 2, .name = "echoes", .value = "1"});
        federate((struct script){.seed = order});
        if (order == 0)
            memcpy(first, parts, sizeof first);
        for (int i = 0; i < PARTS; i++) {
            CU_ASSERT(failed_with(&parts[i], "") && parts[i].lines >= 40);
            CU_ASSERT_STRING_EQUAL(parts[i].logs[i], first[i].logs[i]);
        }
    }
    simulate(&whole);
    CU_ASSERT_EQUAL(parts[0].lines + parts[1].lines + parts[2].lines, whole.lines);
    CU_ASSERT_DOUBLE_EQUAL(parts[0].last_time, whole.last_time, 1e-12);
}

static void an_endless_cycle_without_delay_is_reported(void)
{
    prepare((struct setting){.seed = 1, .name = "echoes", .value = "1", .words = "1e9"});
    federate((struct script){0});
    for (int i = 0; i < PARTS; i++)
        CU_ASSERT(failed_with(&parts[i], "time stands still"));
}

static void an_rti_that_goes_away_fails_everybody(void)
{
    const struct script scripts[] = {{.fault_time = 10},
                                     {.victim = "t1", .fault_time = 10, .hides_loss = true}};
    for (size_t script = 0; script < sizeof scripts / sizeof *scripts; script++) {
        prepare((struct setting){.seed = 1});
        federate(scripts[script]);
        for (int i = 0; i < PARTS; i++)
            CU_ASSERT(failed_with(&parts[i], "connection to the RTI was lost"));
    }
}

static void a_federate_that_dies_or_fails_is_named(void)
{
    prepare((struct setting){.seed = 1});
    federate((struct script){.victim = "t1", .fault_time = 10});
    CU_ASSERT(failed_with(&parts[0], "'t1' has gone without") &&
              failed_with(&parts[2], "'t1' has gone without"));
    prepare((struct setting){.seed = 1, .name = "fails", .value = "10"});
    federate((struct script){0});
    CU_ASSERT(failed_with(&parts[1], "'t0' failed: t0 at time") && failed_with(&parts[2], "it was told to"));
}

static void ports_can_be_given_other_classes(void)
{
    prepare((struct setting){.seed = 3});
    parts[0].options.publish = "from0=first";
    parts[1].options.subscribe = " from2=from2, from0=first";
    parts[2].options.subscribe = "from0=first";
    parts[2].options.federates = "t0,t1,t2";
    expect_same_as_whole();
}

static void the_fom_is_written_where_an_rti_can_name_it(void)
{
    char *usual = getenv("TMPDIR");
    UNIT_REQUIRE(setenv("TMPDIR", "/dev/null/caf\xC3\xA9", 1) == 0);
    prepare((struct setting){.seed = 1});
    expect_same_as_whole();
    UNIT_REQUIRE((usual ? setenv("TMPDIR", usual, 1) : unsetenv("TMPDIR")) == 0);
}

static void bad_names_are_refused(void)
{
    static const struct {
        struct bridge_options options;
        const char *reason;
    } cases[] = {{{.publish = "from0"}, "needs PORT=CLASS"},
                 {{.publish = "form0=a"}, "did you mean the port 'from0'"},
                 {{.subscribe = "elsewhere=a"}, "no port 'elsewhere'"},
                 {{.publish = "from0=a,from0=b"}, "twice"},
                 {{.publish = "from0=a<b"}, "cannot name an interaction class"},
                 {{.publish = "from0=hlaThing"}, "cannot name an interaction class"},
                 {{.publish = "from0="}, "cannot name an interaction class"},
                 {{.federates = "a,b\tc"}, "printable ASCII"},
                 {{.save_fom = "/dev/null/fom.xml"}, "cannot write the FOM"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        prepare((struct setting){0});
        parts[0].options = cases[i].options;
        simulate(&parts[0]);
        CU_ASSERT(failed_with(&parts[0], cases[i].reason));
    }
}

UNIT_SUITE(algorithm_3, UNIT_TEST(ties_and_preempted_outputs_are_as_in_the_whole_model),
           UNIT_TEST(the_end_time_is_not_reached),
           UNIT_TEST(a_federate_with_nothing_to_do_holds_nobody_up_and_still_listens),
           UNIT_TEST(the_others_go_on_after_one_resigns),
           UNIT_TEST(answers_without_delay_come_one_epsilon_late_and_always_alike),
           UNIT_TEST(an_endless_cycle_without_delay_is_reported),
           UNIT_TEST(an_rti_that_goes_away_fails_everybody),
           UNIT_TEST(a_federate_that_dies_or_fails_is_named), UNIT_TEST(ports_can_be_given_other_classes),
           UNIT_TEST(the_fom_is_written_where_an_rti_can_name_it), UNIT_TEST(bad_names_are_refused))
