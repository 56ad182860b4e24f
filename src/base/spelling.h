/* Numbers and names as users type and read them, the same in any locale. */
#ifndef DOHS_BASE_SPELLING_H
#define DOHS_BASE_SPELLING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { REAL_TEXT_SIZE = 32 };

/* %.15g, or 16 or 17 digits if the value needs them to read back. Returns text. */
char *spell_real(double value, char text[REAL_TEXT_SIZE]);

/* The whole text must be the number. NaN is not one. A whole number may be written as 1e6. */
bool read_real(const char *text, double *value);
bool read_integer(const char *text, int64_t *value);

/* A message may quote a file, whose control characters must not reach a terminal. Returns text. */
char *mask_controls(char *text);

/* Finds the nearest of the names offered; name stays NULL if none is a likely meaning of typed. */
struct suggestion {
    const char *typed, *name;
    size_t distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *name);

#endif
