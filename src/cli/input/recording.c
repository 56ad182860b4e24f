#include "cli/input/recording.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static bool cannot_write(const struct input_recording *recording, dohs_status status, struct error *error)
{
    return error_set(error, status, "cannot write the recording '%s': %s", recording->path, strerror(errno));
}

bool recording_open(struct input_recording *recording, const char *path, bool is_kept, const char *taken,
                    size_t taken_size, struct error *error)
{
    recording->path = path;
    if (is_kept && !(recording->memory = open_memstream(&recording->text, &recording->size)))
        return error_no_memory(error);
    if (path && !(recording->file = fopen(path, "we")))
        return cannot_write(recording, DOHS_USAGE, error);
    if (path)
        input_header_write(recording->file);
    if (path && taken_size)
        (void)fwrite(taken, 1, taken_size, recording->file);
    if (is_kept && taken_size)
        (void)fwrite(taken, 1, taken_size, recording->memory);
    return recording_flush(recording, error);
}

void recording_add(struct input_recording *recording, const struct input_line *line)
{
    if (recording->file)
        input_line_write(recording->file, line);
    if (recording->memory)
        input_line_write(recording->memory, line);
}

static bool flush(FILE *file)
{
    return !file || (fflush(file) == 0 && !ferror(file));
}

bool recording_flush(struct input_recording *recording, struct error *error)
{
    if (!flush(recording->memory))
        return error_no_memory(error);
    return flush(recording->file) || cannot_write(recording, DOHS_FAILED, error);
}

void recording_close(struct input_recording *recording)
{
    if (recording->file)
        (void)fclose(recording->file);
    if (recording->memory)
        (void)fclose(recording->memory);
    free(recording->text);
}
