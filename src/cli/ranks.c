#include "cli/ranks.h"

#include "base/clock.h"
#include "base/spelling.h"
#include "cli/farewell.h"
#include "cli/process.h"

#include <dohs/mpi.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CALL_TAG = 0, LETTER_TAG = 2 }; /* farewell.c has 1 */

#ifdef OPEN_MPI
static const char RIGHT_MPIEXEC[] = "mpiexec.openmpi", RIGHT_SRUN[] = "srun --mpi=pmix";
#else
static const char RIGHT_MPIEXEC[] = "mpiexec.mpich", RIGHT_SRUN[] = "srun --mpi=pmi2";
#endif

/* The value of the first of these variables that holds a number, or -1. */
static int64_t launcher_number(const char *const *names)
{
    for (; *names; names++) {
        const char *text = getenv(*names);
        int64_t number;
        if (text && read_integer(text, &number))
            return number;
    }
    return -1;
}

#define LAUNCHER_NUMBER(...) launcher_number((const char *const[]){__VA_ARGS__, NULL})

/* How many ranks the launcher started; 0 if there is one but it does not say. Slurm's variables alone prove
 * nothing, since a batch script and every serial program in it have them too. */
static int64_t launched_size(void)
{
    int64_t size = LAUNCHER_NUMBER("PMI_SIZE", "OMPI_COMM_WORLD_SIZE");
    if (size > 0)
        return size;
    if (LAUNCHER_NUMBER("PMI_RANK", "PMI_FD", "PMI_ID", "PMIX_RANK") < 0)
        return 1;
    size = LAUNCHER_NUMBER("SLURM_STEP_NUM_TASKS");
    return size > 1 ? size : 0;
}

static bool any_variable_starts(const char *prefix)
{
    for (char **entry = environ; *entry; entry++)
        if (strncmp(*entry, prefix, strlen(prefix)) == 0)
            return true;
    return false;
}

/* A job on one host needs no network card or other device, and every rank would look for them: a fifth of the
 * time that 32 ranks take to start. A user who has set anything for UCX or hwloc keeps the say. */
static void skip_device_discovery(void)
{
    if (!any_variable_starts("UCX_"))
        (void)setenv("UCX_TLS", "self,sm", 0);
    if (!any_variable_starts("HWLOC_"))
        (void)setenv("HWLOC_PLUGINS_BLACKLIST", "hwloc_pci,hwloc_opencl,hwloc_gl,hwloc_xml_libxml", 0);
}

/* srun without an MPI plugin starts tasks that know nothing of each other. Under --pty only one has a user.
 */
static bool check_slurm_step(struct ranks *ranks, struct error *error)
{
    int64_t tasks = LAUNCHER_NUMBER("SLURM_STEP_NUM_TASKS");
    if (tasks <= 1 || LAUNCHER_NUMBER("PMI_SIZE", "OMPI_COMM_WORLD_SIZE", "SLURM_PTY_PORT") >= 0)
        return true;
    ranks->rank = LAUNCHER_NUMBER("SLURM_PROCID") > 0;
    return error_set(error, DOHS_USAGE,
                     "srun started %lld tasks without MPI, so each would run the whole model alone; use %s, "
                     "or set PMI_SIZE=1 if they are meant to be separate runs",
                     (long long)tasks, RIGHT_SRUN);
}

