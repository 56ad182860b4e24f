/* Resuming builds the nodes without init, on whatever layout is set, and fills them from the parts. */
#include "kernel/checkpoint/call.h"
#include "kernel/checkpoint/part.h"

/* The totals may stand on any one node, since only their sums are shown. */
static void set_cut(dohs_sim *sim, const struct manifest *manifest)
{
    for (uint32_t i = 0; i < sim->plan.threads; i++) {
        struct node *node = sim->team.nodes[i];
        struct shard *shard = &node->controller->shard;
        node->frontier = manifest->frontier;
        shard->ctx.serial = manifest->serial;
        shard->ctx.halt_is_stale = true;
        shard->transitions = shard->inherited = node->id == 0 ? manifest->transitions : 0;
        shard->messages = node->id == 0 ? manifest->messages : 0;
    }
    sim->injections = manifest->injections;
}

/* Collective. */
static bool restore(dohs_sim *sim, const struct folder *folder, struct manifest *manifest)
{
    sim->plan.resumes = true;
    if (!sim_start(sim))
        return false;
    parts_read(sim, folder, manifest);
    if (!sim_agree(sim)) {
        sim_fail(sim);
        return false;
    }
    set_cut(sim, manifest);
    sim->recorder.chronicle = manifest->chronicle;
    manifest->chronicle = (struct chronicle){0};
    sim->recorder.saved_end_time = &manifest->end_time;
    bool is_restored = sim_take_stock(sim);
    sim->recorder.saved_end_time = NULL;
    sim->outcome.report.end_time = manifest->end_time;
    return is_restored;
}

/* Collective. */
static bool read_manifest(dohs_sim *sim, const struct folder *folder, struct manifest *manifest)
{
    manifest_read(manifest, folder, sim);
    if (!sim_agree(sim))
        return false;
    sim_matches_rank_0(sim, manifest->generation, "found another checkpoint at that path");
    return sim_agree(sim);
}

dohs_status dohs_sim_resume(dohs_sim *sim, const char *path)
{
    if (!sim_enter(sim, SIM_LOADED))
        return sim->error.status;
    if (sim->state == SIM_EMPTY)
        error_set(&sim->error, DOHS_USAGE, "no model is loaded");
    struct folder folder = folder_at(path, FOLDER_RESUME, &sim->error);
    struct manifest manifest = {0};
    if (open_together(sim, &folder) && read_manifest(sim, &folder, &manifest) &&
        restore(sim, &folder, &manifest)) {
        sim->note = (void *)manifest.note;
        sim->note_size = manifest.note_size;
        manifest.note = NULL;
    }
    manifest_free(&manifest);
    folder_close(&folder);
    return sim->error.status;
}

const void *dohs_sim_note(const dohs_sim *sim, size_t *size)
{
    if (size)
        *size = sim->note_size;
    return sim->note;
}
