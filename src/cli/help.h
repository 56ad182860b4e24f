/* The texts of --help and --list. */
#ifndef DOHS_CLI_HELP_H
#define DOHS_CLI_HELP_H

#include "base/error.h"

#include <stdio.h>

void print_help(FILE *out);
void print_controllers(FILE *out);
void print_parameters(FILE *out, const dohs_sim *sim);
bool print_bundled_models(FILE *out, struct error *error);

#endif
