#include "cli/backlog.h"

#include "base/clock.h"
#include "cli/process.h"
#include "cli/stop.h"

#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

enum { POLL_MS = 50, PATIENCE_NS = 1000 * 1000 * 1000 };

static bool is_overdue(struct backlog *backlog)
{
    if (!backlog->deadline && (stop_cause() != STOP_NONE || ranks_hear_call(backlog->ranks)))
        backlog->deadline = clock_nanoseconds() + PATIENCE_NS;
    return backlog->deadline && clock_nanoseconds() >= backlog->deadline;
}

static bool await_room(struct backlog *backlog, int descriptor)
{
    struct pollfd request = {.fd = descriptor, .events = POLLOUT};
    for (int wait = 0; poll(&request, 1, wait) <= 0; wait = POLL_MS)
        if (is_overdue(backlog))
            return false;
    return true;
}

/* A pipe with any room takes PIPE_BUF bytes without blocking. Whole lines, so that none is left half read. */
static size_t next_piece(const char *bytes, size_t size)
{
    const char *last = memrchr(bytes, '\n', size < PIPE_BUF ? size : PIPE_BUF);
    if (last)
        return (size_t)(last + 1 - bytes);
    return size < PIPE_BUF ? size : PIPE_BUF;
}

static bool keep(struct backlog *backlog, const char *bytes, size_t size)
{
    if (size > backlog->capacity - backlog->size) {
        size_t capacity = 2 * backlog->size + size;
        char *grown = realloc(backlog->bytes, capacity);
        if (!grown)
            return false;
        backlog->bytes = grown;
        backlog->capacity = capacity;
    }
    memcpy(backlog->bytes + backlog->size, bytes, size);
    backlog->size += size;
    return true;
}

bool backlog_write(struct backlog *backlog, int descriptor, const char *bytes, size_t size)
{
    while (size && !backlog->size && await_room(backlog, descriptor)) {
        size_t piece = next_piece(bytes, size);
        if (!write_fully(descriptor, bytes, piece))
            return false;
        bytes += piece;
        size -= piece;
    }
    return !size || keep(backlog, bytes, size);
}

void backlog_free(struct backlog *backlog)
{
    free(backlog->bytes);
    *backlog = (struct backlog){0};
}
