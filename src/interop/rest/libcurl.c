#include "interop/rest/libcurl.h"

#include <dlfcn.h>

struct libcurl libcurl;

static void *find(void *library, const char *name, struct error *error)
{
    void *call = dlsym(library, name);
    if (!call)
        error_set(error, DOHS_FAILED, "libcurl has no %s", name);
    return call;
}

#define LIBCURL_FIND(call) libcurl.call = find(library, "curl_" #call, error);

bool libcurl_load(struct error *error)
{
    static bool is_loaded;
    if (is_loaded)
        return true;
    void *library = dlopen("libcurl.so.4", RTLD_NOW);
    if (!library && !(library = dlopen("libcurl-gnutls.so.4", RTLD_NOW)))
        return error_set(error, DOHS_FAILED, "cannot load libcurl.so.4 (Debian package libcurl4)");
    LIBCURL_CALLS(LIBCURL_FIND)
    is_loaded = error->status == DOHS_OK && libcurl.global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK;
    return is_loaded || error_set(error, DOHS_FAILED, "cannot set up libcurl");
}
