/* Saving and resuming as a host sees them, and whose checkpoint a simulation takes. */
#include "shelf.h"
#include "unit.h"

#include <string.h>

static void a_saved_run_goes_on_both_as_it_is_and_resumed(void)
{
    struct shelf shelf = shelf_create();
    struct transcript straight = {0}, going_on = {0}, resumed = {0};
    dohs_sim *sims[] = {sample_load(&straight), sample_load(&going_on), sample_load(&resumed)};
    dohs_sim_set_threads(sims[1], 2);
    dohs_sim_set_threads(sims[2], 3);
    CU_ASSERT_EQUAL(dohs_sim_advance(sims[1], 7), DOHS_OK);
    CU_ASSERT_EQUAL(dohs_sim_save(sims[1], shelf.saved.text, "a\0b", 3), DOHS_OK);
    resumed = going_on;
    UNIT_REQUIRE(dohs_sim_resume(sims[2], shelf.saved.text) == DOHS_OK);
    size_t size;
    const void *note = dohs_sim_note(sims[2], &size);
    CU_ASSERT(size == 3 && memcmp(note, "a\0b", 3) == 0 && !dohs_sim_note(sims[1], NULL));
    CU_ASSERT(dohs_sim_statistic(sims[2], 1)->mean == dohs_sim_statistic(sims[1], 1)->mean);
    CU_ASSERT(has_failed(sims[2], dohs_sim_run(sims[2], 6), DOHS_USAGE, "has reached time 7"));
    for (size_t i = 0; i < 3; i++) {
        CU_ASSERT_EQUAL(dohs_sim_run(sims[i], DOHS_NEVER), DOHS_OK);
        dohs_sim_destroy(sims[i]);
    }
    CU_ASSERT(transcript_is(&going_on, straight.text) && transcript_is(&resumed, straight.text));
    shelf_destroy(&shelf);
}

static void calls_out_of_turn_are_refused(void)
{
    struct shelf shelf = shelf_create();
    const char *path = shelf.saved.text;
    dohs_sim *empty = dohs_sim_create(), *sim = sample_load(NULL);
    CU_ASSERT(has_failed(empty, dohs_sim_save(empty, path, NULL, 0), DOHS_USAGE, "no model"));
    CU_ASSERT(has_failed(empty, dohs_sim_resume(empty, path), DOHS_USAGE, "no model"));
    CU_ASSERT(has_failed(sim, dohs_sim_resume(sim, path), DOHS_NOT_FOUND, "does not exist"));
    CU_ASSERT(
        has_failed(sim, dohs_sim_resume(sim, shelf.root.text), DOHS_NOT_FOUND, "no save was completed"));
    CU_ASSERT(has_failed(sim, dohs_sim_save(sim, NULL, NULL, 0), DOHS_USAGE, "empty"));
    CU_ASSERT(has_failed(sim, dohs_sim_save(sim, path, NULL, 1), DOHS_USAGE, "note"));
    CU_ASSERT(has_failed(sim, dohs_sim_resume(sim, path), DOHS_USAGE, "already started"));
    CU_ASSERT_EQUAL(dohs_sim_run(sim, 3), DOHS_OK);
    CU_ASSERT(has_failed(sim, dohs_sim_save(sim, path, NULL, 0), DOHS_USAGE, "already run"));
    CU_ASSERT_EQUAL(find_files(&shelf.root, "*", NULL), 0);
    dohs_sim_destroy(empty);
    dohs_sim_destroy(sim);
    shelf_destroy(&shelf);
}

/* What an author might change between two runs. */
static struct edition {
    const char *model, *parameter, *name, *to_port;
    int64_t preset;
    size_t count, state_size;
    uint64_t seed;
} edition;

static const struct edition first_edition = {"one", "rate", "a", "x", 1, 2, 8, 1};

static void build_edition(dohs_component *root)
{
    dohs_param_int(root, "size", 1, NULL);
    if (edition.parameter)
        dohs_param_int(root, edition.parameter, edition.preset, NULL);
    dohs_atomic type = {.inputs = "x y", .outputs = "out", .state_size = edition.state_size};
    dohs_component *all = dohs_add_array(root, &type, NULL, edition.count, "%s", edition.name);
    dohs_couple(all, "out", all, edition.to_port);
}

static dohs_sim *load_edition(void)
{
    dohs_model model = model_of(build_edition);
    model.name = edition.model;
    dohs_sim *sim = dohs_sim_create();
    UNIT_REQUIRE(sim && dohs_sim_load_model(sim, &model) == DOHS_OK);
    dohs_sim_set_seed(sim, edition.seed);
    edition = first_edition;
    return sim;
}

static void save_edition(const struct shelf *shelf)
{
    dohs_sim *sim = load_edition();
    CU_ASSERT_EQUAL(dohs_sim_save(sim, shelf->saved.text, NULL, 0), DOHS_OK);
    dohs_sim_destroy(sim);
}

/* The simulation can still start afresh. */
static void expect_refusal(const struct shelf *shelf, const char *reason)
{
    dohs_sim *sim = load_edition();
    CU_ASSERT(has_failed(sim, dohs_sim_resume(sim, shelf->saved.text), DOHS_USAGE, reason));
    CU_ASSERT_EQUAL(dohs_sim_run(sim, 1), DOHS_OK);
    dohs_sim_destroy(sim);
}

