/* What a save may touch, and what it leaves when it fails. */
#include "shelf.h"
#include "unit.h"

#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static struct path leave(const struct path *folder, const char *name, const char *text)
{
    struct path path = path_in(folder, name);
    write_contents(&path, text, strlen(text));
    return path;
}

static bool holds(const struct path *file, const char *text)
{
    struct contents contents = read_contents(file);
    return strcmp((const char *)contents.bytes, text) == 0;
}

static bool is_not_saved_to(const struct path *path, const char *reason)
{
    dohs_sim *sim = sample_load(NULL);
    bool is_refused = has_failed(sim, dohs_sim_check_save_path(sim, path->text), DOHS_USAGE, reason) &&
                      has_failed(sim, dohs_sim_save(sim, path->text, NULL, 0), DOHS_USAGE, reason);
    dohs_sim_destroy(sim);
    return is_refused;
}

static void what_is_not_a_checkpoint_is_left_alone(void)
{
    struct shelf shelf = shelf_create();
    struct path thesis = leave(&shelf.root, "thesis.tex", "mine");
    CU_ASSERT(is_not_saved_to(&thesis, "not a dohs checkpoint") && sample_is_refused(&thesis, "a folder"));
    CU_ASSERT(is_not_saved_to(&shelf.root, "holds 'thesis.tex'"));
    CU_ASSERT(sample_is_refused(&shelf.root, "not a dohs checkpoint"));
    struct path manifest = leave(&shelf.root, "manifest", "of a ship, with all its cargo");
    CU_ASSERT(is_not_saved_to(&shelf.root, "holds 'manifest'"));
    CU_ASSERT(holds(&thesis, "mine") && holds(&manifest, "of a ship, with all its cargo"));
    CU_ASSERT_EQUAL(find_files(&shelf.root, "*", NULL), 2);
    shelf_destroy(&shelf);
}

static void a_save_removes_only_its_own_old_files(void)
{
    struct shelf shelf = shelf_create();
    sample_save(&shelf.saved, 2);
    leave(&shelf.saved, "00000000000000aa-7.part", "");
    leave(&shelf.saved, "00000000000000aa.draft", "\211DOH");
    struct path notes = leave(&shelf.saved, "notes", "\211DOHS\r\n\032");
    struct path namesake = leave(&shelf.saved, "00000000000000bb-0.part", "mine");
    CU_ASSERT_EQUAL(symlink("notes", path_in(&shelf.saved, "00000000000000cc-0.part").text), 0);
    CU_ASSERT(sample_resumes_at(&shelf.saved) == 2);
    sample_save(&shelf.saved, 3);
    CU_ASSERT(sample_resumes_at(&shelf.saved) == 3);
    CU_ASSERT(holds(&namesake, "mine") && holds(&notes, "\211DOHS\r\n\032"));
    CU_ASSERT_EQUAL(find_files(&shelf.saved, "00000000000000aa*", NULL), 0);
    CU_ASSERT_EQUAL(find_files(&shelf.saved, "*.part", NULL), 3);
    shelf_destroy(&shelf);
}

static void checking_a_path_changes_nothing(void)
{
    struct shelf shelf = shelf_create();
    dohs_sim *sim = sample_load(NULL);
    CU_ASSERT(has_failed(sim, dohs_sim_check_save_path(sim, path_in(&shelf.saved, "below").text), DOHS_USAGE,
                         "No such file or directory"));
    CU_ASSERT_EQUAL(dohs_sim_check_save_path(sim, shelf.saved.text), DOHS_OK);
    CU_ASSERT_EQUAL(find_files(&shelf.root, "*", NULL), 0);
    sample_save(&shelf.saved, 2);
    CU_ASSERT_EQUAL(dohs_sim_check_save_path(sim, shelf.saved.text), DOHS_OK);
    CU_ASSERT_EQUAL(find_files(&shelf.saved, "*", NULL), 3);
    CU_ASSERT_EQUAL(dohs_sim_resume(sim, shelf.saved.text), DOHS_OK);
    dohs_sim_destroy(sim);
    shelf_destroy(&shelf);
}

