#include "base/draft.h"

#include "base/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int standard_stream(const struct stat *file)
{
    struct stat stream;
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fstat(descriptor, &stream) == 0 && stream.st_dev == file->st_dev && stream.st_ino == file->st_ino)
            return descriptor;
    return -1;
}

static int open_beside(struct draft *draft, const char *path, const struct stat *old)
{
    if (old && access(path, W_OK) != 0)
        return -1;
    draft->target = old ? realpath(path, NULL) : strdup(path);
    if (!draft->target)
        return -1;
    const char *slash = strrchr(draft->target, '/');
    int folder = slash ? (int)(slash + 1 - draft->target) : 0;
    char *name = NULL;
    if (asprintf(&name, "%.*s.dohs-%d-%" PRIx64, folder, draft->target, getpid(), clock_nanoseconds()) < 0)
        return -1;
    int descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
    if (descriptor < 0) {
        free(name);
        return -1;
    }
    draft->name = name;
    if (old)
        (void)fchmod(descriptor, old->st_mode & ACCESSPERMS); /* not every file system has modes */
    return descriptor;
}

static int open_descriptor(struct draft *draft, const char *path)
{
    struct stat old;
    if (stat(path, &old) != 0)
        return errno == ENOENT && *path ? open_beside(draft, path, NULL) : -1;
    /* A path like /dev/stdout may lead to a regular file, which must be added to and not replaced. */
    int standard = standard_stream(&old);
    if (standard >= 0)
        return fcntl(standard, F_DUPFD_CLOEXEC, 0);
    return S_ISREG(old.st_mode) ? open_beside(draft, path, &old) : open(path, O_WRONLY | O_CLOEXEC);
}

bool draft_open(struct draft *draft, const char *path)
{
    *draft = (struct draft){0};
    draft->descriptor = open_descriptor(draft, path);
    if (draft->descriptor < 0)
        draft_abandon(draft);
    return draft->descriptor >= 0;
}

void draft_abandon(struct draft *draft)
{
    int cause = errno;
    if (draft->descriptor >= 0)
        close(draft->descriptor);
    if (draft->name)
        (void)unlink(draft->name);
    free(draft->name);
    free(draft->target);
    *draft = (struct draft){.descriptor = -1};
    errno = cause;
}

bool draft_commit(struct draft *draft)
{
    bool whole = !draft->name || fsync(draft->descriptor) == 0;
    if (whole) {
        whole = close(draft->descriptor) == 0 && (!draft->name || rename(draft->name, draft->target) == 0);
        draft->descriptor = -1;
    }
    draft_abandon(draft);
    return whole;
}

bool draft_is_possible(const char *path)
{
    struct stat old;
    /* Opening and closing a pipe would send its reader away. */
    if (stat(path, &old) == 0 && S_ISFIFO(old.st_mode))
        return standard_stream(&old) >= 0 || access(path, W_OK) == 0;
    struct draft draft;
    if (!draft_open(&draft, path))
        return false;
    draft_abandon(&draft);
    return true;
}
