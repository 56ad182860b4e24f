/* Writing a file at the end of a run, so that no failure costs the user what was there before. */
#ifndef DOHS_CLI_SAVING_H
#define DOHS_CLI_SAVING_H

#include "base/error.h"

/* Finds out whether save_file could write here, and changes nothing. */
bool check_saving(const char *path, struct error *error);

bool save_file(const char *path, const char *bytes, size_t size, struct error *error);

bool same_file(const char *a, const char *b);

#endif
