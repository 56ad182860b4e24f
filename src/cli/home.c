#include "cli/home.h"

#include <dirent.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* cli.am sets these. The defaults let the file be checked without a configured build. */
#ifndef BIN_DIR
#define BIN_DIR "/usr/local/bin"
#define MODEL_DIR "/usr/local/lib/dohs"
#define INCLUDE_DIR "/usr/local/include"
#define SOURCE_DIR "."
#endif

bool has_suffix(const char *text, const char *suffix)
{
    size_t length = strlen(text);
    return length >= strlen(suffix) && strcmp(text + length - strlen(suffix), suffix) == 0;
}

static void join(char path[PATH_MAX], const char *folder, const char *rest)
{
    if (snprintf(path, PATH_MAX, "%s/%s", folder, rest) >= PATH_MAX)
        *path = '\0';
}

/* An installation may have been staged or moved. So climb from the program's folder as far as one would from
 * BIN_DIR, and go down from there; only if that leads nowhere, trust the configured folder. */
static void find_installed(char found[PATH_MAX], const char *program_folder, const char *configured)
{
    static const char bin[] = BIN_DIR "/";
    size_t shared = 0;
    for (size_t i = 0; bin[i] && bin[i] == configured[i]; i++)
        if (bin[i] == '/')
            shared = i + 1;
    char top[PATH_MAX];
    (void)snprintf(top, sizeof top, "%s", program_folder);
    for (size_t i = shared + 1; i < sizeof bin; i++)
        if (bin[i] == '/' && bin[i - 1] != '/' && strrchr(top, '/'))
            *strrchr(top, '/') = '\0';
    join(found, top, configured + shared);
    if (access(found, F_OK) != 0)
        (void)snprintf(found, PATH_MAX, "%s", configured);
}

void home_find(struct home *home)
{
    char program[PATH_MAX] = "";
    if (!realpath("/proc/self/exe", program))
        join(program, BIN_DIR, "dohs-run");
    char *folder = dirname(program);
    /* Libtool keeps an uninstalled program in .libs, under the top of the build tree. */
    if (has_suffix(folder, "/.libs")) {
        join(home->models, dirname(folder), "models/.libs");
        join(home->include, SOURCE_DIR, "include");
    } else {
        find_installed(home->models, folder, MODEL_DIR);
        find_installed(home->include, folder, INCLUDE_DIR);
    }
}

static int is_shared_object(const struct dirent *entry)
{
    return has_suffix(entry->d_name, ".so");
}

struct bundle bundle_list(const struct home *home)
{
    struct bundle bundle = {0};
    int count = scandir(home->models, &bundle.entries, is_shared_object, alphasort);
    for (int i = 0; i < count; i++)
        *strrchr(bundle.entries[bundle.count++]->d_name, '.') = '\0';
    return bundle;
}

const char *bundle_name(const struct bundle *bundle, size_t index)
{
    return bundle->entries[index]->d_name;
}

void bundle_free(struct bundle *bundle)
{
    for (size_t i = 0; i < bundle->count; i++)
        free(bundle->entries[i]);
    free(bundle->entries);
}
