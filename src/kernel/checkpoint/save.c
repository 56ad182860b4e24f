/* A save writes a new generation beside the old one. Renaming its manifest is the one step that commits. */
#include "kernel/checkpoint/call.h"
#include "kernel/checkpoint/part.h"
#include "kernel/checkpoint/pending.h"
#include "kernel/checkpoint/writer.h"
#include "kernel/foreign/foreign.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>
#include <unistd.h>

struct save {
    struct folder folder;
    struct manifest manifest;
    uint64_t *serials; /* by rank */
    bool is_committed;
};

static void prepare_folder(struct save *save)
{
    const struct folder *folder = &save->folder;
    uint64_t present, *generation = &save->manifest.generation;
    enum manifest_state state = manifest_peek(folder, &present);
    if (state == MANIFEST_NEWER)
        error_set(folder->error, DOHS_USAGE,
                  "the checkpoint %s is from a newer dohs; dohs %s will not replace it", folder->path,
                  PACKAGE_VERSION);
    else if (getrandom(generation, sizeof *generation, 0) != sizeof *generation)
        folder_cannot(folder, NULL, errno);
    else if (folder->use == FOLDER_SAVE && folder->lock >= 0 && state == MANIFEST_WHOLE &&
             folder_sync(folder))
        folder_keep_only(folder, present); /* what killed saves left may hold the room that this one needs */
}

/* Collective. */
static bool begin(dohs_sim *sim, struct save *save)
{
    if (!open_together(sim, &save->folder))
        return false;
    uint32_t ranks = save->manifest.part_count = sim->link ? sim->link->ranks : 1;
    save->manifest.parts = calloc(ranks, sizeof *save->manifest.parts);
    save->serials = calloc(ranks, sizeof *save->serials);
    if (!save->manifest.parts || !save->serials)
        error_no_memory(&sim->error);
    else if (rank_of(sim) == 0)
        prepare_folder(save);
    if (!sim_agree(sim))
        return false;
    if (sim->link)
        sim->link->broadcast(sim->link, 0, &save->manifest.generation, sizeof save->manifest.generation);
    return true;
}

/* All ranks have agreed on how it went, so none is still writing. */
static dohs_status end(dohs_sim *sim, struct save *save)
{
    if (save->manifest.generation && !save->is_committed && rank_of(sim) == 0)
        folder_remove(&save->folder, save->manifest.generation);
    folder_close(&save->folder);
    free(save->manifest.parts);
    free(save->serials);
    return sim->error.status;
}

static bool sees_all_parts(const struct save *save)
{
    for (uint32_t rank = 0; rank < save->manifest.part_count; rank++)
        if (faccessat(save->folder.file, part_name(save->manifest.generation, rank).text, F_OK, 0) != 0)
            return error_set(
                save->folder.error, DOHS_USAGE,
                "rank 0 cannot see what rank %u wrote to the checkpoint %s; it must be on a file "
                "system that all ranks share",
                rank, save->folder.path);
    return true;
}

/* Without a lock, another job may be writing the other generations, so only the one replaced is removed. */
static void commit(const dohs_sim *sim, struct save *save)
{
    const struct folder *folder = &save->folder;
    if (!sees_all_parts(save) || !manifest_write(&save->manifest, folder, sim) || !folder_sync(folder))
        return;
    uint64_t replaced, generation = save->manifest.generation;
    bool replaces = manifest_peek(folder, &replaced) == MANIFEST_WHOLE;
    save->is_committed = true; /* over a network, even a rename that fails may have happened */
    if (renameat(folder->file, draft_name(generation).text, folder->file, MANIFEST_NAME) != 0)
        folder_cannot(folder, MANIFEST_NAME, errno);
    else if (!folder_sync(folder))
        return;
    else if (folder->lock >= 0)
        folder_keep_only(folder, generation);
    else if (replaces)
        folder_remove(folder, replaced);
}

static void gather(dohs_sim *sim, const void *mine, size_t size, void *all)
{
    if (sim->link)
        sim->link->gather_all(sim->link, mine, size, all);
    else
        memcpy(all, mine, size);
}

