/* The TIME of a log line. */
#ifndef DOHS_CLI_TIMES_H
#define DOHS_CLI_TIMES_H

#include "base/spelling.h"

/* The same text as spell_real, without its three rounds of printf and strtod. Returns text. */
char *spell_time(double time, char text[REAL_TEXT_SIZE]);

#endif
