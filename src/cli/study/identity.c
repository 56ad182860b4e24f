#include "cli/study/identity.h"

#include "base/spelling.h"
#include "cli/json_values.h"
#include "cli/study/record.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

/* So that 1e3 is 1000. Past 2^53, whole numbers that differ would be spelt alike. */
static const char *normal_form(const char *text, char spelt[REAL_TEXT_SIZE])
{
    double number;
    return read_real(text, &number) && fabs(number) < 0x1p53 ? spell_real(number, spelt) : text;
}

/* The values of an option that is repeated are joined. */
static json_t *noting(json_t *identity, const char *prefix, const char *name, const char *value)
{
    char *key = NULL, *joined = NULL, spelt[REAL_TEXT_SIZE];
    if (asprintf(&key, "%s%s", prefix, name) < 0) {
        json_decref(identity);
        return NULL;
    }
    const char *earlier = record_text(identity, key);
    if (asprintf(&joined, "%s%s%s", earlier, *earlier ? " " : "", normal_form(value, spelt)) < 0)
        joined = NULL;
    identity = with(identity, key, joined ? text_value(joined) : NULL);
    free(key);
    free(joined);
    return identity;
}

json_t *identity_of(const struct options *options, const struct study_results *results)
{
    json_t *identity = with(json_object(), "model", text_value(results->model));
    identity = with(identity, "--seed", json_sprintf("%" PRIu64, results->seed));
    for (size_t i = 0; i < options->given_count; i++) {
        const struct given_option *given = &options->given[i];
        if (given->role == ROLE_INPUT)
            identity = noting(identity, "--", given->name, given->value ? given->value : "given");
    }
    if (options->log)
        identity = noting(identity, "--", "log", "given");
    for (size_t i = 0; i < results->axis_count; i++)
        identity = noting(identity, "--sweep of ", results->axes[i].name, "given");
    for (size_t i = 0; i < results->parameter_count; i++)
        identity = noting(identity, "parameter ", results->parameters[i].name, results->parameters[i].value);
    return identity;
}

static const char *first_difference(json_t *one, const json_t *other)
{
    const char *key;
    json_t *value;
    json_object_foreach(one, key, value)
    {
        if (!json_equal(value, json_object_get(other, key)))
            return key;
    }
    return NULL;
}

static const char *shown(const json_t *identity, const char *key)
{
    return json_object_get(identity, key) ? record_text(identity, key) : "absent";
}

bool identity_check(json_t *stored, json_t *wanted, const char *folder, struct error *error)
{
    const char *key = first_difference(wanted, stored);
    if (!key)
        key = first_difference(stored, wanted);
    return !key || error_set(error, DOHS_USAGE,
                             "the checkpoint '%s' is of another study: %s was %s, and is now %s; name a new "
                             "folder to start afresh",
                             folder, key, shown(stored, key), shown(wanted, key));
}

static json_t *with_hash(json_t *files, const char *key, const char *path)
{
    struct stat file;
    if (!path || stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return files;
    size_t size = (size_t)file.st_size;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return files;
    void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    close(descriptor);
    if (bytes == MAP_FAILED)
        return files;
    uint64_t hash = XXH64(bytes, size, 0);
    munmap(bytes, size);
    return with(files, key, json_sprintf("%016" PRIx64, hash));
}

json_t *identity_files(const struct options *options, const struct study_results *results,
                       const char *model_file)
{
    json_t *files = with_hash(json_object(), "", model_file);
    for (size_t i = 0; i < options->given_count; i++)
        if (options->given[i].role == ROLE_INPUT)
            files = with_hash(files, options->given[i].value, options->given[i].value);
    for (size_t i = 0; i < results->parameter_count; i++)
        files = with_hash(files, results->parameters[i].value, results->parameters[i].value);
    for (size_t i = 0; i < options->assignment_count; i++) {
        const char *value = strchr(options->assignments[i], '=') + 1;
        if (!json_object_get(files, value)) /* the results respell a name that is not UTF-8 */
            files = with_hash(files, value, value);
    }
    for (const struct study_axis *axis = results->axes; axis < results->axes + results->axis_count; axis++)
        for (size_t i = 0; i < axis->count; i++)
            files = with_hash(files, axis->values[i], axis->values[i]);
    return files;
}

const char *identity_changed_file(const json_t *stored, json_t *present)
{
    const char *key;
    json_t *hash;
    json_object_foreach(present, key, hash)
    {
        if (json_object_get(stored, key) && !json_equal(hash, json_object_get(stored, key)))
            return key;
    }
    return NULL;
}
