/* Writing a file at the end of a run, so that no failure costs the user what was there before. */
#ifndef DOHS_CLI_SAVING_H
#define DOHS_CLI_SAVING_H

#include "base/draft.h"
#include "base/error.h"

/* Finds out whether save_file could write here, and changes nothing. */
bool check_saving(const char *path, struct error *error);

bool save_file(const char *path, const char *bytes, size_t size, struct error *error);

/* Neither needs the files to exist yet. */
bool same_file(const char *a, const char *b);
bool is_in_folder(const char *path, const char *folder);

/* A device, a pipe or a standard stream: writing to it replaces nothing. */
bool is_stream(const char *path);

/* Makes a new file's name durable, where the file system can. */
void sync_folder_of(const char *path);

#endif
