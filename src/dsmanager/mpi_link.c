/* The link between the ranks of an MPI job. It works in rounds: each rank sends each other one packet, with
 * its messages and the earliest stamp that it knows of. The least of these is safe, and is granted to those
 * who want it. Packets are not a collective, so that a rank can leave. */
#include "base/mpi_requests.h"
#include "dsmanager/link.h"

#include <dohs/dsmanager.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { TAG = 0, LAST_TURN = 10000000, LAST_AGE = 10000000 };

enum presence { STAYING, RESIGNING, VANISHING };

struct packet_head {
    struct ds_stamp earliest;
    uint64_t presence;
};

struct message_head {
    struct ds_stamp stamp;
    uint64_t size;
};

/* Messages, each behind its head. Those going out start after room for the packet's head. */
struct buffer {
    char *bytes;
    size_t size, capacity;
};

struct peer {
    bool is_present; /* never this rank itself */
    struct buffer out;
    struct buffer in; /* in the order of their stamps; those before `taken` are delivered */
    size_t taken;
    MPI_Request sending;
};

struct mpi_link {
    struct ds_link link;
    MPI_Comm comm; /* MPI_COMM_NULL after leaving */
    int finalize_key;
    struct ds_stamp earliest_sent; /* in the coming round */
    int ranks;
    struct peer peers[];
};

static const struct ds_stamp never = {.time = DOHS_NEVER};

static bool reserve(struct buffer *buffer, size_t more)
{
    if (buffer->size + more <= buffer->capacity)
        return true;
    size_t wanted = 2 * buffer->size + more;
    char *larger = realloc(buffer->bytes, wanted);
    if (larger)
        *buffer = (struct buffer){larger, buffer->size, wanted};
    return larger;
}

static bool check_running(const struct mpi_link *mpi, struct error *error)
{
    return mpi->comm != MPI_COMM_NULL ||
           error_set(error, DOHS_FAILED, "MPI_Finalize was called before dohs_ds_finish");
}

static bool send_message(struct ds_link *link, uint32_t to, struct ds_stamp stamp, const void *bytes,
                         size_t size, struct error *error)
{
    struct mpi_link *mpi = (struct mpi_link *)link;
    struct message_head head = {stamp, size};
    if (!check_running(mpi, error))
        return false;
    for (int rank = 0; rank < mpi->ranks; rank++) {
        struct buffer *out = &mpi->peers[rank].out;
        if (!mpi->peers[rank].is_present || (to != DS_EVERYONE && to != (uint32_t)rank))
            continue;
        if (out->size + sizeof head + size > INT_MAX)
            return error_set(error, DOHS_FAILED, "over 2 GiB were sent to one simulator without advancing");
        if (!reserve(out, sizeof head + size))
            return error_no_memory(error);
        memcpy(out->bytes + out->size, &head, sizeof head);
        memcpy(out->bytes + out->size + sizeof head, bytes, size);
        out->size += sizeof head + size;
        mpi->earliest_sent = ds_earlier(mpi->earliest_sent, stamp);
    }
    return true;
}

/* Returns the packet's head, and adds its messages to the peer's buffer. */
static struct packet_head receive_packet(struct mpi_link *mpi, int rank)
{
    int is_found, size;
    MPI_Status status;
    for (struct patience patience = {0}; MPI_Iprobe(rank, TAG, mpi->comm, &is_found, &status), !is_found;)
        patience_wait(&patience, true);
    MPI_Get_count(&status, MPI_BYTE, &size);
    struct buffer *in = &mpi->peers[rank].in;
    if (!reserve(in, (size_t)size)) /* as when MPI itself has no memory: the rounds cannot go on */
        MPI_Comm_call_errhandler(mpi->comm, MPI_ERR_NO_MEM);
    MPI_Request request;
    struct packet_head head;
    char *packet = in->bytes + in->size;
    MPI_Irecv(packet, size, MPI_BYTE, rank, TAG, mpi->comm, &request);
    insist(mpi->comm, wait_politely(&request));
    memcpy(&head, packet, sizeof head);
    memmove(packet, packet + sizeof head, (size_t)size - sizeof head);
    in->size += (size_t)size - sizeof head;
    return head;
}

/* Returns the stamp that is safe. A rank that has vanished is noted in *lost. */
static struct ds_stamp run_round(struct mpi_link *mpi, struct ds_stamp wanted, enum presence presence,
                                 int *lost)
{
    struct packet_head own = {ds_earlier(wanted, mpi->earliest_sent), presence};
    struct ds_stamp safe = own.earliest;
    mpi->earliest_sent = never;
    for (int rank = 0; rank < mpi->ranks; rank++) {
        struct peer *peer = &mpi->peers[rank];
        if (!peer->is_present)
            continue;
        memcpy(peer->out.bytes, &own, sizeof own);
        MPI_Isend(peer->out.bytes, (int)peer->out.size, MPI_BYTE, rank, TAG, mpi->comm, &peer->sending);
    }
    for (int rank = 0; rank < mpi->ranks; rank++) {
        if (!mpi->peers[rank].is_present)
            continue;
        struct packet_head other = receive_packet(mpi, rank);
        safe = ds_earlier(safe, other.earliest);
        mpi->peers[rank].is_present = other.presence == STAYING;
        if (other.presence == VANISHING)
            *lost = rank;
    }
    for (int rank = 0; rank < mpi->ranks; rank++) {
        insist(mpi->comm, wait_politely(&mpi->peers[rank].sending));
        mpi->peers[rank].out.size = sizeof own;
    }
    return safe;
}

