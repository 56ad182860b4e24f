/* What the gateway and its clients agree on. gateway/openapi.yaml has the rest. */
#ifndef DOHS_INTEROP_DISIS_H
#define DOHS_INTEROP_DISIS_H

#include <float.h>

/* JSON has no infinity, so the greatest number stands for it. */
#define FOREVER DBL_MAX

enum {
    HTTP_OK = 200,
    HTTP_BAD_REQUEST = 400,
    HTTP_UNAUTHORIZED = 401,
    HTTP_FORBIDDEN = 403,
    HTTP_NOT_FOUND = 404,
    HTTP_BAD_METHOD = 405,
    HTTP_CONFLICT = 409,
    HTTP_GONE = 410,
    HTTP_TOO_LARGE = 413,
    HTTP_BAD_TYPE = 415,
    HTTP_FULL = 429,
    HTTP_UNAVAILABLE = 503,
};

#endif
