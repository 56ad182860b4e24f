#include "shelf.h"

#include "unit.h"

#include <ftw.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>

extern const dohs_model dohs_exported_model;

struct shelf shelf_create(void)
{
    struct shelf shelf = {.root = {"checkpoint-test-XXXXXX"}};
    UNIT_REQUIRE(mkdtemp(shelf.root.text));
    shelf.saved = path_in(&shelf.root, "saved");
    return shelf;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

void shelf_destroy(const struct shelf *shelf)
{
    /* NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread is running */
    CU_ASSERT_EQUAL(nftw(shelf->root.text, remove_entry, 4, FTW_DEPTH | FTW_PHYS), 0);
}

struct path path_in(const struct path *folder, const char *name)
{
    struct path path;
    UNIT_REQUIRE(snprintf(path.text, sizeof path.text, "%s/%s", folder->text, name) < (int)sizeof path.text);
    return path;
}

size_t find_files(const struct path *folder, const char *pattern, struct path *first)
{
    glob_t found;
    /* NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread is running */
    size_t count = glob(path_in(folder, pattern).text, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    if (count && first)
        (void)snprintf(first->text, sizeof first->text, "%s", found.gl_pathv[0]);
    globfree(&found);
    return count;
}

struct contents read_contents(const struct path *file)
{
    struct contents contents = {0};
    FILE *stream = fopen(file->text, "rbe");
    UNIT_REQUIRE(stream);
    contents.size = fread(contents.bytes, 1, sizeof contents.bytes, stream);
    UNIT_REQUIRE(fclose(stream) == 0 && contents.size < sizeof contents.bytes);
    return contents;
}

void write_contents(const struct path *file, const void *bytes, size_t size)
{
    (void)remove(file->text); /* some file systems write out a file that is cut and filled again */
    FILE *stream = fopen(file->text, "wbe");
    UNIT_REQUIRE(stream);
    CU_ASSERT_EQUAL(fwrite(bytes, 1, size, stream), size);
    CU_ASSERT_EQUAL(fclose(stream), 0);
}

dohs_sim *sample_load(struct transcript *transcript)
{
    dohs_sim *sim = dohs_sim_create();
    UNIT_REQUIRE(sim && dohs_sim_load_model(sim, &dohs_exported_model) == DOHS_OK);
    dohs_sim_on_log(sim, transcript ? transcribe : NULL, transcript);
    return sim;
}

void sample_save(const struct path *path, double time)
{
    dohs_sim *sim = sample_load(NULL);
    UNIT_REQUIRE(dohs_sim_advance(sim, time) == DOHS_OK &&
                 dohs_sim_save(sim, path->text, NULL, 0) == DOHS_OK);
    dohs_sim_destroy(sim);
}

double sample_resumes_at(const struct path *path)
{
    dohs_sim *sim = sample_load(NULL);
    double time = dohs_sim_resume(sim, path->text) == DOHS_OK ? dohs_sim_report(sim)->end_time : -1;
    dohs_sim_destroy(sim);
    return time;
}

bool sample_is_refused(const struct path *path, const char *reason)
{
    dohs_sim *sim = sample_load(NULL);
    bool is_refused = has_failed(sim, dohs_sim_resume(sim, path->text), DOHS_USAGE, reason);
    dohs_sim_destroy(sim);
    return is_refused;
}

bool has_failed(const dohs_sim *sim, dohs_status status, dohs_status expected, const char *reason)
{
    if (status == expected && strstr(dohs_sim_error(sim), reason))
        return true;
    printf("# expected: %d %s\n#    found: %d %s\n", expected, reason, status, dohs_sim_error(sim));
    return false;
}