static struct message_head next_message(const struct peer *peer)
{
    struct message_head head = {.stamp = never};
    if (peer->taken < peer->in.size)
        memcpy(&head, peer->in.bytes + peer->taken, sizeof head);
    return head;
}

static struct ds_stamp earliest_wanted(const struct mpi_link *mpi, struct ds_stamp request)
{
    for (int rank = 0; rank < mpi->ranks; rank++)
        request = ds_earlier(request, next_message(&mpi->peers[rank]).stamp);
    return request;
}

static void deliver_from(struct peer *peer, uint32_t rank, struct ds_stamp grant, ds_deliver *deliver,
                         void *user)
{
    while (peer->taken < peer->in.size) {
        struct message_head head = next_message(peer);
        if (ds_is_before(grant, head.stamp))
            return;
        deliver(user, rank, peer->in.bytes + peer->taken + sizeof head, head.size);
        peer->taken += sizeof head + head.size;
    }
    peer->taken = peer->in.size = 0;
}

static bool next_event(struct ds_link *link, struct ds_stamp *stamp, ds_deliver *deliver, void *user,
                       struct error *error)
{
    struct mpi_link *mpi = (struct mpi_link *)link;
    if (!check_running(mpi, error))
        return false;
    struct ds_stamp safe;
    do {
        int lost = -1;
        safe = run_round(mpi, *stamp, STAYING, &lost);
        if (lost >= 0)
            return error_set(error, DOHS_FAILED,
                             "the simulator on rank %d called MPI_Finalize before dohs_ds_finish", lost);
        *stamp = earliest_wanted(mpi, *stamp);
    } while (ds_is_before(safe, *stamp));
    for (int rank = 0; rank < mpi->ranks; rank++)
        deliver_from(&mpi->peers[rank], (uint32_t)rank, *stamp, deliver, user);
    return true;
}

static void leave(struct mpi_link *mpi, enum presence presence)
{
    int lost;
    if (mpi->comm == MPI_COMM_NULL)
        return;
    (void)run_round(mpi, never, presence, &lost);
    MPI_Comm_free(&mpi->comm);
}

/* MPI_Finalize starts by deleting the attributes of MPI_COMM_SELF. Without this the others would hang. */
static int on_finalize(MPI_Comm self, int key, void *mpi, void *unused)
{
    (void)self, (void)key, (void)unused;
    leave(mpi, VANISHING);
    return MPI_SUCCESS;
}

static void resign(struct ds_link *link)
{
    struct mpi_link *mpi = (struct mpi_link *)link;
    if (mpi->comm == MPI_COMM_NULL)
        return;
    leave(mpi, RESIGNING);
    MPI_Comm_delete_attr(MPI_COMM_SELF, mpi->finalize_key);
    MPI_Comm_free_keyval(&mpi->finalize_key);
}

static void destroy(struct ds_link *link)
{
    struct mpi_link *mpi = (struct mpi_link *)link;
    for (int rank = 0; rank < mpi->ranks; rank++) {
        free(mpi->peers[rank].out.bytes);
        free(mpi->peers[rank].in.bytes);
    }
    free(mpi);
}

static struct mpi_link *create(int self, int ranks)
{
    struct mpi_link *mpi = calloc(1, sizeof *mpi + (size_t)ranks * sizeof *mpi->peers);
    if (!mpi)
        return NULL;
    mpi->link =
        (struct ds_link){(uint32_t)self, LAST_TURN, LAST_AGE, send_message, next_event, resign, destroy};
    mpi->earliest_sent = never;
    mpi->ranks = ranks;
    for (int rank = 0; rank < ranks; rank++) {
        struct peer *peer = &mpi->peers[rank];
        if (!reserve(&peer->out, sizeof(struct packet_head))) {
            destroy(&mpi->link);
            return NULL;
        }
        peer->out.size = sizeof(struct packet_head);
        peer->is_present = rank != self;
        peer->sending = MPI_REQUEST_NULL;
    }
    return mpi;
}

static const char *obstacle(MPI_Comm comm)
{
    int has_started, has_ended, is_inter;
    MPI_Initialized(&has_started);
    MPI_Finalized(&has_ended);
    if (!has_started || has_ended)
        return "MPI is not running: call dohs_ds_use_mpi between MPI_Init and MPI_Finalize";
    if (comm == MPI_COMM_NULL)
        return "the communicator is MPI_COMM_NULL";
    MPI_Comm_test_inter(comm, &is_inter);
    return is_inter ? "the communicator is an intercommunicator: merge it first" : NULL;
}

dohs_status dohs_ds_use_mpi(dohs_ds *ds, MPI_Comm comm)
{
    dohs_status status = ds_check_link(ds, obstacle(comm));
    if (status != DOHS_OK)
        return status;
    int self, ranks;
    MPI_Comm_rank(comm, &self);
    MPI_Comm_size(comm, &ranks);
    struct mpi_link *mpi = create(self, ranks);
    if (!mpi)
        return ds_attach_link(ds, NULL, "out of memory");
    if (!duplicate_communicator(comm, &mpi->comm)) {
        destroy(&mpi->link);
        return ds_attach_link(ds, NULL, NO_DUPLICATE);
    }
    insist(mpi->comm, MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, on_finalize, &mpi->finalize_key, NULL));
    insist(mpi->comm, MPI_Comm_set_attr(MPI_COMM_SELF, mpi->finalize_key, mpi));
    return ds_attach_link(ds, &mpi->link, NULL);
}
