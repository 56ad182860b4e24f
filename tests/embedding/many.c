/* Many simulations in one process. ASan finds the memory that they leak, and these cases count the rest. */
#include "host.h"

#include <dirent.h>
#include <dlfcn.h>
#include <pthread.h>

static int count_descriptors(void)
{
    int count = 0;
    DIR *folder = opendir("/proc/self/fd");
    CHECK(folder);
    while (readdir(folder))
        count++;
    closedir(folder);
    return count;
}

static int refuse_output(void *user, double time, const char *port, const void *data, size_t size)
{
    (void)user, (void)port, (void)data, (void)size;
    return time >= 3;
}

static void fail_in_the_model(dohs_sim *sim)
{
    SUCCEEDS(sim, dohs_sim_inject(sim, 4, "poison", NULL, 0));
    EXPECT(sim, dohs_sim_run(sim, END_TIME), DOHS_FAILED, "poisoned");
    REFUSED(sim, dohs_sim_advance(sim, END_TIME), "already failed");
    REFUSED(sim, dohs_sim_read_state(sim, "cell[0]", &(struct cell){0}, sizeof(struct cell)), "failed");
}

static void fail_in_a_callback(dohs_sim *sim)
{
    dohs_sim_on_output(sim, refuse_output, NULL);
    EXPECT(sim, dohs_sim_advance(sim, END_TIME), DOHS_FAILED, "callback");
}

static void fail_to_start(dohs_sim *sim)
{
    SUCCEEDS(sim, dohs_sim_set_partition(sim, "absent.partition"));
    REFUSED(sim, dohs_sim_inject(sim, 1, "halt", NULL, 0), "absent.partition");
}

static void leave_input_pending(dohs_sim *sim)
{
    SUCCEEDS(sim, dohs_sim_inject(sim, 9, "halt", NULL, 0));
    SUCCEEDS(sim, dohs_sim_advance(sim, 3));
}

static void fail_to_load(struct layout layout)
{
    dohs_sim *sim = dohs_sim_create();
    CHECK(sim);
    if (layout.comm != MPI_COMM_NULL)
        SUCCEEDS(sim, dohs_sim_use_mpi(sim, layout.comm));
    SUCCEEDS(sim, dohs_sim_set_param(sim, "unheard-of", "1"));
    REFUSED(sim, dohs_sim_load(sim, "model.so"), "unheard-of");
    dohs_sim_destroy(sim);
}

static void fail_then_succeed(struct layout layout, uint64_t seed)
{
    void (*const endings[])(dohs_sim *) = {fail_in_the_model, fail_in_a_callback, fail_to_start,
                                           leave_input_pending};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        struct trial trial;
        trial_begin(&trial, layout, seed, NULL);
        endings[i](trial.sim);
        trial_abandon(&trial);
    }
    fail_to_load(layout);
    check_transcript(run_straight(layout, seed, NULL), layout, seed);
}

static int count_copy(MPI_Comm comm, int key, void *copies, void *value, void *copy, int *is_copied)
{
    (void)comm, (void)key;
    ++*(int *)copies;
    *(void **)copy = value;
    *is_copied = 1;
    return MPI_SUCCESS;
}

static int count_release(MPI_Comm comm, int key, void *value, void *copies)
{
    (void)comm, (void)key, (void)value;
    --*(int *)copies;
    return MPI_SUCCESS;
}

void run_in_turn(struct layout layout)
{
    int key, communicators = 0;
    if (layout.comm != MPI_COMM_NULL) {
        MPI_Comm_create_keyval(count_copy, count_release, &key, &communicators);
        MPI_Comm_set_attr(layout.comm, key, NULL);
    }
    fail_then_succeed(layout, 1);
    int descriptors = count_descriptors(); /* once MPI has made its connections */
    for (uint64_t seed = 2; seed <= 3; seed++)
        fail_then_succeed(layout, seed);
    CHECK(count_descriptors() == descriptors && communicators == 0);
    CHECK(!dlopen("./model.so", RTLD_NOW | RTLD_NOLOAD));
    if (layout.comm != MPI_COMM_NULL) {
        MPI_Comm_delete_attr(layout.comm, key);
        MPI_Comm_free_keyval(&key);
    }
}

struct job {
    pthread_t thread;
    struct layout layout;
    uint64_t seed;
};

static void *perform(void *argument)
{
    const struct job *job = argument;
    fail_then_succeed(job->layout, job->seed);
    return NULL;
}

void run_on_threads(struct layout layout)
{
    struct job jobs[3];
    for (uint64_t i = 0; i < 3; i++) {
        jobs[i] = (struct job){.layout = layout, .seed = i};
        if (layout.comm != MPI_COMM_NULL)
            MPI_Comm_dup(layout.comm, &jobs[i].layout.comm);
    }
    for (int i = 0; i < 3; i++)
        CHECK(pthread_create(&jobs[i].thread, NULL, perform, &jobs[i]) == 0);
    for (int i = 0; i < 3; i++) {
        pthread_join(jobs[i].thread, NULL);
        if (layout.comm != MPI_COMM_NULL)
            MPI_Comm_free(&jobs[i].layout.comm);
    }
}

/* Each half, its ranks reversed, runs while a simulation of all the ranks is paused. */
void run_on_halves(struct layout layout)
{
    struct trial whole;
    trial_begin(&whole, layout, 7, NULL);
    trial_inject_before(&whole, 5);
    SUCCEEDS(whole.sim, dohs_sim_advance(whole.sim, 5));
    MPI_Comm half;
    MPI_Comm_split(layout.comm, layout.rank % 2, -layout.rank, &half);
    fail_then_succeed(layout_of(half, layout.threads), (uint64_t)layout.rank % 2);
    MPI_Comm_free(&half);
    check_transcript(trial_end(&whole), layout, 7);
}
