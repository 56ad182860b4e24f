/* The reader of checkpoints. An input is a manifest and its parts end to end, each from its magic number on.
 * Whatever is accepted is run to its end. */
#include "kernel/checkpoint/folder.h"
#include "target.h"

#include <endian.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

extern const dohs_model dohs_exported_model; /* the sample of tests/checkpoint/ */

enum { MOST_PARTS = 3, GENERATION_OFFSET = 16 };

/* In place of the library's: every checksum is 0, so that changed bytes reach the checks behind it. */
XXH64_hash_t XXH3_64bits_digest(const XXH3_state_t *statePtr) /* NOLINT(readability-identifier-naming) */
{
    (void)statePtr;
    return 0;
}

static dohs_sim *load(const char *controller)
{
    dohs_sim *sim = dohs_sim_create();
    if (!sim || dohs_sim_set_controllers(sim, controller) || dohs_sim_set_max_steps(sim, 100) ||
        dohs_sim_load_model(sim, &dohs_exported_model))
        abort();
    return sim;
}

static uint64_t generation_of(const uint8_t *manifest, size_t size)
{
    uint64_t generation = 0;
    if (size >= HEADER_SIZE)
        memcpy(&generation, manifest + GENERATION_OFFSET, sizeof generation);
    return le64toh(generation);
}

static size_t take_file(const char *path, uint8_t *bytes, size_t room)
{
    FILE *file = fopen(path, "rbe");
    size_t size = file ? fread(bytes, 1, room, file) : 0;
    if (!file || fclose(file) != 0 || unlink(path) != 0)
        abort();
    return size;
}

static void add_seed(double time, const char *path)
{
    uint8_t bytes[1 << 14] = {0};
    dohs_sim *sim = load("sequential");
    if (dohs_sim_inject(sim, 12, "in", bytes, sizeof(uint64_t)) || dohs_sim_advance(sim, time) ||
        dohs_sim_save(sim, ".", "note", 4))
        abort();
    dohs_sim_destroy(sim);
    size_t size = take_file(MANIFEST_NAME, bytes, sizeof bytes);
    size += take_file(part_name(generation_of(bytes, size), 0).text, bytes + size, sizeof bytes - size);
    write_file(path, bytes, size);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer fixes this signature */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc, (void)argv;
    add_seed(0, "../seeds/start");
    add_seed(7, "../seeds/middle");
    add_seed(DOHS_NEVER, "../seeds/stopped");
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint64_t generation = generation_of(data, size);
    const uint8_t *end = data + size;
    for (uint32_t file = 0; file <= MOST_PARTS && data < end; file++) {
        const uint8_t *next = memmem(data + 1, (size_t)(end - data - 1), CHECKPOINT_MAGIC, MAGIC_SIZE);
        next = next ? next : end;
        write_file(file ? part_name(generation, file - 1).text : MANIFEST_NAME, data, (size_t)(next - data));
        data = next;
    }
    dohs_sim *sim = load(generation % 2 ? "sequential" : "time-warp");
    if (dohs_sim_resume(sim, ".") == DOHS_OK)
        dohs_sim_run(sim, DOHS_NEVER);
    dohs_sim_destroy(sim);
    unlink(MANIFEST_NAME);
    for (uint32_t rank = 0; rank < MOST_PARTS; rank++)
        unlink(part_name(generation, rank).text);
    return 0;
}
