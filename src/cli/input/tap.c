#include "cli/input/tap.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard_input(const char *path)
{
    return strcmp(path, "-") == 0;
}

bool tap_suits(const char *path)
{
    struct stat file;
    return (is_standard_input(path) ? fstat(STDIN_FILENO, &file) : stat(path, &file)) == 0 &&
           !S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode);
}

/* Opened so, a named pipe is silent until its first writer has come. */
static int open_without_waiting(const char *path)
{
    return open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
}

bool tap_open(struct tap *tap, const char *path, struct error *error)
{
    struct stat file;
    tap->descriptor =
        is_standard_input(path) ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open_without_waiting(path);
    if (tap->descriptor < 0)
        return error_set(error, DOHS_USAGE, "cannot read the input '%s': %s", path, strerror(errno));
    tap->fifo = !is_standard_input(path) && lstat(path, &file) == 0 && S_ISFIFO(file.st_mode) ? path : NULL;
    return true;
}

void tap_close(struct tap *tap)
{
    if (tap->descriptor >= 0)
        close(tap->descriptor);
    tap->descriptor = -1;
}

/* Every kind of line end becomes a line feed, and a NUL a character that the reader refuses. */
static void keep(struct tap *tap, size_t count)
{
    const char *from = tap->bytes + tap->size;
    for (const char *end = from + count; from < end; from++) {
        bool is_second_half = tap->follows_return && *from == '\n',
             ends_line = *from == '\n' || *from == '\r';
        tap->follows_return = *from == '\r';
        if (!is_second_half && !tap->is_skipping)
            tap->bytes[tap->size++] = (char)(ends_line ? '\n' : *from ? *from : '\x7F');
        tap->is_skipping &= !ends_line;
    }
}

/* The old descriptor is closed last, so that a writer never finds the pipe without a reader. */
static void meet_end(struct tap *tap)
{
    int next = tap->fifo ? open_without_waiting(tap->fifo) : -1;
    if (tap->size)
        tap->bytes[tap->size++] = '\n';
    tap_close(tap);
    tap->descriptor = next;
    tap->has_ended = true;
    tap->is_skipping = false;
}

static bool has_lines(const struct tap *tap)
{
    return tap->size == TAP_SIZE || memchr(tap->bytes, '\n', tap->size);
}

bool tap_listen(struct tap *tap, int milliseconds)
{
    bool had_ended = tap->has_ended;
    struct pollfd source = {.fd = tap->descriptor, .events = POLLIN};
    if (!has_lines(tap) && tap->descriptor >= 0 && poll(&source, 1, milliseconds) > 0) {
        ssize_t count = read(tap->descriptor, tap->bytes + tap->size, TAP_SIZE - tap->size);
        if (count > 0)
            keep(tap, (size_t)count);
        else if (count == 0 || (errno != EAGAIN && errno != EINTR))
            meet_end(tap);
    }
    return has_lines(tap) || tap->has_ended != had_ended;
}

size_t tap_take(struct tap *tap, char text[TAP_SIZE + 1])
{
    const char *last = memrchr(tap->bytes, '\n', tap->size);
    tap->is_skipping |= !last && tap->size == TAP_SIZE;
    size_t size = last ? (size_t)(last + 1 - tap->bytes) : tap->size == TAP_SIZE ? TAP_SIZE : 0;
    memcpy(text, tap->bytes, size);
    text[size] = '\0';
    memmove(tap->bytes, tap->bytes + size, tap->size -= size);
    return size;
}
