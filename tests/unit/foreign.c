#include "shelf.h"
#include "unit.h"

#include <dohs/foreign.h>
#include <stdatomic.h>
#include <string.h>

enum variant {
    SOUND,
    WITHOUT_SAVE,
    IRREVERSIBLE,
    FORGETFUL,
    UNCREATABLE,
    UNRESTORABLE,
    BACKWARD,
    TIMELESS,
    ONLY_SAVE,
    WITHOUT_APPLY,
    FROM_THE_FUTURE
};

enum { ENGINES = 4, TICKS = 120, MOST_WORDS = 50 };

static atomic_int alive, saves, restores, applies;

/* It ticks at ever longer gaps, so that a time is often no sum of the one before and any advance. What it
 * saves grows and shrinks, and changes in a few places at a time. */
struct ticker {
    enum variant variant;
    struct {
        double next;
        uint64_t ticks, hash, word_count, words[MOST_WORDS];
    } saved;
    uint64_t forgotten;
};

static void stir(struct ticker *ticker, uint64_t value)
{
    ticker->saved.hash = (ticker->saved.hash + value) * 0x9E3779B97F4A7C15U + 1;
    uint64_t count = 1 + (ticker->saved.hash >> 20) % MOST_WORDS;
    for (uint64_t i = count; i < ticker->saved.word_count; i++)
        ticker->saved.words[i] = 0;
    ticker->saved.word_count = count;
    ticker->saved.hash += ticker->saved.words[(ticker->saved.hash >> 40) % count]++;
}

static void *create(const void *config, size_t index, uint64_t seed)
{
    enum variant variant = *(const enum variant *)config;
    struct ticker *ticker = variant == UNCREATABLE ? NULL : calloc(1, sizeof *ticker);
    if (ticker) {
        alive++;
        ticker->variant = variant;
        ticker->saved.next = 1 + (double)index;
        stir(ticker, seed);
    }
    return ticker;
}

static void destroy(void *engine)
{
    alive--;
    free(engine);
}

static double next_time(const void *engine)
{
    const struct ticker *ticker = engine;
    if (ticker->saved.ticks && (ticker->variant == BACKWARD || ticker->variant == TIMELESS))
        return ticker->variant == BACKWARD ? 0.5 : NAN;
    return ticker->saved.ticks < TICKS ? ticker->saved.next : DOHS_NEVER;
}

static void output(dohs_ctx *ctx, const void *engine)
{
    const struct ticker *ticker = engine;
    if (ticker->saved.hash >> 62 == 0)
        dohs_send_to(ctx, 0, (dohs_index(ctx) + 1) % ENGINES, 0, &ticker->saved.hash, sizeof(uint64_t));
}

static void apply(dohs_ctx *ctx, void *engine, double time, bool is_due, const dohs_message *bag,
                  size_t count)
{
    struct ticker *ticker = engine;
    applies++;
    if (time != dohs_now(ctx) || is_due != (time == next_time(engine)))
        dohs_fail(ctx, "applied at %a, but due at %a", time, next_time(engine));
    if (is_due) {
        ticker->saved.ticks++;
        stir(ticker, ticker->variant == FORGETFUL ? ticker->forgotten++ : 0);
        ticker->saved.next *= 2 + (double)(ticker->saved.hash >> 11) * 0x1p-53;
    }
    for (size_t i = 0; i < count; i++)
        stir(ticker, *DOHS_PAYLOAD(ctx, &bag[i], uint64_t));
}

static void finish(dohs_ctx *ctx, const void *engine)
{
    const struct ticker *ticker = engine;
    dohs_log(ctx, "%ju ticks, %jx", (uintmax_t)ticker->saved.ticks, (uintmax_t)ticker->saved.hash);
}

static size_t save(const void *engine, void *bytes, size_t room)
{
    const struct ticker *ticker = engine;
    size_t size = sizeof ticker->saved - (MOST_WORDS - ticker->saved.word_count) * sizeof(uint64_t);
    if (size <= room) {
        saves++;
        memcpy(bytes, &ticker->saved, size);
    }
    return size;
}

