/* Rounded figures for people to read. The spell functions return text. */
#ifndef DOHS_CLI_UNITS_H
#define DOHS_CLI_UNITS_H

#include <stdint.h>

enum { UNITS_TEXT_SIZE = 32 };

char *spell_rate(double rate, char text[UNITS_TEXT_SIZE]);        /* 950, 12.3 k, 4.56 M */
char *spell_duration(double seconds, char text[UNITS_TEXT_SIZE]); /* 42 s, 3 min 05 s, 2 h 10 min */

static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

/* The share of executed transitions that were not undone. */
double efficiency_percent(double kept, double rolled_back);

#endif
