#include "kernel/checkpoint/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define LOCK_NAME "dohs.lock"

enum { LOCK_MINUTES = 10, LOCK_TRIES_PER_SECOND = 200 };

struct file_name part_name(uint64_t generation, uint32_t rank)
{
    struct file_name name;
    (void)snprintf(name.text, sizeof name.text, "%016" PRIx64 "-%" PRIu32 ".part", generation, rank);
    return name;
}

struct file_name draft_name(uint64_t generation)
{
    struct file_name name;
    (void)snprintf(name.text, sizeof name.text, "%016" PRIx64 ".draft", generation);
    return name;
}

bool folder_cannot(const struct folder *folder, const char *name, int failure)
{
    char reason[128];
    bool is_fault = folder->use == FOLDER_SAVE || failure == ENOMEM || failure == EIO;
    return error_set(folder->error, is_fault ? DOHS_FAILED : DOHS_USAGE,
                     "cannot %s the checkpoint %s: %s%s%s", folder->use == FOLDER_RESUME ? "read" : "write",
                     folder->path, name ? name : "", name ? ": " : "",
                     strerror_r(failure, reason, sizeof reason));
}

/* ---- Which files are dohs's ---- */

/* How much of the magic number a plain file holds, if it starts with nothing else; otherwise -1. */
static ssize_t magic_in(const struct folder *folder, const char *name)
{
    struct stat status;
    if (fstatat(folder->file, name, &status, AT_SYMLINK_NOFOLLOW) != 0 || !S_ISREG(status.st_mode))
        return -1;
    int file = openat(folder->file, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return -1;
    char start[MAGIC_SIZE];
    ssize_t size = read(file, start, sizeof start);
    close(file);
    return size >= 0 && memcmp(start, CHECKPOINT_MAGIC, (size_t)size) == 0 ? size : -1;
}

static bool is_generations_name(const char *name, uint64_t *generation)
{
    char *end;
    *generation = strtoull(name, &end, 16);
    uint32_t rank = *end == '-' ? (uint32_t)strtoul(end + 1, NULL, 10) : 0;
    return strcmp(name, part_name(*generation, rank).text) == 0 ||
           strcmp(name, draft_name(*generation).text) == 0;
}

static DIR *list(const struct folder *folder)
{
    int file = openat(folder->file, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    DIR *listing = file < 0 ? NULL : fdopendir(file);
    if (file >= 0 && !listing)
        close(file);
    return listing;
}

static const char *next_name(DIR *listing)
{
    const struct dirent *entry = readdir(listing); /* NOLINT(concurrency-mt-unsafe): no one shares listing */
    return entry ? entry->d_name : NULL;
}

/* A save that was killed may have left a file empty, so the name must match exactly as well. */
static void sweep(const struct folder *folder, uint64_t generation, bool removes_it)
{
    DIR *listing = list(folder);
    if (!listing)
        return;
    uint64_t found;
    for (const char *name; (name = next_name(listing));)
        if (is_generations_name(name, &found) && (found == generation) == removes_it &&
            magic_in(folder, name) >= 0)
            (void)unlinkat(folder->file, name, 0);
    closedir(listing);
}

void folder_remove(const struct folder *folder, uint64_t generation)
{
    sweep(folder, generation, true);
}

void folder_keep_only(const struct folder *folder, uint64_t generation)
{
    sweep(folder, generation, false);
}

static bool has(const struct folder *folder, const char *name)
{
    struct stat status;
    return fstatat(folder->file, name, &status, AT_SYMLINK_NOFOLLOW) == 0 || errno != ENOENT;
}

static bool refuse_stranger(const struct folder *folder, const char *name)
{
    return error_set(folder->error, DOHS_USAGE,
                     "%s is not a dohs checkpoint: it holds '%s', which dohs did not write%s", folder->path,
                     name, folder->use == FOLDER_RESUME ? "" : "; name a new or empty folder");
}

static bool has_no_strangers(const struct folder *folder)
{
    DIR *listing = list(folder);
    if (!listing)
        return folder_cannot(folder, NULL, errno);
    uint64_t generation;
    for (const char *name; (name = next_name(listing));)
        if (name[0] != '.' && strcmp(name, "lost+found") != 0 && !is_generations_name(name, &generation) &&
            !has(folder, LOCK_NAME)) /* another job may have begun to save by now */
            refuse_stranger(folder, name);
    closedir(listing);
    return folder->error->status == DOHS_OK;
}

/* Other files may lie beside a checkpoint, but dohs does not move in among them. */
static bool check_is_ours(const struct folder *folder)
{
    if (has(folder, MANIFEST_NAME))
        return folder->use == FOLDER_RESUME || magic_in(folder, MANIFEST_NAME) == MAGIC_SIZE ||
               refuse_stranger(folder, MANIFEST_NAME);
    if (!has(folder, LOCK_NAME) && !has_no_strangers(folder))
        return false;
    return folder->use != FOLDER_RESUME ||
           error_set(folder->error, DOHS_NOT_FOUND,
                     "there is no checkpoint at %s: no save was completed there", folder->path);
}

/* ---- Opening ---- */

struct folder folder_at(const char *path, enum folder_use use, struct error *error)
{
    return (struct folder){.path = path, .use = use, .error = error, .file = -1, .lock = -1};
}

bool folder_open(struct folder *folder)
{
    folder->file = open(folder->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder->file >= 0)
        return true;
    int failure = errno;
    if (failure == ENOENT && folder->use == FOLDER_RESUME)
        return error_set(folder->error, DOHS_NOT_FOUND, "there is no checkpoint at %s: it does not exist",
                         folder->path);
    if (failure == ENOTDIR && access(folder->path, F_OK) == 0)
        return error_set(folder->error, DOHS_USAGE, "%s is not a dohs checkpoint, which is a folder%s",
                         folder->path, folder->use == FOLDER_RESUME ? "" : "; dohs will not replace it");
    return folder_cannot(folder, NULL, failure);
}

/* Leaves folder->lock at -1 on a file system without locks, and where a reader finds no lock to take. */
static bool lock(struct folder *folder)
{
    bool reads = folder->use == FOLDER_RESUME;
    int flags = (reads ? O_RDONLY : O_RDWR | O_CREAT) | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;
    if ((folder->lock = openat(folder->file, LOCK_NAME, flags, 0666)) < 0)
        return reads || folder_cannot(folder, LOCK_NAME, errno);
    for (int tries = 0; tries < LOCK_MINUTES * 60 * LOCK_TRIES_PER_SECOND; tries++) {
        if (flock(folder->lock, (reads ? LOCK_SH : LOCK_EX) | LOCK_NB) == 0)
            return true;
        if (errno != EWOULDBLOCK && errno != EINTR) {
            close(folder->lock);
            folder->lock = -1;
            return true;
        }
        nanosleep(&(struct timespec){.tv_nsec = 1000 * 1000 * 1000 / LOCK_TRIES_PER_SECOND}, NULL);
    }
    return error_set(folder->error, DOHS_FAILED, "another job has held the checkpoint %s for %d minutes",
                     folder->path, LOCK_MINUTES);
}

/* A new folder is durable only once its parent is. */
static void sync_parent(const struct folder *folder)
{
    int parent = openat(folder->file, "..", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (parent >= 0) {
        (void)fsync(parent);
        close(parent);
    }
}

bool folder_claim(struct folder *folder)
{
    folder->is_new = folder->use != FOLDER_RESUME && mkdir(folder->path, 0777) == 0;
    if (folder->use != FOLDER_RESUME && !folder->is_new && errno != EEXIST)
        return folder_cannot(folder, NULL, errno);
    if (!folder_open(folder) || !check_is_ours(folder))
        return false;
    if (folder->use == FOLDER_SAVE && !has(folder, MANIFEST_NAME))
        sync_parent(folder);
    return (folder->use == FOLDER_CHECK && folder->is_new) || lock(folder);
}

void folder_close(struct folder *folder)
{
    if (folder->lock >= 0) {
        (void)flock(folder->lock, LOCK_UN); /* a child of the host may hold a copy */
        close(folder->lock);
    }
    if (folder->file >= 0)
        close(folder->file);
    if (folder->is_new)
        (void)rmdir(folder->path); /* only if it is empty */
}

/* Some file systems cannot sync a folder, and need not. */
bool folder_sync(const struct folder *folder)
{
    return fsync(folder->file) == 0 || errno == EINVAL || errno == ENOTSUP ||
           folder_cannot(folder, NULL, errno);
}