static bool restore(void *engine, const void *bytes, size_t size)
{
    struct ticker *ticker = engine;
    restores++;
    memset(&ticker->saved, 0, sizeof ticker->saved);
    memcpy(&ticker->saved, bytes, size);
    return ticker->variant != UNRESTORABLE;
}

static void ring(dohs_component *root)
{
    enum variant variant = (enum variant)dohs_param_int(root, "variant", 0, NULL);
    dohs_foreign type = {.inputs = "in",
                         .outputs = "out",
                         .config_size = sizeof variant,
                         .create = create,
                         .destroy = destroy,
                         .next_time = next_time,
                         .output = output,
                         .apply = variant == WITHOUT_APPLY ? NULL : apply,
                         .finish = finish,
                         .save = variant == WITHOUT_SAVE ? NULL : save,
                         .restore = variant == WITHOUT_SAVE || variant == ONLY_SAVE ? NULL : restore,
                         .traits = variant == IRREVERSIBLE ? DOHS_IRREVERSIBLE : 0};
    dohs_component *all = variant == FROM_THE_FUTURE
                              ? dohs_add_foreign_sized(root, &type, sizeof type + 8, &variant, "ticker")
                              : dohs_add_foreign_array(root, &type, &variant, ENGINES, "ticker");
    dohs_couple(all, "out", all, "in");
}

/* The first controller runs alone; the others get three nodes. */
static dohs_sim *load(enum variant variant, size_t controller, struct transcript *transcript)
{
    dohs_sim *sim = trial_load(ring, (int)variant, transcript);
    dohs_sim_set_controllers(sim, dohs_controller_name(controller));
    dohs_sim_set_threads(sim, controller ? 3 : 1);
    dohs_sim_set_partition(sim, "scatter");
    saves = restores = applies = 0;
    return sim;
}

static void run_to_end(dohs_sim *sim)
{
    CU_ASSERT(has_failed(sim, dohs_sim_run(sim, DOHS_NEVER), DOHS_OK, ""));
    dohs_sim_destroy(sim);
    CU_ASSERT(alive == 0);
}

static void runs_at_its_own_times_and_saves_nothing_alone(void)
{
    struct transcript transcript = {0};
    dohs_sim *sim = load(SOUND, 0, &transcript);
    UNIT_REQUIRE(dohs_sim_run(sim, DOHS_NEVER) == DOHS_OK);
    CU_ASSERT(strstr(transcript.text, "ticker[3] 120 ticks") != NULL);
    CU_ASSERT(dohs_sim_report(sim)->transitions > (uint64_t)applies); /* some times took two advances */
    CU_ASSERT(alive == ENGINES && saves == 0 && restores == 0);
    dohs_sim_destroy(sim);
    CU_ASSERT(alive == 0);
}

static void prints_the_same_under_every_controller(void)
{
    struct transcript expected = {0}, found = {0};
    run_to_end(load(SOUND, 0, &expected));
    int events = applies;
    for (size_t controller = 0; dohs_controller_name(controller); controller++) {
        for (enum variant variant = SOUND; variant <= IRREVERSIBLE; variant++) {
            dohs_sim *sim = load(variant, controller, &found);
            dohs_sim_set_check(sim, controller == 0);
            run_to_end(sim);
            CU_ASSERT(transcript_is(&found, expected.text));
            CU_ASSERT(variant == SOUND || (applies == events && saves == 0 && restores == 0));
        }
    }
}

static void resumes_on_another_layout(void)
{
    struct shelf shelf = shelf_create();
    struct transcript expected = {0}, found = {0};
    run_to_end(load(SOUND, 0, &expected));
    for (size_t controller = 0; dohs_controller_name(controller); controller++) {
        enum variant variant = controller % 3 == 2 ? IRREVERSIBLE : SOUND;
        dohs_sim *sim = load(variant, controller, &found);
        for (int slice = 0; slice < 3; slice++) {
            CU_ASSERT(dohs_sim_advance(sim, slice * pow(1e12, slice)) == DOHS_OK);
            CU_ASSERT(dohs_sim_save(sim, shelf.saved.text, NULL, 0) == DOHS_OK);
        }
        run_to_end(sim);
        CU_ASSERT(transcript_is(&found, expected.text));
        sim = load(variant, controller != 1, &found);
        dohs_sim_set_check(sim, controller == 1);
        CU_ASSERT(dohs_sim_resume(sim, shelf.saved.text) == DOHS_OK);
        run_to_end(sim);
        CU_ASSERT(transcript_is(&found, expected.text));
    }
    shelf_destroy(&shelf);
}

