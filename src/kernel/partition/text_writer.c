#include "kernel/partition/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void note_failure(struct text_writer *writer, bool failed)
{
    if (failed && !writer->failure)
        writer->failure = errno ? errno : EIO;
}

static bool conclude(struct text_writer *writer, dohs_status status, struct error *error)
{
    free(writer->scratch);
    if (!writer->failure)
        return true;
    const char *reason =
        writer->written > MAX_TEXT_SIZE ? "it would pass the limit of 1 GiB" : strerror(writer->failure);
    return error_set(error, status, "cannot write the %s file '%s': %s", writer->kind, writer->path, reason);
}

bool text_create(struct text_writer *writer, const char *kind, int version, const char *path,
                 struct error *error)
{
    *writer = (struct text_writer){.kind = kind, .path = path};
    int descriptor =
        draft_open(&writer->draft, path) ? fcntl(writer->draft.descriptor, F_DUPFD_CLOEXEC, 0) : -1;
    writer->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (!writer->stream) {
        note_failure(writer, true);
        if (descriptor >= 0)
            close(descriptor);
        draft_abandon(&writer->draft);
        bool exhausted = writer->failure == ENOSPC || writer->failure == EDQUOT || writer->failure == ENOMEM;
        conclude(writer, exhausted ? DOHS_FAILED : DOHS_USAGE, error);
        return false;
    }
    text_print(writer, "%%dohs-%s %d\n", kind, version);
    return true;
}

bool text_can_create(const char *kind, const char *path, struct error *error)
{
    struct text_writer writer = {.kind = kind, .path = path};
    note_failure(&writer, !draft_is_possible(path));
    return conclude(&writer, DOHS_USAGE, error);
}

static void count_written(struct text_writer *writer, size_t size)
{
    writer->written += size;
    if (writer->written > MAX_TEXT_SIZE && !writer->failure)
        writer->failure = EFBIG;
}

void text_print(struct text_writer *writer, const char *format, ...)
{
    if (writer->failure)
        return;
    va_list arguments;
    va_start(arguments, format);
    int size = vfprintf(writer->stream, format, arguments);
    va_end(arguments);
    note_failure(writer, size < 0);
    count_written(writer, size < 0 ? 0 : (size_t)size);
}

static bool spell_path(struct text_writer *writer, const dohs_component *component)
{
    size_t length = writer->scratch ? component_path(component, writer->scratch, writer->scratch_size) : 0;
    while (length >= writer->scratch_size) {
        free(writer->scratch);
        writer->scratch_size = 2 * length + MAX_NAME_SIZE;
        writer->scratch = malloc(writer->scratch_size);
        if (!writer->scratch) {
            writer->failure = ENOMEM;
            return false;
        }
        length = component_path(component, writer->scratch, writer->scratch_size);
    }
    return true;
}

void text_print_path(struct text_writer *writer, const dohs_component *component)
{
    if (writer->failure || !spell_path(writer, component))
        return;
    for (const char *at = writer->scratch; *at; at++) {
        bool starts_oddly = at == writer->scratch && (*at == '#' || *at == '%' || *at == '\xEF');
        bool escaped = starts_oddly || *at == '\\' || *at == '*' || *at == '>' || text_blank(at);
        note_failure(writer, escaped && putc_unlocked('\\', writer->stream) == EOF);
        note_failure(writer, putc_unlocked(*at, writer->stream) == EOF);
        count_written(writer, 1 + escaped);
    }
}

bool text_commit(struct text_writer *writer, struct error *error)
{
    note_failure(writer, fclose(writer->stream) != 0);
    if (writer->failure)
        draft_abandon(&writer->draft);
    else
        note_failure(writer, !draft_commit(&writer->draft));
    return conclude(writer, DOHS_FAILED, error);
}
