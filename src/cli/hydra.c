#include "cli/hydra.h"

#include "base/spelling.h"

#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

enum { POLL_MS = 2, LONGEST_WAIT_MS = 10 * 1000 };

/* The socket of the process management interface, or -1. Only Hydra sets MPI_LOCALNRANKS. */
static int channel_to(pid_t process)
{
    const char *text = getenv("PMI_FD");
    int64_t channel;
    struct ucred peer;
    socklen_t size = sizeof peer;
    if (!getenv("MPI_LOCALNRANKS") || !text || !read_integer(text, &channel) || channel > INT_MAX ||
        getsockopt((int)channel, SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0)
        return -1;
    return process > 0 && peer.pid == process ? (int)channel : -1;
}

/* Hydra drops what it has not read when the request comes. */
static bool await_reader(int descriptor)
{
    struct stat file;
    if (fstat(descriptor, &file) != 0 || !S_ISFIFO(file.st_mode))
        return true;
    for (int waited = 0, unread; waited < LONGEST_WAIT_MS; waited += POLL_MS) {
        if (ioctl(descriptor, FIONREAD, &unread) != 0 || unread == 0)
            return true;
        (void)poll(NULL, 0, POLL_MS);
    }
    return false;
}

/* This is what MPI_Abort sends, without its message, and also for one rank, which never starts MPI. */
void hydra_impose_status(pid_t signaller, int status)
{
    int channel = channel_to(signaller);
    if (channel >= 0 && await_reader(STDOUT_FILENO) && await_reader(STDERR_FILENO) &&
        dprintf(channel, "cmd=abort exitcode=%d\n", status) > 0)
        (void)poll(NULL, 0, LONGEST_WAIT_MS);
}
