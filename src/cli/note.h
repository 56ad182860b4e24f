/* What dohs-run keeps in a checkpoint beside the simulation. docs/checkpoint-format.md has the format. */
#ifndef DOHS_CLI_NOTE_H
#define DOHS_CLI_NOTE_H

#include "cli/log_file.h"

struct note {
    struct log_mark mark;
    const char *input; /* that the simulation has taken, as lines */
    size_t input_size;
    const char *backlog; /* lines that had committed, but that their reader had not taken */
    size_t backlog_size;
};

/* For free(); NULL without memory. */
void *note_pack(const struct note *note, size_t *size);

/* The result points into bytes. Another program's note reads as an empty one. */
struct note note_unpack(const void *bytes, size_t size);

#endif