static void another_simulation_is_told_what_differs(void)
{
    struct shelf shelf = shelf_create();
    edition = first_edition;
    save_edition(&shelf);
    edition.model = "two";
    expect_refusal(&shelf, "another model: 'one', not 'two'");
    edition.preset = 2;
    expect_refusal(&shelf, "saved with rate=1, but this run has rate=2");
    edition.parameter = NULL;
    expect_refusal(&shelf, "rate=1, which the model now lacks");
    edition.seed = 7;
    expect_refusal(&shelf, "seed 1, but this run has seed 7");
    edition.count = 3;
    expect_refusal(&shelf, "2 atomic models, not 3");
    edition.name = "b";
    expect_refusal(&shelf, "names, nesting or order differ");
    edition.state_size = 12;
    expect_refusal(&shelf, "the size of a state differs");
    edition.to_port = "y";
    expect_refusal(&shelf, "couplings differ");
    edition.parameter = NULL;
    save_edition(&shelf);
    expect_refusal(&shelf, "saved without 'rate'");
    edition.model = "\033[2J";
    save_edition(&shelf);
    expect_refusal(&shelf, "another model: '?[2J'");
    shelf_destroy(&shelf);
}

static void a_model_without_atomics_resumes(void)
{
    struct shelf shelf = shelf_create();
    edition = first_edition;
    edition.count = 0;
    save_edition(&shelf);
    edition.count = 0;
    dohs_sim *sim = load_edition();
    CU_ASSERT_EQUAL(dohs_sim_resume(sim, shelf.saved.text), DOHS_OK);
    dohs_sim_destroy(sim);
    shelf_destroy(&shelf);
}

static double send_late(dohs_ctx *ctx, void *state)
{
    (void)state;
    dohs_send_after(ctx, 0, 5, NULL, 0);
    return 1;
}

static void straggler(dohs_component *root)
{
    dohs_atomic type = {.outputs = "out", .init = send_late};
    dohs_set_root_ports(root, "", "out");
    dohs_couple(dohs_add_atomic(root, &type, NULL, "a"), "out", root, "out");
}

static void the_end_time_stays_that_of_the_last_event(void)
{
    struct shelf shelf = shelf_create();
    dohs_sim *saver = trial_load(straggler, 0, NULL), *sim = trial_load(straggler, 0, NULL);
    CU_ASSERT(dohs_sim_advance(saver, DOHS_NEVER) == DOHS_OK && dohs_sim_report(saver)->end_time == 1);
    CU_ASSERT_EQUAL(dohs_sim_save(saver, shelf.saved.text, NULL, 0), DOHS_OK);
    CU_ASSERT(dohs_sim_resume(sim, shelf.saved.text) == DOHS_OK && dohs_sim_report(sim)->end_time == 1);
    dohs_sim_destroy(saver);
    dohs_sim_destroy(sim);
    shelf_destroy(&shelf);
}

enum { LARGE = 3 << 20 };

static double fill_large_block(dohs_ctx *ctx, void *state)
{
    dohs_ref *block = state;
    uint32_t *words = dohs_write(ctx, *block = dohs_alloc(ctx, LARGE), 0, LARGE);
    for (uint32_t i = 0; i < LARGE / sizeof *words; i++)
        words[i] = i;
    return DOHS_NEVER;
}

LONE_MODEL(hoarder, .state_size = sizeof(dohs_ref), .init = fill_large_block)

static void a_block_larger_than_any_buffer_comes_back(void)
{
    struct shelf shelf = shelf_create();
    dohs_sim *saver = trial_load(hoarder, 0, NULL), *sim = trial_load(hoarder, 0, NULL);
    CU_ASSERT_EQUAL(dohs_sim_save(saver, shelf.saved.text, NULL, 0), DOHS_OK);
    CU_ASSERT_EQUAL(dohs_sim_resume(sim, shelf.saved.text), DOHS_OK);
    dohs_ref block = 0;
    CU_ASSERT_EQUAL(dohs_sim_read_state(sim, "a", &block, sizeof block), DOHS_OK);
    for (uint32_t i = LARGE / 4 - 1, word = 0; i > 0; i = i * 7 / 8)
        CU_ASSERT(dohs_sim_read_block(sim, "a", block, i * sizeof word, &word, sizeof word) == DOHS_OK &&
                  word == i);
    dohs_sim_destroy(saver);
    dohs_sim_destroy(sim);
    shelf_destroy(&shelf);
}

enum { CROWD = 5000 };

static double remind_self(dohs_ctx *ctx, void *state)
{
    (void)state;
    dohs_send_to(ctx, 0, dohs_index(ctx), 1 + dohs_uniform(ctx), NULL, 0);
    return DOHS_NEVER;
}

static void build_crowd(dohs_component *root)
{
    dohs_atomic type = {.inputs = "in", .outputs = "out", .init = remind_self};
    dohs_component *all = dohs_add_array(root, &type, NULL, CROWD, "member");
    dohs_couple(all, "out", all, "in");
}

/* So many go back into the queue by another way than a few. */
static void a_large_model_keeps_its_pending_messages_through_a_save(void)
{
    struct shelf shelf = shelf_create();
    dohs_sim *sim = trial_load(build_crowd, 0, NULL);
    CU_ASSERT_EQUAL(dohs_sim_save(sim, shelf.saved.text, NULL, 0), DOHS_OK);
    UNIT_REQUIRE(dohs_sim_run(sim, DOHS_NEVER) == DOHS_OK);
    CU_ASSERT_EQUAL(dohs_sim_report(sim)->messages, CROWD);
    dohs_sim_destroy(sim);
    shelf_destroy(&shelf);
}

UNIT_SUITE(checkpoint, UNIT_TEST(a_saved_run_goes_on_both_as_it_is_and_resumed),
           UNIT_TEST(calls_out_of_turn_are_refused), UNIT_TEST(another_simulation_is_told_what_differs),
           UNIT_TEST(the_end_time_stays_that_of_the_last_event), UNIT_TEST(a_model_without_atomics_resumes),
           UNIT_TEST(a_block_larger_than_any_buffer_comes_back),
           UNIT_TEST(a_large_model_keeps_its_pending_messages_through_a_save))
