#include "target.h"

#include "kernel/partition.h"

#include <stdio.h>
#include <stdlib.h>

enum { RANKS = 2, THREADS = 2, MOST_ATOMICS = 64 };

void write_file(const char *path, const uint8_t *data, size_t size)
{
    FILE *file = fopen(path, "wbe");
    if (!file || fwrite(data, 1, size, file) != size || fclose(file) != 0)
        abort();
}

/* It has the names that the sample files in tests/partition/ use. */
static void build(dohs_component *root)
{
    const dohs_atomic type = {.inputs = "in", .outputs = "out"};
    dohs_component *processes = dohs_add_array(root, &type, NULL, 6, "process");
    dohs_couple(processes, "out", processes, "in");
    for (int i = 0; i < 4; i++) {
        dohs_component *medium = dohs_add_coupled(root, "", "", "medium%d", i);
        for (int j = 0; j < 4; j++) {
            dohs_component *small = dohs_add_coupled(medium, "", "", "small%d", j);
            dohs_couple(dohs_add_atomic(small, &type, NULL, "village"), "out",
                        dohs_add_atomic(small, &type, NULL, "hospital"), "in");
        }
    }
}

void partition_with(const uint8_t *data, size_t size, bool is_load)
{
    struct model model;
    struct error error = {.status = DOHS_OK};
    model_init(&model);
    if (!model_build(&model, &(dohs_model){DOHS_ABI_VERSION, sizeof(dohs_atomic), "fuzz", build}, &error))
        abort();
    write_file("input", data, size);
    struct partition_request request = {is_load ? "auto" : "input", is_load ? "input" : NULL, RANKS, THREADS,
                                        NULL};
    uint32_t node_of[MOST_ATOMICS];
    bool is_accepted = partition_model(&model, &request, node_of, &error);
    if (is_accepted != (error.status == DOHS_OK))
        abort();
    for (uint32_t id = 0; is_accepted && id < model.atomics; id++)
        if (node_of[id] >= RANKS * THREADS)
            abort();
    model_fini(&model);
}