static void describe_cut(dohs_sim *sim, struct save *save)
{
    struct manifest *manifest = &save->manifest;
    uint64_t serial = 0;
    for (uint32_t i = 0; i < sim->plan.threads; i++)
        if (sim->team.nodes[i]->controller->shard.ctx.serial > serial)
            serial = sim->team.nodes[i]->controller->shard.ctx.serial;
    gather(sim, &serial, sizeof serial, save->serials);
    for (uint32_t rank = 0; rank < manifest->part_count; rank++)
        if (save->serials[rank] > manifest->serial)
            manifest->serial = save->serials[rank];
    manifest->frontier = sim->team.nodes[0]->frontier;
    manifest->end_time = sim->outcome.report.end_time;
    manifest->transitions = sim->outcome.report.transitions;
    manifest->messages = sim->outcome.report.messages;
    manifest->injections = sim->injections;
}

/* Collective. */
static void write_generation(dohs_sim *sim, struct save *save)
{
    struct part_summary summary = {0};
    part_write(sim, &save->folder, save->manifest.generation, &summary);
    if (!sim_agree(sim))
        return;
    gather(sim, &summary, sizeof summary, save->manifest.parts);
    describe_cut(sim, save);
    if (rank_of(sim) == 0)
        commit(sim, save);
    sim_agree(sim);
}

static void save_engines(dohs_sim *sim, void *unused)
{
    (void)unused;
    for (uint32_t i = 0; sim->model.foreign_leaves && i < sim->plan.threads; i++)
        foreign_save_engines(&sim->team.nodes[i]->controller->shard);
}

/* Collective. */
static bool gather_foreign_states(dohs_sim *sim)
{
    sim_guard(sim, save_engines, NULL);
    return sim_agree(sim);
}

static void sort_out_inputs(dohs_sim *sim, void *unused)
{
    (void)unused;
    for (uint32_t i = 0; i < sim->plan.threads; i++)
        pending_to_inboxes(&sim->team.nodes[i]->controller->shard);
}

static void requeue_inputs(dohs_sim *sim, void *unused)
{
    (void)unused;
    for (uint32_t i = 0; i < sim->plan.threads; i++)
        pending_to_queue(&sim->team.nodes[i]->controller->shard);
}

/* Collective. A queue that ran out of memory has lost messages, so the simulation cannot go on. */
static bool move_inputs(dohs_sim *sim, void (*move)(dohs_sim *sim, void *unused))
{
    struct error earlier = sim->error;
    sim->error.status = DOHS_OK;
    sim_guard(sim, move, NULL);
    if (!sim_agree(sim)) {
        sim_fail(sim);
        return false;
    }
    sim->error = earlier;
    return true;
}

dohs_status dohs_sim_save(dohs_sim *sim, const char *path, const void *note, size_t note_size)
{
    if (!sim_enter(sim, SIM_PAUSED) || !sim_start(sim))
        return sim->error.status;
    if (note_size > MAX_NOTE_SIZE || (note_size && !note))
        error_set(&sim->error, DOHS_USAGE, "a note of %zu bytes is NULL, or larger than 1 GiB", note_size);
    struct save save = {.folder = folder_at(path, FOLDER_SAVE, &sim->error),
                        .manifest = {.note = note, .note_size = note_size}};
    if (begin(sim, &save) && gather_foreign_states(sim) && move_inputs(sim, sort_out_inputs)) {
        write_generation(sim, &save);
        move_inputs(sim, requeue_inputs);
    }
    return end(sim, &save);
}

/* Every rank writes an empty part, which also finds a full disk and one that the ranks do not share. */
dohs_status dohs_sim_check_save_path(dohs_sim *sim, const char *path)
{
    if (!sim_enter(sim, SIM_PAUSED))
        return sim->error.status;
    struct save save = {.folder = folder_at(path, FOLDER_CHECK, &sim->error)};
    if (begin(sim, &save)) {
        struct file_name name = part_name(save.manifest.generation, rank_of(sim));
        struct writer writer;
        if (writer_open(&writer, &save.folder, name.text, save.manifest.generation, rank_of(sim)))
            writer_close(&writer);
        if (sim_agree(sim) && rank_of(sim) == 0)
            sees_all_parts(&save);
        sim_agree(sim);
    }
    return end(sim, &save);
}
