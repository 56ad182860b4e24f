/* The input that a simulation has taken, as text. A checkpoint keeps it, so that a resumed run takes no line
 * twice, and its --record is whole. */
#ifndef DOHS_CLI_INPUT_RECORDING_H
#define DOHS_CLI_INPUT_RECORDING_H

#include "cli/input/line.h"

/* All zeroes records nothing. Must not move while it is open. */
struct input_recording {
    const char *path;
    FILE *file;   /* of --record */
    FILE *memory; /* for checkpoints */
    char *text;   /* as of the last flush */
    size_t size;
};

/* Either path or is_kept may be missing. taken is what a checkpoint holds. */
bool recording_open(struct input_recording *recording, const char *path, bool is_kept, const char *taken,
                    size_t taken_size, struct error *error);
void recording_add(struct input_recording *recording, const struct input_line *line);
bool recording_flush(struct input_recording *recording, struct error *error);
void recording_close(struct input_recording *recording);

#endif
