/* The rules that a command line must keep, beyond what each option asks of its own value. */
#ifndef DOHS_CLI_USAGE_H
#define DOHS_CLI_USAGE_H

#include "cli/options.h"

/* Refuses options that need another, or do not go together. */
bool check_usage(const struct options *options, struct error *error);
/* Refuses a name in --controller that is not a controller's, and leaves it to the caller to list them. */
bool check_controller_names(const struct options *options, struct error *error);

#endif
