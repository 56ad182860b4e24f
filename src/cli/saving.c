#include "cli/saving.h"

#include "cli/process.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The static functions leave the cause of a failure in errno. */

struct destination {
    char path[PATH_MAX];  /* with links followed, so that a link stays a link */
    char draft[PATH_MAX]; /* in the same folder; renamed once it is whole */
    mode_t mode;
    int stream;    /* the standard stream that is open on this file, or -1 */
    bool in_place; /* a device or a pipe */
};

static bool same_inode(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

struct place {
    char folder_text[PATH_MAX], name_text[PATH_MAX];
    const char *folder, *name;
};

static void split_path(struct place *place, const char *path)
{
    (void)snprintf(place->folder_text, PATH_MAX, "%s", path);
    (void)snprintf(place->name_text, PATH_MAX, "%s", path);
    place->folder = dirname(place->folder_text);
    place->name = basename(place->name_text);
}

bool same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    if (stat(a, &first) == 0 && stat(b, &second) == 0)
        return same_inode(&first, &second);
    struct place one, other;
    split_path(&one, a);
    split_path(&other, b);
    return strcmp(one.name, other.name) == 0 && stat(one.folder, &first) == 0 &&
           stat(other.folder, &second) == 0 && same_inode(&first, &second);
}

bool is_in_folder(const char *path, const char *folder)
{
    struct place place;
    split_path(&place, path);
    return same_file(place.folder, folder);
}

bool is_stream(const char *path)
{
    struct stat file;
    return stat(path, &file) == 0 && (!S_ISREG(file.st_mode) || standard_stream(&file) >= 0) &&
           !S_ISDIR(file.st_mode);
}

void sync_folder_of(const char *path)
{
    struct place place;
    split_path(&place, path);
    int folder = open(place.folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
}

int standard_stream(const struct stat *file)
{
    struct stat stream;
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fstat(descriptor, &stream) == 0 && same_inode(file, &stream))
            return descriptor;
    return -1;
}

static bool examine(struct destination *to, const char *path)
{
    struct stat file;
    mode_t mask = umask(0);
    umask(mask);
    *to = (struct destination){.mode = DEFFILEMODE & ~mask, .stream = -1};
    (void)snprintf(to->path, sizeof to->path, "%s", path);
    if (stat(path, &file) != 0)
        return errno == ENOENT;
    if (S_ISDIR(file.st_mode)) {
        errno = EISDIR;
        return false;
    }
    to->mode = file.st_mode & ACCESSPERMS;
    to->stream = standard_stream(&file);
    to->in_place = to->stream >= 0 || !S_ISREG(file.st_mode);
    return to->stream >= 0 || (access(path, W_OK) == 0 && (to->in_place || realpath(path, to->path)));
}

static int open_draft(struct destination *to)
{
    const char *slash = strrchr(to->path, '/');
    (void)snprintf(to->draft, sizeof to->draft, "%.*s.dohs-run.XXXXXX",
                   slash ? (int)(slash + 1 - to->path) : 0, to->path);
    return mkostemp(to->draft, O_CLOEXEC);
}

static bool close_after(int file, bool written)
{
    int cause = errno;
    bool closed = close(file) == 0;
    if (!written)
        errno = cause;
    return written && closed;
}

static bool try_draft(struct destination *to)
{
    int file = open_draft(to);
    return file >= 0 && close_after(file, unlink(to->draft) == 0);
}

static bool replace(struct destination *to, const char *bytes, size_t size)
{
    int file = open_draft(to);
    if (file < 0)
        return false;
    (void)fchmod(file, to->mode); /* not every file system has modes */
    if (close_after(file, write_fully(file, bytes, size) && fsync(file) == 0) &&
        rename(to->draft, to->path) == 0)
        return true;
    int cause = errno;
    unlink(to->draft);
    errno = cause;
    return false;
}

static bool write_in_place(const struct destination *to, const char *bytes, size_t size)
{
    int file = to->stream >= 0 ? dup(to->stream) : open(to->path, O_WRONLY | O_CLOEXEC);
    return file >= 0 && close_after(file, write_fully(file, bytes, size));
}

bool check_saving(const char *path, struct error *error)
{
    struct destination to;
    return (examine(&to, path) && (to.in_place || try_draft(&to))) ||
           error_set(error, DOHS_USAGE, "cannot write '%s': %s", path, strerror(errno));
}

bool save_file(const char *path, const char *bytes, size_t size, struct error *error)
{
    struct destination to;
    return (examine(&to, path) &&
            (to.in_place ? write_in_place(&to, bytes, size) : replace(&to, bytes, size))) ||
           error_set(error, DOHS_FAILED, "cannot write '%s': %s", path, strerror(errno));
}
