/* What belongs to the host stays as the host left it. */
#include "host.h"

#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct process {
    cpu_set_t affinity;
    struct {
        void (*handler)(int);
        int flags, is_blocked;
    } signals[NSIG];
    void *allocator;
    size_t variables;
};

static void inspect(struct process *process)
{
    sigset_t mask;
    memset(process, 0, sizeof *process);
    CHECK(sched_getaffinity(0, sizeof process->affinity, &process->affinity) == 0);
    pthread_sigmask(SIG_BLOCK, NULL, &mask);
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action = {0};
        (void)sigaction(number, NULL, &action);
        process->signals[number].handler = action.sa_handler;
        process->signals[number].flags = action.sa_flags;
        process->signals[number].is_blocked = sigismember(&mask, number);
    }
    process->allocator = dlsym(RTLD_DEFAULT, "malloc");
    while (environ[process->variables])
        process->variables++;
}

static void check_unchanged(const struct process *before)
{
    struct process now;
    inspect(&now);
    CHECK(CPU_EQUAL(&now.affinity, &before->affinity));
    CHECK(memcmp(now.signals, before->signals, sizeof now.signals) == 0);
    CHECK(now.allocator == before->allocator && now.variables == before->variables);
}

static void ignore(int number)
{
    (void)number;
}

void keep_the_process(struct layout layout)
{
    sigset_t mask;
    sigemptyset(&mask);
    sigaddset(&mask, SIGUSR2);
    pthread_sigmask(SIG_BLOCK, &mask, NULL);
    CHECK(signal(SIGTERM, ignore) != SIG_ERR);
    struct process before;
    inspect(&before);

    struct trial trial;
    trial_begin(&trial, layout, 1, NULL);
    SUCCEEDS(trial.sim, dohs_sim_advance(trial.sim, 3));
    check_unchanged(&before);
    SUCCEEDS(trial.sim, dohs_sim_inject(trial.sim, 4, "poison", NULL, 0));
    EXPECT(trial.sim, dohs_sim_run(trial.sim, END_TIME), DOHS_FAILED, "poisoned");
    trial_abandon(&trial);
    check_unchanged(&before);
}

void follow_a_new_affinity(struct layout layout)
{
    struct trial trial;
    trial_begin(&trial, layout, 1, NULL);
    SUCCEEDS(trial.sim, dohs_sim_advance(trial.sim, 0));
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    CHECK(sched_setaffinity(0, sizeof one, &one) == 0);
    struct process before;
    inspect(&before);
    check_transcript(trial_end(&trial), layout, 1);
    check_unchanged(&before);
}

/* Rank 0 waits for any message, and rank 1 has one that it has not yet asked for. */
void keep_mpi_traffic(struct layout layout)
{
    int mine = 100 + layout.rank, theirs = 0, is_done;
    MPI_Comm_set_errhandler(layout.comm, MPI_ERRORS_RETURN);
    if (layout.rank == 0) {
        MPI_Request sending, receiving;
        MPI_Irecv(&theirs, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, layout.comm, &receiving);
        MPI_Isend(&mine, 1, MPI_INT, 1, 0, layout.comm, &sending);
        check_transcript(run_straight(layout, 1, NULL), layout, 1);
        MPI_Request_get_status(receiving, &is_done, MPI_STATUS_IGNORE);
        MPI_Barrier(layout.comm);
        MPI_Wait(&sending, MPI_STATUS_IGNORE);
        MPI_Wait(&receiving, MPI_STATUS_IGNORE);
        CHECK(!is_done && theirs == 101);
    } else {
        check_transcript(run_straight(layout, 1, NULL), layout, 1);
        MPI_Barrier(layout.comm);
        MPI_Recv(&theirs, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, layout.comm, MPI_STATUS_IGNORE);
        MPI_Send(&mine, 1, MPI_INT, 0, 0, layout.comm);
        CHECK(theirs == 100);
    }
    MPI_Errhandler handler;
    MPI_Comm_get_errhandler(layout.comm, &handler);
    CHECK(handler == MPI_ERRORS_RETURN);
    MPI_Errhandler_free(&handler);
}