bool ranks_start(struct ranks *ranks, struct error *error)
{
    *ranks = (struct ranks){.size = 1};
    int64_t launched = launched_size();
    if (launched == 1 || launched == LAUNCHER_NUMBER("MPI_LOCALNRANKS"))
        skip_device_discovery();
    if (launched == 1)
        return check_slurm_step(ranks, error);
    int provided; /* the kernel says so if the threads need more */
    sigset_t usual_mask;
    hold_interrupts(&usual_mask); /* so that MPI's threads leave them to this one */
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    release_interrupts(&usual_mask);
    ranks->mpi_started = true;
    ranks->comm = MPI_COMM_WORLD;
    MPI_Comm_rank(MPI_COMM_WORLD, &ranks->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks->size);
    if (ranks->size > 1 || launched == 0)
        return true;
    /* Open MPI's launcher kills the rest as soon as one fails, so under it each gives the reason. */
    if (LAUNCHER_NUMBER("OMPI_COMM_WORLD_RANK") < 0 && LAUNCHER_NUMBER("PMI_RANK", "PMIX_RANK") > 0)
        ranks->rank = 1;
    return error_set(
        error, DOHS_USAGE,
        "the launcher started %lld processes, but each is alone in its MPI job; use the launcher "
        "of the MPI that dohs was built with, such as %s or %s",
        (long long)launched, RIGHT_MPIEXEC, RIGHT_SRUN);
}

static bool is_complete(MPI_Request request)
{
    int done = 0;
    MPI_Request_get_status(request, &done, MPI_STATUS_IGNORE);
    return done;
}

/* A blocking call would spin, and keep the core from the very rank that it waits for. */
static void await(MPI_Request request)
{
    for (struct patience patience = {0}; !is_complete(request);)
        patience_wait(&patience, true);
}

static void broadcast_from(const struct ranks *ranks, int root, void *bytes, int size)
{
    MPI_Request request;
    MPI_Ibcast(bytes, size, MPI_BYTE, root, ranks->comm, &request);
    await(request);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
}

void ranks_broadcast(const struct ranks *ranks, void *bytes, size_t size)
{
    for (size_t sent = 0; ranks->size > 1 && sent < size; sent += INT_MAX)
        broadcast_from(ranks, 0, (char *)bytes + sent, size - sent < INT_MAX ? (int)(size - sent) : INT_MAX);
}

static int reduce(const struct ranks *ranks, int mine, MPI_Op operation)
{
    int result = mine;
    if (ranks->size > 1) {
        MPI_Request request;
        MPI_Iallreduce(&mine, &result, 1, MPI_INT, operation, ranks->comm, &request);
        await(request);
        MPI_Wait(&request, MPI_STATUS_IGNORE);
    }
    return result;
}

int ranks_greatest(const struct ranks *ranks, int value)
{
    return reduce(ranks, value, MPI_MAX);
}

bool ranks_agree(const struct ranks *ranks, struct error *error)
{
    int lowest = reduce(ranks, error->status == DOHS_OK ? ranks->size : ranks->rank, MPI_MIN);
    if (ranks->size > 1 && lowest < ranks->size)
        broadcast_from(ranks, lowest, error, sizeof *error);
    return error->status == DOHS_OK;
}

bool ranks_share(const struct ranks *ranks, void **bytes, size_t *size, struct error *error)
{
    if (!ranks_agree(ranks, error))
        return false;
    ranks_broadcast(ranks, size, sizeof *size);
    if (ranks->rank != 0 && *size && !(*bytes = malloc(*size)))
        error_no_memory(error);
    if (!ranks_agree(ranks, error))
        return false;
    ranks_broadcast(ranks, *bytes, *size);
    return true;
}

void ranks_gather_all(const struct ranks *ranks, const void *mine, int size, void *all)
{
    if (ranks->size == 1) {
        memcpy(all, mine, (size_t)size);
        return;
    }
    MPI_Request request;
    MPI_Iallgather(mine, size, MPI_BYTE, all, size, MPI_BYTE, ranks->comm, &request);
    await(request);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
}

struct ranks ranks_join(const struct ranks *ranks, int group)
{
    struct ranks joined = {0};
    MPI_Comm_split(ranks->comm, group, ranks->rank, &joined.comm);
    MPI_Comm_rank(joined.comm, &joined.rank);
    MPI_Comm_size(joined.comm, &joined.size);
    return joined;
}

void ranks_leave(struct ranks *group)
{
    MPI_Comm_free(&group->comm);
}

void ranks_send(const struct ranks *ranks, int to, const void *bytes, int size)
{
    MPI_Request request;
    MPI_Isend(bytes, size, MPI_BYTE, to, LETTER_TAG, ranks->comm, &request);
    await(request);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
}

