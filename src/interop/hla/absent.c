/* Stands in for shim.cc in a build without an RTI. */
#include "interop/hla/rti.h"

struct rti *rti_connect(const char *settings, struct rti_client client)
{
    (void)settings;
    error_set(client.error, DOHS_USAGE, "this dohs has no HLA: " RTI_ABSENCE);
    return NULL;
}
