#include "cli/log_file.h"

#include "base/hash.h"
#include "base/spelling.h"
#include "cli/process.h"
#include "cli/saving.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* How much of each end is read. Checkpoints hold a check of this much, so it cannot change. */
enum { SAMPLE_SIZE = 64 * 1024 };

static bool read_exactly(int descriptor, char *bytes, size_t size, uint64_t offset)
{
    ssize_t got = pread(descriptor, bytes, size, (off_t)offset);
    if (got >= 0 && (size_t)got < size)
        errno = ENODATA;
    return got >= 0 && (size_t)got == size;
}

static bool compute_check(const struct log_file *log, uint64_t *check)
{
    char sample[SAMPLE_SIZE];
    size_t size = log->length < SAMPLE_SIZE ? log->length : SAMPLE_SIZE;
    const uint64_t offsets[] = {0, log->length - size};
    *check = 0;
    for (size_t i = 0; size && i < 2; i++) {
        if (!read_exactly(log->descriptor, sample, size, offsets[i]))
            return false;
        *check = hash_bytes(*check, sample, size);
    }
    return true;
}

/* TIME, spelt as dohs spells it and no earlier than *time, then a tab, a path and another tab. */
static bool is_log_line(const char *line, double *time)
{
    char spelt[REAL_TEXT_SIZE];
    double earliest = *time;
    *time = strtod(line, NULL);
    size_t length = strlen(spell_real(*time, spelt));
    if (!(*time >= earliest) || strncmp(line, spelt, length) != 0 || line[length] != '\t')
        return false;
    const char *path = line + length + 1;
    return *path != '\t' && path[strcspn(path, "\t\n")] == '\t';
}

/* A kill may have cut the last line anywhere, so that one counts only if it is the first. */
static bool starts_with_log_lines(const struct log_file *log, uint64_t file_size, double since)
{
    char sample[SAMPLE_SIZE + 1];
    size_t size = file_size < SAMPLE_SIZE ? file_size : SAMPLE_SIZE;
    if (!read_exactly(log->descriptor, sample, size, 0))
        return false;
    sample[size] = '\0';
    if (!is_log_line(sample, &since))
        return false;
    for (const char *line = sample, *end; (end = strchr(line, '\n')); line = end + 1)
        if (!is_log_line(line, &since))
            return false;
    return true;
}

static bool check_contents(struct log_file *log, uint64_t size, struct log_mark mark, double since,
                           struct error *error)
{
    static const char advice[] = "name that log, or leave out --log to print the remaining lines";
    uint64_t check;
    log->length = mark.length;
    log->has_excess = size > mark.length;
    if (size < mark.length)
        return error_set(error, DOHS_USAGE,
                         "'%s' has %" PRIu64 " bytes, but the checkpoint's log had %" PRIu64 "; %s",
                         log->path, size, mark.length, advice);
    if (!compute_check(log, &check))
        return error_set(error, DOHS_USAGE, "cannot read '%s': %s", log->path, strerror(errno));
    if (check != mark.check)
        return error_set(error, DOHS_USAGE, "'%s' is not the log that the checkpoint was saved with; %s",
                         log->path, advice);
    return mark.length || !size || starts_with_log_lines(log, size, since) ||
           error_set(error, DOHS_USAGE,
                     "'%s' holds something other than %s; remove it, or give --log another name", log->path,
                     since > 0 ? "lines that this run would write again" : "a log of dohs-run");
}

static bool adopt(struct log_file *log, struct log_mark mark, double since, struct error *error)
{
    struct stat file;
    /* Not every file system has locks. */
    if (flock(log->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return error_set(error, DOHS_USAGE, "another run is writing the log '%s'", log->path);
    if (fstat(log->descriptor, &file) != 0)
        return error_set(error, DOHS_USAGE, "cannot read '%s': %s", log->path, strerror(errno));
    if (standard_stream(&file) >= 0)
        return error_set(error, DOHS_USAGE, "the log '%s' is also standard output or standard error",
                         log->path);
    sync_folder_of(log->path);
    return check_contents(log, (uint64_t)file.st_size, mark, since, error);
}

bool log_file_open(struct log_file *log, const char *path, struct log_mark mark, double since,
                   struct error *error)
{
    struct stat file;
    bool is_regular = stat(path, &file) != 0 || S_ISREG(file.st_mode);
    int flags = is_regular ? O_RDWR | O_APPEND | (mark.length ? 0 : O_CREAT) : O_WRONLY;
    int descriptor = open(path, flags | O_CLOEXEC, DEFFILEMODE);
    if (descriptor < 0 && errno == ENOENT && mark.length)
        return error_set(error, DOHS_USAGE,
                         "there is no '%s', but the checkpoint was saved with a log; name that log, or leave "
                         "out --log to print the remaining lines",
                         path);
    if (descriptor < 0)
        return error_set(error, DOHS_USAGE, "cannot write '%s': %s", path, strerror(errno));
    *log = (struct log_file){.path = path, .descriptor = descriptor, .is_regular = is_regular};
    if (!is_regular || adopt(log, mark, since, error))
        return true;
    log_file_close(log);
    return false;
}

void log_file_close(struct log_file *log)
{
    if (log->path)
        close(log->descriptor);
    log->path = NULL;
}

static bool drop_excess(struct log_file *log)
{
    log->has_excess = log->has_excess && ftruncate(log->descriptor, (off_t)log->length) != 0;
    return !log->has_excess;
}

bool log_file_write(struct log_file *log, const char *bytes, size_t size)
{
    if (!drop_excess(log) || !write_fully(log->descriptor, bytes, size))
        return false;
    log->length += size;
    return true;
}

bool log_file_sync(struct log_file *log, struct log_mark *mark)
{
    *mark = (struct log_mark){0};
    if (!log->path || !log->is_regular)
        return true;
    mark->length = log->length;
    return drop_excess(log) && fdatasync(log->descriptor) == 0 && compute_check(log, &mark->check);
}