/* Without it the other rank would wait for ever. */
static void *room_for_message(const struct ranks *ranks, size_t size)
{
    void *room = malloc(size);
    if (room)
        return room;
    (void)fputs("dohs-run: out of memory for a message between ranks\n", stderr);
    MPI_Abort(ranks->comm, DOHS_FAILED);
    abort();
}

struct posting {
    struct posting *next;
    MPI_Request request;
    char bytes[];
};

static void forget_delivered(struct posting **postings)
{
    for (struct posting *posting; (posting = *postings);) {
        int done = 0;
        MPI_Test(&posting->request, &done, MPI_STATUS_IGNORE);
        if (done) {
            *postings = posting->next;
            free(posting);
        } else {
            postings = &posting->next;
        }
    }
}

void ranks_post(const struct ranks *ranks, struct posting **postings, int to, const void *bytes, int size)
{
    struct posting *posting = room_for_message(ranks, sizeof *posting + (size_t)size);
    memcpy(posting->bytes, bytes, (size_t)size);
    MPI_Isend(posting->bytes, size, MPI_BYTE, to, LETTER_TAG, ranks->comm, &posting->request);
    posting->next = *postings;
    *postings = posting;
    forget_delivered(postings);
}

void ranks_await_postings(struct posting **postings)
{
    for (struct patience patience = {0}; forget_delivered(postings), *postings;)
        patience_wait(&patience, true);
}

void *ranks_receive(const struct ranks *ranks, int *from, int *size)
{
    int has_come = 0;
    MPI_Status status;
    if (ranks->size > 1)
        MPI_Iprobe(MPI_ANY_SOURCE, LETTER_TAG, ranks->comm, &has_come, &status);
    if (!has_come)
        return NULL;
    *from = status.MPI_SOURCE;
    MPI_Get_count(&status, MPI_BYTE, size);
    void *bytes = room_for_message(ranks, (size_t)*size);
    MPI_Request request;
    MPI_Irecv(bytes, *size, MPI_BYTE, *from, LETTER_TAG, ranks->comm, &request);
    await(request);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    return bytes;
}

/* A call is an empty message. */
void ranks_call(struct ranks *ranks)
{
    if (ranks->has_called)
        return;
    ranks->has_called = true;
    MPI_Request request;
    MPI_Isend(NULL, 0, MPI_BYTE, 0, CALL_TAG, ranks->comm, &request);
    MPI_Request_free(&request);
}

void ranks_broadcast_and_call(struct ranks *ranks, void *bytes, int size, bool (*must_call)(void))
{
    if (ranks->size == 1)
        return;
    MPI_Request request;
    MPI_Ibcast(bytes, size, MPI_BYTE, 0, ranks->comm, &request);
    for (struct patience patience = {0};; patience_wait(&patience, true)) {
        if (ranks->rank != 0 && must_call())
            ranks_call(ranks);
        if (is_complete(request))
            break;
    }
    MPI_Wait(&request, MPI_STATUS_IGNORE);
}

bool ranks_hear_call(const struct ranks *ranks)
{
    int is_called = 0;
    if (ranks->size > 1)
        MPI_Iprobe(MPI_ANY_SOURCE, CALL_TAG, ranks->comm, &is_called, MPI_STATUS_IGNORE);
    return is_called;
}

void ranks_end_calls(const struct ranks *ranks)
{
    for (int calls = reduce(ranks, ranks->has_called, MPI_SUM); ranks->rank == 0 && calls > 0; calls--)
        MPI_Recv(NULL, 0, MPI_BYTE, MPI_ANY_SOURCE, CALL_TAG, ranks->comm, MPI_STATUS_IGNORE);
}

dohs_status ranks_spread(const struct ranks *ranks, dohs_sim *sim)
{
    return ranks->size > 1 ? dohs_sim_use_mpi(sim, ranks->comm) : DOHS_OK;
}

void ranks_end(const struct ranks *ranks)
{
    if (ranks->mpi_started)
        farewell();
}