void refuse_threads(struct layout layout)
{
    struct trial trial;
    trial_begin(&trial, layout_of(layout.comm, 2), 1, NULL);
    REFUSED(trial.sim, dohs_sim_run(trial.sim, 1), "MPI_THREAD_FUNNELED");
    trial_abandon(&trial);
    check_transcript(run_straight(layout_of(layout.comm, 1), 1, NULL), layout, 1);
}

static void *call_from_another_thread(void *sim)
{
    dohs_sim *fresh = dohs_sim_create();
    CHECK(fresh);
    REFUSED(fresh, dohs_sim_use_mpi(fresh, MPI_COMM_WORLD), "MPI_THREAD_SERIALIZED");
    dohs_sim_destroy(fresh);
    REFUSED(sim, dohs_sim_advance(sim, 1), "MPI_THREAD_SERIALIZED");
    REFUSED(sim, dohs_sim_inject(sim, 1, "halt", NULL, 0), "MPI_THREAD_SERIALIZED");
    return NULL;
}

void refuse_other_threads(struct layout layout)
{
    struct trial trial;
    pthread_t thread;
    trial_begin(&trial, layout, 1, NULL);
    CHECK(pthread_create(&thread, NULL, call_from_another_thread, trial.sim) == 0);
    pthread_join(thread, NULL);
    check_transcript(trial_end(&trial), layout, 1);
}

void refuse_bad_communicators(struct layout layout)
{
    MPI_Comm bridge;
    MPI_Intercomm_create(MPI_COMM_SELF, 0, layout.comm, 1 - layout.rank, 0, &bridge);
    dohs_sim *sim = dohs_sim_create();
    CHECK(sim);
    REFUSED(sim, dohs_sim_use_mpi(sim, MPI_COMM_NULL), "MPI_COMM_NULL");
    REFUSED(sim, dohs_sim_use_mpi(sim, bridge), "intercommunicator");
    SUCCEEDS(sim, dohs_sim_use_mpi_fortran(sim, MPI_Comm_c2f(layout.comm)));
    REFUSED(sim, dohs_sim_use_mpi(sim, layout.comm), "already uses MPI");
    dohs_sim_destroy(sim);
    MPI_Comm_free(&bridge);
}

/* A host that has told MPI to return its errors. MPICH has room for about 2,000 communicators. */
void refuse_without_communicators(struct layout layout)
{
    static MPI_Comm copies[1 << 12];
    size_t count = 0;
    MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
    MPI_Comm_set_errhandler(MPI_COMM_SELF, MPI_ERRORS_RETURN);
    while (MPI_Comm_dup(MPI_COMM_SELF, &copies[count]) == MPI_SUCCESS)
        CHECK(++count < sizeof copies / sizeof *copies);
    dohs_sim *sim = dohs_sim_create();
    CHECK(sim);
    EXPECT(sim, dohs_sim_use_mpi(sim, layout.comm), DOHS_FAILED, "could not duplicate the communicator");
    dohs_sim_destroy(sim);
    while (count)
        MPI_Comm_free(&copies[--count]);
}

static bool do_sends_fail;

/* Through MPI's profiling interface. MPICH gives this call's errors to the handler of MPI_COMM_WORLD. */
/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): each MPI has its own names */
DOHS_API int MPI_Testsome(int count, MPI_Request requests[], int *done, int indices[], MPI_Status statuses[])
{
    int result = PMPI_Testsome(count, requests, done, indices, statuses);
    return do_sends_fail ? MPI_ERR_OTHER : result;
}

/* It is not to return. */
void run_while_sends_fail(struct layout layout)
{
    MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
    do_sends_fail = true;
    free(run_straight(layout, 1, NULL));
}
