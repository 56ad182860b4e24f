#include "interop/bridge.h"
#include "interop/hla/hla.h"
#include "interop/rest/rest.h"

static const struct bridge REST = {
    .name = "rest",
    .summary = "a simulator of a dohs-gateway, over HTTP",
    .needs = "name join",
    .takes = "peers payload delay ca-file",
    .absence = "build it again with libcurl (Debian package libcurl4-openssl-dev)",
#ifdef HAVE_LIBCURL
    .run = rest_run,
#endif
};

static const struct bridge *const BRIDGES[] = {
    &REST,
    &HLA_BRIDGE,
    NULL,
};

const struct bridge *bridge_at(size_t index)
{
    return BRIDGES[index];
}
