#include "kernel/partition/text.h"

#include "base/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A path like /dev/stdout may lead to a regular file, which must be added to and not replaced. */
static int standard_stream_of(const struct stat *file)
{
    struct stat status;
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fstat(descriptor, &status) == 0 && status.st_dev == file->st_dev && status.st_ino == file->st_ino)
            return descriptor;
    return -1;
}

/* Beside the file that the path finally names, so that a symbolic link stays one. */
static int open_draft(struct text_writer *writer, const struct stat *old)
{
    if (old && access(writer->path, W_OK) != 0)
        return -1;
    writer->target = old ? realpath(writer->path, NULL) : strdup(writer->path);
    if (!writer->target)
        return -1;
    const char *slash = strrchr(writer->target, '/');
    int folder = slash ? (int)(slash + 1 - writer->target) : 0;
    char *draft = NULL;
    if (asprintf(&draft, "%.*s.dohs-%d-%" PRIx64, folder, writer->target, getpid(), clock_nanoseconds()) < 0)
        return -1;
    int descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
    if (descriptor < 0) {
        free(draft);
        return -1;
    }
    writer->draft = draft;
    if (old)
        (void)fchmod(descriptor, old->st_mode & ACCESSPERMS);
    return descriptor;
}

static int open_descriptor(struct text_writer *writer)
{
    struct stat old;
    if (stat(writer->path, &old) != 0)
        return errno == ENOENT && *writer->path ? open_draft(writer, NULL) : -1;
    int standard = standard_stream_of(&old);
    if (standard >= 0)
        return fcntl(standard, F_DUPFD_CLOEXEC, 0);
    return S_ISREG(old.st_mode) ? open_draft(writer, &old) : open(writer->path, O_WRONLY | O_CLOEXEC);
}

static void note_failure(struct text_writer *writer, bool failed)
{
    if (failed && !writer->failure)
        writer->failure = errno ? errno : EIO;
}

/* Removes the draft, if it is still there, and reports any failure. */
static bool conclude(struct text_writer *writer, dohs_status status, struct error *error)
{
    if (writer->draft)
        (void)unlink(writer->draft);
    free(writer->draft);
    free(writer->target);
    free(writer->scratch);
    if (!writer->failure)
        return true;
    const char *reason =
        writer->written > MAX_TEXT_SIZE ? "it would pass the limit of 1 GiB" : strerror(writer->failure);
    return error_set(error, status, "cannot write the %s file '%s': %s", writer->kind, writer->path, reason);
}

bool text_create(struct text_writer *writer, const char *kind, const char *path, struct error *error)
{
    *writer = (struct text_writer){.kind = kind, .path = path};
    int descriptor = open_descriptor(writer);
    writer->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (!writer->stream) {
        note_failure(writer, true);
        if (descriptor >= 0)
            close(descriptor);
        bool exhausted = writer->failure == ENOSPC || writer->failure == EDQUOT || writer->failure == ENOMEM;
        conclude(writer, exhausted ? DOHS_FAILED : DOHS_USAGE, error);
        return false;
    }
    text_print(writer, "%%dohs-%s %d\n", kind, TEXT_VERSION);
    return true;
}

bool text_can_create(const char *kind, const char *path, struct error *error)
{
    struct text_writer writer = {.kind = kind, .path = path};
    struct stat old;
    /* Opening and closing a pipe would send its reader away. */
    if (stat(path, &old) == 0 && S_ISFIFO(old.st_mode))
        return true;
    int descriptor = open_descriptor(&writer);
    note_failure(&writer, descriptor < 0);
    if (descriptor >= 0)
        close(descriptor);
    return conclude(&writer, DOHS_USAGE, error);
}

static void count_written(struct text_writer *writer, size_t size)
{
    writer->written += size;
    if (writer->written > MAX_TEXT_SIZE && !writer->failure)
        writer->failure = EFBIG;
}

void text_print(struct text_writer *writer, const char *format, ...)
{
    if (writer->failure)
        return;
    va_list arguments;
    va_start(arguments, format);
    int size = vfprintf(writer->stream, format, arguments);
    va_end(arguments);
    note_failure(writer, size < 0);
    count_written(writer, size < 0 ? 0 : (size_t)size);
}

static bool spell_path(struct text_writer *writer, const dohs_component *component)
{
    size_t length = writer->scratch ? component_path(component, writer->scratch, writer->scratch_size) : 0;
    while (length >= writer->scratch_size) {
        free(writer->scratch);
        writer->scratch_size = 2 * length + MAX_NAME_SIZE;
        writer->scratch = malloc(writer->scratch_size);
        if (!writer->scratch) {
            writer->failure = ENOMEM;
            return false;
        }
        length = component_path(component, writer->scratch, writer->scratch_size);
    }
    return true;
}

void text_print_path(struct text_writer *writer, const dohs_component *component)
{
    if (writer->failure || !spell_path(writer, component))
        return;
    for (const char *at = writer->scratch; *at; at++) {
        bool starts_oddly = at == writer->scratch && (*at == '#' || *at == '%' || *at == '\xEF');
        bool escaped = starts_oddly || *at == '\\' || *at == '*' || *at == '>' || text_blank(at);
        note_failure(writer, escaped && putc_unlocked('\\', writer->stream) == EOF);
        note_failure(writer, putc_unlocked(*at, writer->stream) == EOF);
        count_written(writer, 1 + escaped);
    }
}

bool text_commit(struct text_writer *writer, struct error *error)
{
    note_failure(writer, fflush(writer->stream) != 0);
    note_failure(writer, writer->draft && !writer->failure && fsync(fileno(writer->stream)) != 0);
    note_failure(writer, fclose(writer->stream) != 0);
    note_failure(writer, writer->draft && !writer->failure && rename(writer->draft, writer->target) != 0);
    return conclude(writer, DOHS_FAILED, error);
}
