#include "cli/compile.h"

#include "cli/process.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

struct compilation {
    const char *source, *include_folder;
    char folder[PATH_MAX], object[PATH_MAX];
    sigset_t usual_mask;
};

static const char *setting(const char *name, const char *preset)
{
    const char *value = getenv(name);
    return value && value[strspn(value, " \t")] ? value : preset;
}

/* Returns an errno value. Standard output belongs to the results, and standard input to the launcher. */
static int spawn(pid_t *child, char **words, const sigset_t *mask)
{
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, mask);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    int failure = posix_spawnp(child, words[0], &files, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return failure;
}

static bool run_words(const struct compilation *job, char **words, struct error *error)
{
    pid_t child;
    int failure = spawn(&child, words, &job->usual_mask);
    if (failure)
        return error_set(error, DOHS_USAGE, "cannot run the compiler '%s': %s; install one, or name it in CC",
                         words[0], strerror(failure));
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    if (WIFSIGNALED(status))
        return error_set(error, DOHS_FAILED, "the compiler '%s' was ended by a signal: %s", words[0],
                         strsignal(WTERMSIG(status)));
    return WEXITSTATUS(status) == 0 || error_set(error, DOHS_USAGE, "'%s' does not compile", job->source);
}

/* CC may be several words, as in "ccache gcc -g". They come before the flags, as in make. */
static bool run_compiler(const struct compilation *job, struct error *error)
{
    char source[PATH_MAX +
                sizeof "./"]; /* the compiler reads -name as an option, and @name as a list of them */
    (void)snprintf(source, sizeof source, "%s%s", strchr("-@", *job->source) ? "./" : "", job->source);
    /* A transition that forgets its return would run on with a time advance of garbage, so that is shown. */
    const char *const flags[] = {"-Wreturn-type",
                                 "-O2",
                                 "-g",
                                 "-shared",
                                 "-fPIC",
                                 "-ffp-contract=off",
                                 "-I",
                                 job->include_folder,
                                 "-o",
                                 job->object,
                                 source,
                                 "-lm",
                                 NULL};
    char *command = strdup(setting("CC", "cc"));
    char **words = command ? malloc(strlen(command) * sizeof *words + sizeof flags) : NULL;
    if (words) {
        size_t count = 0;
        for (char *rest = command, *word; (word = strsep(&rest, " \t"));)
            if (*word)
                words[count++] = word;
        memcpy(words + count, flags, sizeof flags);
    }
    bool compiled = words ? run_words(job, words, error) : error_no_memory(error);
    free(words);
    free(command);
    return compiled;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static int compile_in_scratch(struct compilation *job, struct error *error)
{
    const char *scratch = setting("TMPDIR", "/tmp");
    (void)snprintf(job->folder, sizeof job->folder, "%s/dohs-run.XXXXXX", scratch);
    if (!mkdtemp(job->folder)) {
        error_set(error, DOHS_FAILED, "cannot make a folder to compile in under '%s': %s; set TMPDIR",
                  scratch, strerror(errno));
        return -1;
    }
    int object = -1;
    if (snprintf(job->object, sizeof job->object, "%s/model.so", job->folder) >= PATH_MAX)
        error_set(error, DOHS_FAILED, "TMPDIR is too long");
    else if (run_compiler(job, error))
        object = open(job->object, O_RDONLY | O_CLOEXEC);
    if (object < 0)
        error_set(error, DOHS_USAGE, "the compiler made no shared object of '%s'", job->source);
    (void)nftw(job->folder, remove_entry, 1, FTW_DEPTH | FTW_PHYS); /* flags in CC can leave other files */
    return object;
}

int compile_model(const char *source, const char *include_folder, struct error *error)
{
    struct compilation job = {.source = source, .include_folder = include_folder};
    /* An interrupt ends the compiler at once, and this process once the folder is gone. */
    hold_interrupts(&job.usual_mask);
    int object = compile_in_scratch(&job, error);
    release_interrupts(&job.usual_mask);
    return object;
}