static dohs_status save_within(dohs_sim *sim, const struct path *path, rlim_t bytes)
{
    static const char note[1 << 14];
    struct rlimit usual;
    UNIT_REQUIRE(getrlimit(RLIMIT_FSIZE, &usual) == 0);
    void (*handler)(int) = signal(SIGXFSZ, SIG_IGN);
    UNIT_REQUIRE(setrlimit(RLIMIT_FSIZE, &(struct rlimit){bytes, usual.rlim_max}) == 0);
    dohs_status status = dohs_sim_save(sim, path->text, note, sizeof note);
    UNIT_REQUIRE(setrlimit(RLIMIT_FSIZE, &usual) == 0);
    (void)signal(SIGXFSZ, handler);
    return status;
}

static void a_save_that_fails_loses_nothing(void)
{
    struct shelf shelf = shelf_create();
    struct transcript straight = {0}, troubled = {0};
    dohs_sim *plain = sample_load(&straight), *sim = sample_load(&troubled);
    sample_save(&shelf.saved, 2);
    CU_ASSERT_EQUAL(dohs_sim_advance(sim, 7), DOHS_OK);
    CU_ASSERT(has_failed(sim, save_within(sim, &shelf.saved, 100), DOHS_FAILED, ".part: File too large"));
    CU_ASSERT(has_failed(sim, save_within(sim, &shelf.saved, 10000), DOHS_FAILED, ".draft: File too large"));
    CU_ASSERT(sample_resumes_at(&shelf.saved) == 2 && find_files(&shelf.saved, "*", NULL) == 3);
    CU_ASSERT(dohs_sim_run(plain, 15) == DOHS_OK && dohs_sim_run(sim, 15) == DOHS_OK);
    CU_ASSERT(transcript_is(&troubled, straight.text));
    dohs_sim_destroy(plain);
    dohs_sim_destroy(sim);
    shelf_destroy(&shelf);
}

enum { ROUNDS = 12 };

struct rival {
    pthread_t thread;
    dohs_sim *sim;
    const char *path;
    int saves;
};

static void *keep_saving(void *argument)
{
    struct rival *rival = argument;
    for (int i = 0; i < ROUNDS; i++)
        rival->saves += dohs_sim_save(rival->sim, rival->path, NULL, 0) == DOHS_OK;
    return NULL;
}

static void jobs_that_share_a_path_take_turns(void)
{
    struct shelf shelf = shelf_create();
    sample_save(&shelf.saved, 1);
    struct rival rivals[2];
    for (int i = 0; i < 2; i++) {
        rivals[i] = (struct rival){.sim = sample_load(NULL), .path = shelf.saved.text};
        CU_ASSERT_EQUAL(dohs_sim_advance(rivals[i].sim, 2 + i), DOHS_OK);
        UNIT_REQUIRE(pthread_create(&rivals[i].thread, NULL, keep_saving, &rivals[i]) == 0);
    }
    for (int i = 0; i < ROUNDS; i++)
        CU_ASSERT(sample_resumes_at(&shelf.saved) >= 1);
    for (int i = 0; i < 2; i++) {
        pthread_join(rivals[i].thread, NULL);
        CU_ASSERT_EQUAL(rivals[i].saves, ROUNDS);
        dohs_sim_destroy(rivals[i].sim);
    }
    CU_ASSERT(sample_resumes_at(&shelf.saved) >= 2 && find_files(&shelf.saved, "*", NULL) == 3);
    shelf_destroy(&shelf);
}

UNIT_SUITE(checkpoint_folder, UNIT_TEST(what_is_not_a_checkpoint_is_left_alone),
           UNIT_TEST(a_save_removes_only_its_own_old_files), UNIT_TEST(checking_a_path_changes_nothing),
           UNIT_TEST(a_save_that_fails_loses_nothing), UNIT_TEST(jobs_that_share_a_path_take_turns))
