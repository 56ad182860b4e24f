#include "cli/study/pipes.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_open_as(int descriptor, const struct stat *file)
{
    struct stat other;
    return fstat(descriptor, &other) == 0 && other.st_dev == file->st_dev && other.st_ino == file->st_ino;
}

/* A parameter such as /dev/stderr is there to be written, which any number of runs can do. */
static bool check_path(const char *path, struct error *error)
{
    struct stat file;
    if (stat(path, &file) != 0 || !S_ISFIFO(file.st_mode) || is_open_as(STDOUT_FILENO, &file) ||
        is_open_as(STDERR_FILENO, &file))
        return true;
    return error_set(error, DOHS_USAGE,
                     "'%s' is a pipe, and each run of a study would read it anew; save it to a file first",
                     path);
}

bool check_no_pipes(const struct options *options, const struct grid *grid, struct error *error)
{
    for (size_t i = 0; i < options->assignment_count; i++) {
        const char *sign = strchr(options->assignments[i], '=');
        if (sign && !check_path(sign + 1, error))
            return false;
    }
    for (const struct study_axis *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++)
        for (size_t i = 0; i < axis->count; i++)
            if (!check_path(axis->values[i], error))
                return false;
    return !options->load || check_path(options->load, error);
}
