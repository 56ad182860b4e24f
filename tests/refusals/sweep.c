/* Each call for memory, a thread or a file fails in turn. A simulation must then give the right bytes, or
 * stop short of them with a reason. It must not lose a checkpoint, nor leak, crash or hang. */
#include "../unit/unit.h"
#include "stories.h"

#include <mpi.h>
#include <stdio.h>
#include <string.h>

static bool explains(const char *reason, enum resource resource)
{
    if (resource == FILES)
        return strstr(reason, "Input/output error");
    return strstr(reason, "the system gave only") ||
           (resource == MEMORY && (strstr(reason, "memory") || strstr(reason, "hwloc cannot")));
}

/* Returns whether the story got as far as the refusal. */
static bool tell(story *told, struct trial *trial, const struct transcript *expected)
{
    dohs_sim *sim = trial_create(trial);
    bool has_ended = told(sim, trial);
    const char *call = system_relent();
    const struct transcript *found = &trial->found;
    bool is_right = strncmp(found->text, expected->text, found->length + has_ended) == 0;
    if (!is_right || !(has_ended || explains(dohs_sim_error(sim), trial->resource))) {
        printf("# call %ld%s (%s) on %u threads: %s\n", trial->refusal.call,
               trial->refusal.lasts ? " and on" : "", call ? call : "none here", trial->threads,
               is_right ? dohs_sim_error(sim) : "wrong output");
        CU_FAIL("a refusal was taken badly");
    }
    dohs_sim_destroy(sim);
    int was_refused = call != NULL;
    if (trial->has_ranks)
        MPI_Bcast(&was_refused, 1, MPI_INT, trial->victim, MPI_COMM_WORLD);
    return was_refused;
}

static void refuse_each_call(story *told, struct trial *trial, bool is_victim)
{
    trial_save(trial);
    dohs_sim *sim = trial_create(trial);
    UNIT_REQUIRE(told(sim, trial));
    dohs_sim_destroy(sim);
    struct transcript expected = trial->found;
    /* A rank that never gets memory again may have to end the job: see starved.c. */
    bool can_last = !trial->has_ranks || trial->resource != MEMORY;
    for (int lasts = 0; lasts <= can_last; lasts++) {
        trial->refusal = (struct refusal){.resource = is_victim ? trial->resource : NOTHING, .lasts = lasts};
        while (tell(told, trial, &expected))
            trial->refusal.call++;
        CU_ASSERT(trial->refusal.call > 0);
    }
}

static size_t open_files(void)
{
    return find_files(&(struct path){"/proc/self/fd"}, "*", NULL);
}

static void sweep(story *told, enum resource resource, unsigned threads, bool is_watched)
{
    struct trial trial = {
        .resource = resource, .threads = threads, .is_watched = is_watched, .shelf = shelf_create()};
    size_t before = open_files();
    refuse_each_call(told, &trial, true);
    CU_ASSERT(open_files() == before);
    shelf_destroy(&trial.shelf);
}

static void a_run_without_memory(void)
{
    sweep(story_run, MEMORY, 1, false);
    sweep(story_run, MEMORY, 1, true);
    sweep(story_run, MEMORY, 2, false);
}

static void a_run_without_threads(void)
{
    sweep(story_run, THREADS, 4, false);
}

static void a_save(void)
{
    sweep(story_save, MEMORY, 1, false);
    sweep(story_save, FILES, 1, false);
}

static void a_resumption(void)
{
    sweep(story_resume, MEMORY, 1, false);
    sweep(story_resume, FILES, 1, false);
}

UNIT_SUITE(alone, UNIT_TEST(a_run_without_memory), UNIT_TEST(a_run_without_threads), UNIT_TEST(a_save),
           UNIT_TEST(a_resumption))

static void sweep_on_ranks(story *told, enum resource resource, int victim)
{
    int rank;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    struct trial trial = {.resource = resource, .threads = 1, .has_ranks = true, .victim = victim};
    if (rank == 0)
        trial.shelf = shelf_create();
    MPI_Bcast(&trial.shelf, sizeof trial.shelf, MPI_BYTE, 0, MPI_COMM_WORLD);
    refuse_each_call(told, &trial, rank == victim);
    MPI_Barrier(MPI_COMM_WORLD);
    if (rank == 0)
        shelf_destroy(&trial.shelf);
}

static void one_rank_is_refused(void)
{
    MPI_Init(NULL, NULL);
    for (int victim = 0; victim < 2; victim++) {
        sweep_on_ranks(story_run, MEMORY, victim);
        for (enum resource resource = MEMORY; resource <= FILES; resource++) {
            sweep_on_ranks(story_save, resource, victim);
            sweep_on_ranks(story_resume, resource, victim);
        }
    }
    MPI_Finalize();
}

UNIT_SUITE(ranks, UNIT_TEST(one_rank_is_refused))
