#include "kernel/checkpoint/call.h"

#include <stdio.h>

bool open_together(dohs_sim *sim, struct folder *folder)
{
    const char *path = folder->path ? folder->path : "";
    if (!*path)
        error_set(&sim->error, DOHS_USAGE, "the path of the checkpoint is empty");
    sim_matches_rank_0(sim, hash_bytes(0, path, strlen(path)), "another checkpoint path");
    if (!sim_agree(sim))
        return false;
    if (rank_of(sim) == 0)
        folder_claim(folder);
    if (!sim_agree(sim))
        return false;
    if (rank_of(sim) != 0 && !folder_open(folder)) {
        size_t used = strlen(sim->error.text);
        (void)snprintf(sim->error.text + used, sizeof sim->error.text - used,
                       " on rank %u; it must be on a file system that all ranks share", rank_of(sim));
        if (sim->error.status == DOHS_NOT_FOUND) /* rank 0 has found one */
            sim->error.status = DOHS_USAGE;
    }
    return sim_agree(sim);
}