static void lone_unsavable(dohs_component *root)
{
    dohs_add_atomic(root, &(dohs_atomic){0}, NULL, "plain");
    dohs_add_atomic(root, &(dohs_atomic){.traits = DOHS_UNSAVABLE}, NULL, "device");
}

static void the_unsavable_have_no_checkpoint(void)
{
    struct shelf shelf = shelf_create();
    const char *path = shelf.saved.text;
    dohs_sim *sim = load(WITHOUT_SAVE, 0, NULL);
    CU_ASSERT(has_failed(sim, dohs_sim_resume(sim, path), DOHS_USAGE, "'ticker' cannot be saved"));
    CU_ASSERT(has_failed(sim, dohs_sim_check_save_path(sim, path), DOHS_USAGE, "needs save and restore"));
    CU_ASSERT(has_failed(sim, dohs_sim_save(sim, path, NULL, 0), DOHS_USAGE, "'ticker' cannot be saved"));
    run_to_end(sim);
    sim = trial_load(lone_unsavable, 0, NULL);
    CU_ASSERT(has_failed(sim, dohs_sim_save(sim, path, NULL, 0), DOHS_USAGE, "'device' cannot be saved"));
    run_to_end(sim);
    struct path first;
    CU_ASSERT(find_files(&shelf.root, "*", &first) == 0);
    shelf_destroy(&shelf);
}

static bool fails_when_checked(enum variant variant, const char *reason)
{
    dohs_sim *sim = load(variant, 0, NULL);
    dohs_sim_set_check(sim, true);
    bool fails = has_failed(sim, dohs_sim_run(sim, DOHS_NEVER), DOHS_FAILED, reason);
    dohs_sim_destroy(sim);
    return fails;
}

static void a_faulty_engine_fails_the_run(void)
{
    CU_ASSERT(trial_fails(ring, UNCREATABLE, "its engine could not be created"));
    CU_ASSERT(trial_fails(ring, BACKWARD, "next_time, 0.5, is in the past"));
    CU_ASSERT(trial_fails(ring, TIMELESS, "next_time is NaN"));
    CU_ASSERT(fails_when_checked(FORGETFUL, "ticker[0]"));
    CU_ASSERT(fails_when_checked(UNRESTORABLE, "ticker[0]"));
    CU_ASSERT(alive == 0);
}

static bool is_not_built(enum variant variant, const char *reason)
{
    dohs_sim *sim = dohs_sim_create();
    UNIT_REQUIRE(sim);
    dohs_model model = model_of(ring);
    struct transcript value = {0};
    transcript_add(&value, "%d", (int)variant);
    dohs_sim_set_param(sim, "variant", value.text);
    bool is_refused = has_failed(sim, dohs_sim_load_model(sim, &model), DOHS_FAILED, reason);
    dohs_sim_destroy(sim);
    return is_refused;
}

static void an_incomplete_type_is_refused(void)
{
    CU_ASSERT(is_not_built(ONLY_SAVE, "ticker: a foreign simulator needs both save and restore"));
    CU_ASSERT(is_not_built(WITHOUT_APPLY, "needs create, next_time and apply"));
    CU_ASSERT(is_not_built(FROM_THE_FUTURE, "a newer dohs"));
}

UNIT_SUITE(foreign, UNIT_TEST(runs_at_its_own_times_and_saves_nothing_alone),
           UNIT_TEST(prints_the_same_under_every_controller), UNIT_TEST(resumes_on_another_layout),
           UNIT_TEST(the_unsavable_have_no_checkpoint), UNIT_TEST(a_faulty_engine_fails_the_run),
           UNIT_TEST(an_incomplete_type_is_refused))
