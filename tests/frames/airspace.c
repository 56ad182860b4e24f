/* The bundled airspace, with an operator. */
#include "stage.h"

static void open_airspace(struct stage *stage, const char *parameters, const char *controllers)
{
    char path[4096];
    const char *build = getenv("DOHS_BUILD");
    (void)snprintf(path, sizeof path, "%s/models/.libs/airspace.so", build ? build : ".");
    stage_open(stage, parameters, controllers);
    UNIT_REQUIRE(dohs_sim_load(stage->sim, path) == DOHS_OK);
}

static void command(struct stage *stage, double time, const char *text)
{
    CU_ASSERT(dohs_sim_inject(stage->sim, time, "command", text, strlen(text) + 1) == DOHS_OK);
}

static void run_with_orders(struct stage *stage, const char *parameters, const char *controllers,
                            double until)
{
    open_airspace(stage, parameters, controllers);
    command(stage, 2, "aircraft0 heading 200");
    command(stage, 2.003, "aircraft1 altitude 5000");
    command(stage, 3, "site1 off");
    command(stage, 4, "site1 on");
    command(stage, 5, "aircraft0 resume");
    CU_ASSERT(stage_run(stage, until, true) == DOHS_OK);
}

static const dohs_statistic *statistic(const struct stage *stage, const char *name)
{
    const dohs_statistic *row;
    for (size_t i = 0; (row = dohs_sim_statistic(stage->sim, i)) && strcmp(row->name, name) != 0; i++)
        continue;
    UNIT_REQUIRE(row);
    return row;
}

/* With audit=1 the umpire sees what each radar predicted for each of its tracks in every frame. */
static void the_prediction_is_never_off_by_more_than_the_bound(void)
{
    static const double bounds[] = {0.01, 1, 30};
    for (int reckoning = 0; reckoning <= 2; reckoning++) {
        for (size_t i = 0; i < (reckoning ? COUNT(bounds) : 1); i++) {
            char parameters[100];
            (void)snprintf(parameters, sizeof parameters, "aircraft=4 sites=2 audit=1 reckoning=%d bound=%g",
                           reckoning, bounds[i]);
            struct stage stage;
            run_with_orders(&stage, parameters, NULL, 30);
            const dohs_statistic *error = statistic(&stage, "prediction_error");
            CU_ASSERT(error->count > 5000);
            CU_ASSERT(reckoning ? error->max <= bounds[i] && error->max > 0.9 * bounds[i] : error->max == 0);
            stage_close(&stage);
        }
    }
}

static void aggregation_and_controllers_change_no_result(void)
{
    struct stage apart, other;
    run_with_orders(&apart, "aggregate=0", NULL, 7);
    for (size_t i = 0; dohs_controller_name(i); i++) {
        const char *name = dohs_controller_name(i);
        run_with_orders(&other, "aggregate=1", strcmp(name, "sequential") != 0 ? name : NULL, 7);
        expect_text(other.text, apart.text);
        stage_close(&other);
    }
    stage_close(&apart);
}

static void the_hybrid_needs_far_fewer_messages_and_tracks_as_well(void)
{
    struct stage plain, hybrid;
    run_with_orders(&plain, "aggregate=0 reckoning=0 audit=50", NULL, 20);
    run_with_orders(&hybrid, "audit=50", NULL, 20);
    CU_ASSERT(dohs_sim_report(plain.sim)->messages > 10 * dohs_sim_report(hybrid.sim)->messages);
    double error = statistic(&plain, "tracking_error")->mean;
    CU_ASSERT(error < 5); /* a single plot is off by 16 m on average */
    CU_ASSERT(statistic(&hybrid, "tracking_error")->mean < 1.1 * error);
    stage_close(&plain);
    stage_close(&hybrid);
}

static void a_site_that_is_off_loses_its_tracks_until_it_is_on(void)
{
    struct stage stage;
    run_with_orders(&stage, "", NULL, 7);
    CU_ASSERT(strstr(stage.text, "3.2 console: ordered 'site1 off'\n") != NULL);
    const char *lost = strstr(stage.text, "3.4 site1.post: aircraft");
    UNIT_REQUIRE(lost);
    CU_ASSERT(strncmp(strchr(lost, '\n') - 4, "lost", 4) == 0);
    const char *back = strstr(stage.text, "5.4 site1.post: aircraft");
    CU_ASSERT(back && strstr(back, "acquired") < strchr(back, '\n'));
    stage_close(&stage);
}

static void an_aircraft_that_is_sent_away_is_lost_for_good(void)
{
    struct stage stage;
    open_airspace(&stage, "aircraft=1 sites=1", NULL);
    command(&stage, 0, " aircraft0\taltitude  9000\r\n");
    command(&stage, 0, "aircraft0 speed 400");
    command(&stage, 0, "aircraft0 heading 90");
    CU_ASSERT(stage_run(&stage, 200, false) == DOHS_OK);
    CU_ASSERT(strstr(stage.text, "acquired") && !strstr(stage.text, "refused"));
    expect_text(stage.text + stage.size - strlen("aircraft0 lost\n"), "aircraft0 lost\n");
    stage_close(&stage);
}

static void bad_commands_are_refused_and_change_nothing(void)
{
    static const char *const commands[] = {"",
                                           "%s%n\n\x1b\xff",
                                           "aircraft99 resume",
                                           "site0.radar off",
                                           "site0",
                                           "site0 heading 3",
                                           "site0 off now",
                                           "aircraft0 speed",
                                           "aircraft0 speed nan",
                                           "aircraft0 speed 1e999",
                                           "aircraft0 speed 100x",
                                           "aircraft0 speed 100 a b c d"};
    struct stage quiet, pestered;
    open_airspace(&quiet, "", NULL);
    open_airspace(&pestered, "", NULL);
    for (size_t i = 0; i < COUNT(commands); i++)
        command(&pestered, 0, commands[i]);
    char flood[10000];
    CU_ASSERT(dohs_sim_inject(pestered.sim, 0, "command", memset(flood, 'x', sizeof flood), sizeof flood) ==
              DOHS_OK);
    CU_ASSERT(dohs_sim_inject(pestered.sim, 0, "command", flood, 3) == DOHS_OK);
    CU_ASSERT(dohs_sim_inject(pestered.sim, 0, "command", NULL, 0) == DOHS_OK);
    CU_ASSERT(stage_run(&quiet, 4, true) == DOHS_OK && stage_run(&pestered, 4, true) == DOHS_OK);
    const char *line = pestered.text;
    for (size_t i = 0; i < COUNT(commands) + 3; i++, line = strchr(line, '\n') + 1)
        UNIT_REQUIRE(strncmp(line, "0.2 console: refused", strlen("0.2 console: refused")) == 0);
    expect_text(line, quiet.text);
    stage_close(&quiet);
    stage_close(&pestered);
}

UNIT_SUITE(airspace, UNIT_TEST(the_prediction_is_never_off_by_more_than_the_bound),
           UNIT_TEST(aggregation_and_controllers_change_no_result),
           UNIT_TEST(the_hybrid_needs_far_fewer_messages_and_tracks_as_well),
           UNIT_TEST(a_site_that_is_off_loses_its_tracks_until_it_is_on),
           UNIT_TEST(an_aircraft_that_is_sent_away_is_lost_for_good),
           UNIT_TEST(bad_commands_are_refused_and_change_nothing))
