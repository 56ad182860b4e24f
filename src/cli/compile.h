/* Turns a model's source into a shared object. */
#ifndef DOHS_CLI_COMPILE_H
#define DOHS_CLI_COMPILE_H

#include "base/error.h"

/* Returns a descriptor to read the shared object from, or -1. The file has no name left in any folder.
 * The compiler's own messages go to standard error. */
int compile_model(const char *source, const char *include_folder, struct error *error);

#endif
