#include "interop/rest/libcurl.h"

#include <dlfcn.h>

static void *find(void *library, const char *name, struct error *error)
{
    void *call = dlsym(library, name);
    if (!call)
        error_set(error, DOHS_FAILED, "libcurl has no %s", name);
    return call;
}

#define LIBCURL_FIND(call) libcurl->call = find(library, "curl_" #call, error);

bool libcurl_load(struct libcurl *libcurl, struct error *error)
{
    void *library = dlopen("libcurl.so.4", RTLD_NOW);
    if (!library && !(library = dlopen("libcurl-gnutls.so.4", RTLD_NOW)))
        return error_set(error, DOHS_FAILED, "cannot load libcurl.so.4 (Debian package libcurl4)");
    LIBCURL_CALLS(LIBCURL_FIND)
    return (error->status == DOHS_OK && libcurl->global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK) ||
           error_set(error, DOHS_FAILED, "cannot set up libcurl");
}
