/* The text of --version. */
#ifndef DOHS_CLI_VERSION_H
#define DOHS_CLI_VERSION_H

#include <stdio.h>

void print_version(FILE *out);

#endif
