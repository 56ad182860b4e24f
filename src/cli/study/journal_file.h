/* The folder and the lines of a study's checkpoint, whatever the lines say. */
#ifndef DOHS_CLI_STUDY_JOURNAL_FILE_H
#define DOHS_CLI_STUDY_JOURNAL_FILE_H

#include "base/error.h"

#include <jansson.h>
#include <stdio.h>
#include <sys/types.h>

#define JOURNAL_MAGIC "%dohs-study 1\n"

bool journal_is_in(const char *folder);

/* Each gives a descriptor, or -1. The second makes the folder if need be, and locks the file. */
int journal_open_to_read(const char *folder, struct error *error);
int journal_open_to_add(const char *folder, struct error *error);

/* On failure, errno says why. */
bool journal_write_line(int descriptor, const char *record, size_t size);

struct journal_reader {
    const char *folder;
    struct error *error;
    FILE *in;
    char *line;
    size_t capacity;
    off_t length;       /* of the whole lines so far */
    const char *record; /* the JSON of the latest */
    size_t record_size;
};

/* False, and no error, for a file that ends within its first line. journal_end_reading is due either way. */
bool journal_begin_reading(struct journal_reader *reader, const char *folder, int descriptor,
                           struct error *error);
/* False at the end, where a line that was cut off does not count. A damaged line gives NULL. */
bool journal_read_line(struct journal_reader *reader, json_t **record);
void journal_end_reading(struct journal_reader *reader);

#endif
