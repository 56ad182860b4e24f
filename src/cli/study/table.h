/* A study's estimates on standard output. */
#ifndef DOHS_CLI_STUDY_TABLE_H
#define DOHS_CLI_STUDY_TABLE_H

#include "cli/study/results.h"

#include <stdio.h>

/* The figures that people quote, and then the series. The same bytes on every layout. */
void print_estimates(FILE *out, const struct study_results *results);

#endif
