#include "cli/loader.h"

#include "base/spelling.h"
#include "cli/compile.h"
#include "cli/home.h"
#include "cli/process.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static bool check_readable(const char *path, struct error *error)
{
    struct stat status;
    if (access(path, R_OK) != 0 || stat(path, &status) != 0)
        return error_set(error, DOHS_USAGE, "cannot read the model '%s': %s", path, strerror(errno));
    return !S_ISDIR(status.st_mode) ||
           error_set(error, DOHS_USAGE, "'%s' is a folder; a model is a .c file or a shared object", path);
}

bool load_model(dohs_sim *sim, const char *path, const char *name, struct error *error)
{
    dohs_status status = dohs_sim_load(sim, path);
    if (status == DOHS_OK)
        return true;
    const char *rest = dohs_sim_error(sim);
    char text[ERROR_TEXT_SIZE];
    size_t used = 0;
    for (const char *match; (match = strstr(rest, path)); rest = match + strlen(path)) {
        (void)snprintf(text + used, sizeof text - used, "%.*s%s", (int)(match - rest), rest, name);
        used = strlen(text);
    }
    return error_set(error, status, "%.*s%s", (int)used, text, rest);
}

/* ---- A source file. Ranks may share no folder, so the shared object travels as bytes. ---- */

struct image {
    void *bytes;
    size_t size;
};

static void compile_image(struct image *image, const char *source, const struct home *home,
                          struct error *error)
{
    int object = check_readable(source, error) ? compile_model(source, home->include, error) : -1;
    if (object < 0)
        return;
    off_t size = lseek(object, 0, SEEK_END);
    image->size = (size_t)size;
    image->bytes = size > 0 ? malloc(image->size) : NULL;
    if (!image->bytes || pread(object, image->bytes, image->size, 0) != size)
        error_set(error, DOHS_FAILED, "cannot read what the compiler made of '%s'", source);
    close(object);
}

/* The file lives in memory and stays open, under a path that a debugger can follow too. */
static void expose_image(const struct image *image, char path[PATH_MAX], struct error *error)
{
    int file = memfd_create("dohs-model", MFD_CLOEXEC);
    if (file < 0 || !write_fully(file, image->bytes, image->size) || !realpath("/proc/self/fd", path)) {
        error_set(error, DOHS_FAILED, "cannot keep the compiled model in memory: %s", strerror(errno));
        return;
    }
    size_t length = strlen(path);
    (void)snprintf(path + length, PATH_MAX - length, "/%d", file);
}

static void locate_compiled(const char *source, const struct home *home, const struct ranks *ranks,
                            char path[PATH_MAX], struct error *error)
{
    struct image image = {0};
    if (ranks->rank == 0)
        compile_image(&image, source, home, error);
    if (ranks_share(ranks, &image.bytes, &image.size, error))
        expose_image(&image, path, error);
    free(image.bytes);
}

/* ---- A bundled name or a shared object ---- */

static void refuse_name(const char *model, const struct home *home, struct error *error)
{
    struct bundle bundle = bundle_list(home);
    struct suggestion nearest = {.typed = model};
    for (size_t i = 0; i < bundle.count; i++)
        suggestion_offer(&nearest, bundle_name(&bundle, i));
    char source[PATH_MAX];
    if (snprintf(source, sizeof source, "%s.c", model) < PATH_MAX && access(source, F_OK) == 0)
        nearest.name = source;
    if (strchr(model, '='))
        error_set(error, DOHS_USAGE, "'%s' is not a model; parameters go after the model", model);
    else if (nearest.name)
        error_set(error, DOHS_USAGE, "no file or bundled model '%s'; did you mean %s?", model, nearest.name);
    else
        error_set(error, DOHS_USAGE, "no file or bundled model '%s'; --list shows the bundled ones", model);
    bundle_free(&bundle);
}

static void locate_object(const char *model, const struct home *home, char path[PATH_MAX],
                          struct error *error)
{
    bool bare = !strchr(model, '/');
    if (bare && snprintf(path, PATH_MAX, "%s/%s.so", home->models, model) < PATH_MAX &&
        access(path, F_OK) == 0)
        return;
    if (bare && !strchr(model, '.') && access(model, F_OK) != 0)
        refuse_name(model, home, error);
    else if (check_readable(model, error)) /* without a slash, dlopen would search the library path */
        (void)snprintf(path, PATH_MAX, "%s%s", bare ? "./" : "", model);
}

bool locate_model(const char *model, const struct ranks *ranks, char path[PATH_MAX], struct error *error)
{
    struct home home;
    home_find(&home);
    if (has_suffix(model, ".c"))
        locate_compiled(model, &home, ranks, path, error);
    else
        locate_object(model, &home, path, error);
    return ranks_agree(ranks, error);
}
