#include "disk.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char *folder;

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the C library's is reserved */
int fsync(int file)
{
    (void)file;
    return 0;
}

const char *disk_open(void)
{
    const char *parent = access("/dev/shm", W_OK) == 0 ? "/dev/shm" : ".";
    if (asprintf(&folder, "%s/dohs-scheduler-XXXXXX", parent) < 0 || !mkdtemp(folder)) {
        perror("cannot make a folder for checkpoints");
        abort();
    }
    return folder;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

void disk_close(void)
{
    nftw(folder, remove_entry, 2, FTW_DEPTH | FTW_PHYS); /* NOLINT(concurrency-mt-unsafe): one thread */
    free(folder);
}
