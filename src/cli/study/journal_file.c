#include "cli/study/journal_file.h"

#include "cli/process.h"
#include "cli/saving.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>
#include <xxhash.h>

#define FILE_NAME "study"

enum { CHECK_SIZE = 17 /* the digits and a space */, LOCK_TRIES = 100, LOCK_PAUSE_US = 10 * 1000 };

static int cannot(const char *verb, const char *folder, struct error *error)
{
    error_set(error, DOHS_USAGE, "cannot %s the checkpoint '%s': %s", verb, folder, strerror(errno));
    return -1;
}

static int open_file(const char *folder, int flags, char path[PATH_MAX])
{
    errno = ENAMETOOLONG;
    return snprintf(path, PATH_MAX, "%s/" FILE_NAME, folder) < PATH_MAX
               ? open(path, flags | O_NONBLOCK | O_CLOEXEC, DEFFILEMODE)
               : -1;
}

static bool check_is_empty(const char *folder, struct error *error)
{
    DIR *listing = opendir(folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing));)
        if (strcmp(entry->d_name, "manifest") == 0 || strcmp(entry->d_name, "dohs.lock") == 0)
            error_set(error, DOHS_USAGE, "'%s' is the checkpoint of a single run, not of a study", folder);
    if (listing)
        rewinddir(listing);
    for (const struct dirent *entry; listing && (entry = readdir(listing));)
        if (entry->d_name[0] != '.' && strcmp(entry->d_name, "lost+found") != 0 &&
            strcmp(entry->d_name, FILE_NAME) != 0)
            error_set(error, DOHS_USAGE,
                      "'%s' is not a study's checkpoint: it holds '%s', which dohs did not write", folder,
                      entry->d_name);
    if (listing)
        closedir(listing);
    return error->status == DOHS_OK;
}

bool journal_is_in(const char *folder)
{
    char path[PATH_MAX], start[sizeof JOURNAL_MAGIC];
    size_t size = strcspn(JOURNAL_MAGIC, " "); /* of any version */
    int descriptor = open_file(folder, O_RDONLY, path);
    if (descriptor < 0)
        return false;
    bool matches =
        pread(descriptor, start, size, 0) == (ssize_t)size && memcmp(start, JOURNAL_MAGIC, size) == 0;
    close(descriptor);
    return matches;
}

int journal_open_to_read(const char *folder, struct error *error)
{
    char path[PATH_MAX];
    int descriptor = open_file(folder, O_RDONLY, path);
    if (descriptor < 0 && errno != ENOENT)
        return cannot("read", folder, error);
    if (descriptor < 0 && check_is_empty(folder, error))
        error_set(error, DOHS_USAGE, "there is no checkpoint at '%s'", folder);
    return descriptor;
}

/* The processes of a study that was just killed hold the lock for a moment. Not every file system has locks.
 */
static bool lock(int descriptor)
{
    for (int tries = 0; tries < LOCK_TRIES; tries++) {
        if (flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            return true;
        usleep(LOCK_PAUSE_US);
    }
    return false;
}

int journal_open_to_add(const char *folder, struct error *error)
{
    char path[PATH_MAX];
    if (mkdir(folder, ACCESSPERMS) != 0 && errno != EEXIST)
        return cannot("write", folder, error);
    int descriptor = open_file(folder, O_RDWR | O_APPEND, path);
    if (descriptor < 0 && errno == ENOENT) {
        if (!check_is_empty(folder, error))
            return -1;
        descriptor = open_file(folder, O_RDWR | O_APPEND | O_CREAT, path);
    }
    if (descriptor < 0)
        return cannot("write", folder, error);
    sync_folder_of(path);
    sync_folder_of(folder);
    if (lock(descriptor))
        return descriptor;
    close(descriptor);
    error_set(error, DOHS_USAGE, "another study is using the checkpoint '%s'", folder);
    return -1;
}

static void spell_check(const void *bytes, size_t size, char check[CHECK_SIZE + 1])
{
    (void)snprintf(check, CHECK_SIZE + 1, "%016" PRIx64 " ", (uint64_t)XXH64(bytes, size, 0));
}

bool journal_write_line(int descriptor, const char *record, size_t size)
{
    char check[CHECK_SIZE + 1];
    spell_check(record, size, check);
    return write_fully(descriptor, check, CHECK_SIZE) && write_fully(descriptor, record, size) &&
           write_fully(descriptor, "\n", 1);
}

bool journal_begin_reading(struct journal_reader *reader, const char *folder, int descriptor,
                           struct error *error)
{
    char first[sizeof JOURNAL_MAGIC] = "";
    *reader = (struct journal_reader){.folder = folder, .error = error, .length = sizeof first - 1};
    reader->in = fdopen(fcntl(descriptor, F_DUPFD_CLOEXEC, 0), "r");
    size_t size = reader->in ? fread(first, 1, sizeof first - 1, reader->in) : 0;
    if (!reader->in || ferror(reader->in)) {
        cannot("read", folder, error);
        return false;
    }
    if (memcmp(first, JOURNAL_MAGIC, size) == 0)
        return size == sizeof first - 1;
    if (strncmp(first, JOURNAL_MAGIC, strlen("%dohs-study ")) == 0)
        return error_set(error, DOHS_USAGE,
                         "the checkpoint '%s' has a newer format; this dohs reads version 1", folder);
    return error_set(error, DOHS_USAGE,
                     "'%s' is not a study's checkpoint: dohs did not write its file '" FILE_NAME "'", folder);
}

bool journal_read_line(struct journal_reader *reader, json_t **record)
{
    ssize_t size = getline(&reader->line, &reader->capacity, reader->in);
    if (!feof(reader->in) && (size < 0 || ferror(reader->in)))
        cannot("read", reader->folder, reader->error);
    if (size <= 0 || reader->line[size - 1] != '\n')
        return false;
    reader->length += size;
    *record = NULL;
    if (size <= CHECK_SIZE)
        return true;
    char check[CHECK_SIZE + 1];
    reader->record = reader->line + CHECK_SIZE;
    reader->record_size = (size_t)size - CHECK_SIZE - 1;
    spell_check(reader->record, reader->record_size, check);
    if (memcmp(check, reader->line, CHECK_SIZE) == 0)
        *record = json_loadb(reader->record, reader->record_size, 0, NULL);
    return true;
}

void journal_end_reading(struct journal_reader *reader)
{
    if (reader->in)
        (void)fclose(reader->in);
    free(reader->line);
}
