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

bool check_saving(const char *path, struct error *error)
{
    return draft_is_possible(path) ||
           error_set(error, DOHS_USAGE, "cannot write '%s': %s", path, strerror(errno));
}

static bool write_draft(const char *path, const char *bytes, size_t size)
{
    struct draft draft;
    if (!draft_open(&draft, path))
        return false;
    if (write_fully(draft.descriptor, bytes, size))
        return draft_commit(&draft);
    draft_abandon(&draft);
    return false;
}

bool save_file(const char *path, const char *bytes, size_t size, struct error *error)
{
    return write_draft(path, bytes, size) ||
           error_set(error, DOHS_FAILED, "cannot write '%s': %s", path, strerror(errno));
}
