/* The reader of network files. It builds a network or refuses the file, and then names a place in it. */
#include "target.h"

#include "flowfile/reader.h"

#include <stdlib.h>
#include <string.h>

static bool is_explained(const char *reason)
{
    for (const char *at = reason; *at; at++)
        if ((unsigned char)*at < ' ')
            return false;
    return strncmp(reason, "input:", strlen("input:")) == 0 || strstr(reason, "the network file 'input'");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    write_file("input", data, size);
    dohs_sim *sim = dohs_sim_create();
    if (!sim || dohs_sim_set_param(sim, "network", "input") != DOHS_OK)
        abort();
    dohs_status status = dohs_sim_load_model(
        sim, &(dohs_model){DOHS_ABI_VERSION, sizeof(dohs_atomic), "flow", build_from_file});
    if (status != DOHS_OK && (status != DOHS_USAGE || !is_explained(dohs_sim_error(sim))))
        abort();
    dohs_sim_destroy(sim);
    return 0;
}
