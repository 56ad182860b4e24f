/* A status with its reason. The first one set is kept, since later ones are its consequences. */
#ifndef DOHS_BASE_ERROR_H
#define DOHS_BASE_ERROR_H

#include <dohs/sim.h>
#include <stdarg.h>

enum { ERROR_TEXT_SIZE = 4096 };

/* Of a fixed size, so that running out of memory can be reported and ranks can exchange it. */
struct error {
    dohs_status status;
    char text[ERROR_TEXT_SIZE];
};

/* Both return false, so that a caller can fail in one line. */
DOHS_PRINTF(3) bool error_set(struct error *error, dohs_status status, const char *format, ...);
bool error_no_memory(struct error *error);

__attribute__((format(printf, 3, 0))) void error_set_list(struct error *error, dohs_status status,
                                                          const char *format, va_list arguments);

#endif
