#include "kernel/checkpoint/call.h"

#include <stdio.h>

static void check_savable(dohs_sim *sim)
{
    for (uint32_t i = 0; i < sim->model.leaf_count; i++) {
        const dohs_component *leaf = sim->model.leaves[i];
        if (!(leaf->type->traits & DOHS_UNSAVABLE))
            continue;
        char path[ERROR_TEXT_SIZE / 4];
        component_path(leaf, path, sizeof path);
        error_set(&sim->error, DOHS_USAGE, "this model can have no checkpoint: '%s' cannot be saved (%s)",
                  path,
                  leaf->is_foreign ? "a foreign simulator needs save and restore, and no DOHS_UNSAVABLE"
                                   : "its type declares DOHS_UNSAVABLE");
        return;
    }
}

bool open_together(dohs_sim *sim, struct folder *folder)
{
    const char *path = folder->path ? folder->path : "";
    if (!*path)
        error_set(&sim->error, DOHS_USAGE, "the path of the checkpoint is empty");
    check_savable(sim);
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
