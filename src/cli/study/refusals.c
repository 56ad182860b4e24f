#include "cli/study/refusals.h"

#include "cli/input/tap.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* NULL if a study can honour the option. */
static const char *objection_to(const struct given_option *given, const struct options *options)
{
    if (given->role == ROLE_ONE_RUN)
        return "it describes one run; make one without --replications and --sweep";
    if (strcmp(given->name, "trace") == 0 && !options->log)
        return "the runs' lines are kept only with --log FILE";
    if (strcmp(given->name, "input") == 0 && (strcmp(options->input, "-") == 0 || tap_suits(options->input)))
        return "each run reads it anew, so it needs a file, such as one from --record";
    return NULL;
}

bool check_study_options(const struct options *options, struct error *error)
{
    for (size_t i = 0; i < options->given_count; i++) {
        const struct given_option *given = &options->given[i];
        const char *objection = objection_to(given, options);
        if (objection)
            return error_set(error, DOHS_USAGE, "--%s does not go with a study: %s", given->name, objection);
    }
    const char *partition = options_partition_file(options);
    return !partition ||
           error_set(error, DOHS_USAGE,
                     "--partition '%s' does not go with a study: a file fixes a run's nodes, which the study "
                     "chooses; use auto, scatter or --load",
                     partition);
}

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
