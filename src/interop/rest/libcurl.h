/* libcurl is loaded when it is first wanted. Linked, it would bring thirty libraries into every dohs-run. */
#ifndef DOHS_REST_LIBCURL_H
#define DOHS_REST_LIBCURL_H

#include "base/error.h"

#include <curl/curl.h>

/* clang-format off */
#define LIBCURL_CALLS(X) \
    X(global_init) X(global_cleanup) X(easy_init) X(easy_setopt) X(easy_perform) X(easy_getinfo) \
    X(easy_strerror) X(easy_cleanup) X(slist_append) X(slist_free_all)
/* clang-format on */

#define LIBCURL_POINTER(call) __typeof__(curl_##call) *(call);
struct libcurl {
    LIBCURL_CALLS(LIBCURL_POINTER)
};

/* After a success global_cleanup is due; libcurl counts the two. It stays loaded, for its resolver's threads.
 */
bool libcurl_load(struct libcurl *libcurl, struct error *error);

#endif
