#include "base/error.h"

#include <stdio.h>

void error_set_list(struct error *error, dohs_status status, const char *format, va_list arguments)
{
    if (error->status != DOHS_OK)
        return;
    error->status = status;
    (void)vsnprintf(error->text, sizeof error->text, format, arguments);
}

bool error_set(struct error *error, dohs_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error_set_list(error, status, format, arguments);
    va_end(arguments);
    return false;
}

bool error_no_memory(struct error *error)
{
    return error_set(error, DOHS_FAILED, "out of memory");
}
